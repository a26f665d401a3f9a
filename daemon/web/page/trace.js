// The decoded commands.
import { find, make } from "./dom.js";
import { formatCount, formatSeconds } from "./format.js";
import { Gap, Log } from "./log.js";

/** @typedef {import("./api.js").TraceEvent} TraceEvent */
/** @typedef {import("./api.js").Update["trace"][number]} Entry */

const remarksOnly = find("remarks-only", HTMLInputElement);

/** @type {Record<string, string>} */
const ORIGINS = {
  host: "host", workbench: "page", script: "file", demo: "demo", touch: "touch", startup: "start", daemon: "power",
};

/**
 * @param {TraceEvent} event
 * @param {string} when
 */
export function traceRow({ ok, origin, inScript, command, reply, cause, note }, when) {
  const row = make("li", ok ? "" : "refused",
    make("span", "muted", when),
    make("span", "muted", ORIGINS[origin]),
    make("span", inScript ? "nested" : "", command),
    make("span", ok ? "good" : "bad", inScript && ok ? "" : reply));
  if (cause) row.append(make("span", "cause", cause));
  if (note) row.append(make("span", "cause note", note));
  row.classList.toggle("noted", note !== "");
  return row;
}

/** @param {Entry} entry */
function isRemark({ ok, note }) {
  return !ok || note !== "";
}

/** @param {Entry} entry */
function spellEvent({ origin, command, reply, cause, note }) {
  return [ORIGINS[origin], command, reply, cause || note].join("\t");
}

/** @type {Log<Entry>} */
const log = new Log({
  name: "trace",
  length: 20_000,
  render: (entry) => traceRow(entry, formatSeconds(entry.microseconds)),
  spell: (entry) => `${formatSeconds(entry.microseconds)}\t${spellEvent(entry)}`,
  matcher: (query) => (entry) =>
    (!remarksOnly.checked || isRemark(entry)) && spellEvent(entry).toLowerCase().includes(query),
  isRemark,
});

/** @param {import("./api.js").Update} update */
export function showTrace({ trace, traceMissed }) {
  if (traceMissed > 0) addTraceGap(`${formatCount(traceMissed)} commands not shown`);
  log.add(trace);
}

/** @param {string} text */
export function addTraceGap(text) {
  log.add([new Gap(text)]);
}
