// Badges, counters, settings, layers and the card's files.
import { getFiles } from "./api.js";
import { find, make, showList } from "./dom.js";
import { showOutline } from "./screen.js";

const COUNTERS = {
  commands: "Commands",
  refused: "Refused",
  bytes: "Bytes",
  droppedReplies: "Replies lost",
  panelFrames: "Panel frames",
};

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

/** @param {import("./api.js").Update} update */
export function showState(update) {
  /** @type {[string, string][]} */
  const badges = [update.hostConnected ? ["good", "Host connected"] : ["muted", "No host"]];
  if (update.demo) badges.unshift(["warn", "Demo, until the first command"]);
  else if (update.frozen) badges.unshift(["warn", "Flush disabled"]);
  showBadges(badges);
  document.body.classList.remove("offline");
  find("stop", HTMLElement).hidden = !update.busy;

  const counters = Object.entries(COUNTERS).map(([key, name]) => ({ name, count: update.counters[key] }));
  showList(find("counters", HTMLElement), counters, ({ name, count }) =>
    make("div", "", make("dt", "", name), make("dd", "", count.toLocaleString("en"))));
  showList(find("settings", HTMLElement), update.settings, ({ name, value }) =>
    make("div", "", make("span", "muted", name), make("span", "", value)));
  showList(find("layers", HTMLElement), update.layers.toReversed(), layerRow);
}

async function showFiles() {
  const { files, complete } = await getFiles();
  const rows = files
    .sort((a, b) => a.name.localeCompare(b.name))
    .map(({ name, size }) => [name, size < 1024 ? `${size} B` : `${Math.round(size / 1024)} KiB`]);
  if (!complete) rows.push(["…", "more files"]);
  showList(find("files", HTMLElement), rows, ([name, size]) =>
    make("div", "", make("span", "mono", name), make("span", "muted", size)));
}

export function setUpState() {
  find("files-tab", HTMLElement).addEventListener("click", () => showFiles().catch(showOffline));
  find("layers", HTMLElement).addEventListener("pointerleave", () => showOutline(null));
}
