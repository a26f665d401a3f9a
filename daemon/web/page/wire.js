// The bytes on the wire, in hex and as text.
import { make } from "./dom.js";
import { formatCount, formatSeconds } from "./format.js";
import { Gap, Log } from "./log.js";

/** @typedef {import("./api.js").WireRun} Run */

const LABELS = { fromHost: "host", toHost: "reply", lineError: "error" };

/** @param {Run} run */
function bytesOf({ hex }) {
  return hex.match(/../g) ?? [];
}

/** @param {Run} run */
function textOf(run) {
  const codes = bytesOf(run).map((byte) => parseInt(byte, 16));
  return codes.map((code) => (code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : "·")).join("");
}

/** @param {Run} run */
function isError({ kind }) {
  return kind === "lineError";
}

/**
 * The hex and the text, or what went wrong.
 * @param {Run} run
 */
function columnsOf(run) {
  if (isError(run)) return [`parity, framing or overrun error (${run.hex.length / 2})`];
  return [bytesOf(run).join(" "), textOf(run)];
}

/** @param {Run} run */
function rowOf(run) {
  const [hex, text] = columnsOf(run);
  return make("li", isError(run) ? "refused" : run.kind,
    make("span", "muted", formatSeconds(run.microseconds)),
    make("span", "direction", LABELS[run.kind]),
    ...(isError(run) ? [make("span", "cause", hex)] : [make("span", "hex", hex), make("span", "text", text)]));
}

/** @param {string} text */
function utf8Hex(text) {
  return [...new TextEncoder().encode(text)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * A query finds text, and also bytes if it is spelled as such: "1b 47", or "1b47". Both are looked
 * for in the hex, since decoding every run at each keystroke is slow.
 * @param {string} query
 * @returns {(run: Run) => boolean}
 */
function matcher(query) {
  if (!query) return () => true;
  const digits = query.replaceAll(" ", "");
  const spellings = [[...query].map((letter) => `(${utf8Hex(letter)}|${utf8Hex(letter.toUpperCase())})`).join("")];
  if (/^([0-9a-f]{2})+$/.test(digits)) spellings.push(digits);
  const pattern = new RegExp(`^(..)*?(${spellings.join("|")})`, "i");
  return (run) => !isError(run) && pattern.test(run.hex);
}

/** @type {Log<Run>} */
const log = new Log({
  name: "wire",
  length: 40_000,
  render: rowOf,
  spell: (run) => [formatSeconds(run.microseconds), LABELS[run.kind], ...columnsOf(run)].join("\t"),
  matcher,
  isRemark: isError,
});

/** @param {import("./api.js").Update} update */
export function showWire({ wire, wireMissed }) {
  if (wireMissed > 0) addWireGap(`${formatCount(wireMissed)} bytes not shown`);
  const start = wire[0]?.continues ? log.takeLast() : null;
  if (start) wire[0].hex = start.hex + wire[0].hex;
  log.add(wire);
}

/** @param {string} text */
export function addWireGap(text) {
  log.add([new Gap(text)]);
}
