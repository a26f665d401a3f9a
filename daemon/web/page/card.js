// The card's files. The page asks again while they are in view, so the daemon need not watch them.
import { addressOf, getFiles } from "./api.js";
import { find, make } from "./dom.js";
import { formatSize } from "./format.js";

/** @typedef {import("./api.js").CardFile} CardFile */

const panel = find("files", HTMLElement);
const REFRESH_INTERVAL = 1000;
const PICTURE_EXTENSIONS = ["PNG", "BMP", "JPG", "JPEG", "JPE", "JFIF"];

/** @type {CardFile[]} */
let files = [];
/** @type {Map<string, HTMLElement>} by their files' addresses, which change with the content */
let tiles = new Map();

export function cardFileNames() {
  return files.map(({ name }) => name);
}

/** @param {CardFile} file */
function tileOf(file) {
  const extension = file.name.match(/\.([^./]{1,4})$/)?.[1].toUpperCase() ?? "";
  const preview = make("div", "preview", extension);
  const details = make("span", "muted", formatSize(file.size));
  const tile = make("div", "", preview, make("div", "", make("span", "name", file.name), details));
  tile.title = file.name;
  if (!PICTURE_EXTENSIONS.includes(extension)) return tile;
  const picture = make("img", "");
  picture.alt = "";
  picture.loading = "lazy";
  picture.addEventListener("load", () => details.prepend(`${picture.naturalWidth} × ${picture.naturalHeight} · `));
  picture.addEventListener("error", () => {
    preview.replaceChildren(extension);
    details.prepend(make("span", "bad", "unreadable"), " · ");
  });
  picture.src = addressOf(file);
  preview.replaceChildren(picture);
  return tile;
}

export async function refreshCard() {
  const answer = await getFiles().catch(() => null); // the badge says when the daemon is away
  if (!answer) return;
  files = answer.files.sort((a, b) => a.name.localeCompare(b.name));
  panel.classList.toggle("incomplete", !answer.complete);
  if (files.length === tiles.size && files.every((file) => tiles.has(addressOf(file)))) return;
  tiles = new Map(files.map((file) => [addressOf(file), tiles.get(addressOf(file)) ?? tileOf(file)]));
  panel.replaceChildren(...tiles.values());
}

export function setUpCard() {
  find("files-tab", HTMLElement).addEventListener("click", refreshCard);
  setInterval(() => panel.hidden || document.hidden || refreshCard(), REFRESH_INTERVAL);
}
