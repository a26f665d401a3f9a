// Badges, the notice, counters, settings and layers.
import { find, make, showList } from "./dom.js";
import { formatCount } from "./format.js";
import { showPaint } from "./paint.js";
import { showOutline } from "./screen.js";

/** @typedef {import("./api.js").Update} Update */
/** @typedef {import("./api.js").View} View */

const COUNTERS = {
  commands: "Host's commands",
  refused: "Of those refused",
  bytes: "Host's bytes",
  droppedReplies: "Replies lost",
  panelFrames: "Panel frames",
};

/** @type {Update | null} */
let live = null;
/** @type {{view: View, name: string} | null} shown in the live display's place */
let recorded = null;

/** @param {[string, string][]} badges class names and texts */
function showBadges(badges) {
  showList(find("badges", HTMLElement), badges, ([className, text]) => make("span", className, text));
}

export function showOffline() {
  document.body.classList.add("offline");
  showBadges([["bad", "No answer from mdisplayd; retrying"]]);
}

/** @param {import("./api.js").Layer} layer */
function layerRow(layer) {
  const row = make("div", "",
    make("b", "", layer.id ? `Layer ${layer.id}` : "Background"),
    make("span", "", `${layer.width} × ${layer.height} at ${layer.x}, ${layer.y}`),
    make("span", layer.visible ? "good" : "muted", layer.visible ? "shown" : "hidden"));
  row.addEventListener("pointerenter", () => showOutline(layer));
  return row;
}

/** @param {import("./api.js").Setting} setting */
function settingRow({ name, value }) {
  return make("div", "", make("span", "muted", name), make("span", "", value));
}

/** @param {import("./api.js").Notice | null} notice */
function showNotice(notice) {
  find("notice", HTMLElement).hidden = !notice;
  showList(find("notice", HTMLElement), notice ? [notice] : [], ({ cause, cure, facts }) =>
    make("div", "", make("b", "", cause), make("p", "", cure), make("div", "facts", ...facts.map(settingRow))));
}

/** @param {Update} update */
function showDisplay(update) {
  const view = recorded?.view ?? update;
  /** @type {[string, string][]} */
  const badges = [update.hostConnected ? ["good", "Host connected"] : ["muted", "No host"]];
  if (update.demo && !recorded) badges.unshift(["warn", "Demo, until the first command"]);
  else if (view.frozen) badges.unshift(["warn", "Flush disabled"]);
  if (recorded) badges.unshift(["warn", `Recording: ${recorded.name}`]);
  showBadges(badges);
  showNotice(recorded ? null : update.notice);
  showList(find("settings", HTMLElement), view.settings, settingRow);
  showList(find("layers", HTMLElement), view.layers.toReversed(), layerRow);
}

/** @param {Update} update */
export function showState(update) {
  live = update;
  showDisplay(update);
  showPaint(update.settings);
  document.body.classList.remove("offline");
  find("stop", HTMLElement).hidden = !update.busy;
  const counters = Object.entries(COUNTERS).map(([key, name]) => ({ name, count: update.counters[key] }));
  showList(find("counters", HTMLElement), counters, ({ name, count }) =>
    make("div", "", make("dt", "", name), make("dd", "", formatCount(count))));
}

/**
 * @param {View | null} view null goes back to the live display
 * @param {string} name
 */
export function showRecordedState(view, name) {
  recorded = view && { view, name };
  if (live) showDisplay(live);
  if (document.body.classList.contains("offline")) showOffline();
}

export function setUpState() {
  find("layers", HTMLElement).addEventListener("pointerleave", () => showOutline(null));
}
