import { find, make } from "./dom.js";

const list = find("trace", HTMLElement);
const pause = find("pause", HTMLInputElement);
const KEPT = 400; // of accepted commands, and as many again of refused ones

/** @type {Record<string, string>} */
const ORIGINS = {
  host: "host", workbench: "page", script: "file", demo: "demo", touch: "touch", startup: "start",
};

/** @type {import("./api.js").TraceEntry[]} */
let refusedWhilePaused = [];
let missed = 0;
let follows = true; // until the user scrolls up
let lastScroll = 0;

/** @param {import("./api.js").TraceEntry} entry */
function rowOf(entry) {
  const row = make("li", entry.ok ? "" : "refused",
    make("span", "muted", (entry.microseconds / 1e6).toFixed(entry.microseconds < 1e10 ? 3 : 0)),
    make("span", "muted", ORIGINS[entry.origin]),
    make("span", entry.inScript ? "nested" : "", entry.command),
    make("span", entry.ok ? "good" : "bad", entry.inScript && entry.ok ? "" : entry.reply));
  if (entry.cause) row.append(make("span", "cause", entry.cause));
  if (entry.note) row.append(make("span", "cause note", entry.note));
  return row;
}

function follow() {
  if (follows) list.scrollTop = list.scrollHeight;
  lastScroll = list.scrollTop;
}

function onScroll() {
  const atEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 30;
  follows = atEnd || (follows && list.scrollTop >= lastScroll);
}

/** @param {string} selector */
function dropOldest(selector) {
  [...list.querySelectorAll(selector)].slice(0, -KEPT).forEach((row) => row.remove());
}

/** @param {import("./api.js").TraceEntry[]} entries */
function append(entries) {
  if (entries.length === 0 && missed === 0) return;
  if (missed > 0) list.append(make("li", "gap", `${missed} commands not shown`));
  missed = 0;
  list.append(...entries.map(rowOf));
  dropOldest("li:not(.refused)");
  dropOldest("li.refused");
  follow();
}

/** @param {import("./api.js").Update} update */
export function showTrace({ trace, traceMissed }) {
  missed += traceMissed;
  if (!pause.checked) {
    append(trace);
    return;
  }
  missed += trace.filter(({ ok }) => ok).length;
  refusedWhilePaused = [...refusedWhilePaused, ...trace.filter(({ ok }) => !ok)].slice(-KEPT);
}

export function clearTrace() {
  list.replaceChildren();
}

export function setUpTrace() {
  const refusedOnly = find("refused-only", HTMLInputElement);
  refusedOnly.addEventListener("change", () => {
    list.classList.toggle("refused-only", refusedOnly.checked);
    follow();
  });
  list.addEventListener("scroll", onScroll);
  new ResizeObserver(follow).observe(list);
  pause.addEventListener("change", () => append(refusedWhilePaused.splice(0)));
  find("clear-trace", HTMLElement).addEventListener("click", clearTrace);
}
