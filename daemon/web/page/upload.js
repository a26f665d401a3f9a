// Files that are dropped on the page, or chosen, go onto the card.
import { messageOf, putFile } from "./api.js";
import { refreshCard } from "./card.js";
import { setUpChooser } from "./disk.js";
import { find, tell } from "./dom.js";
import { formatSize } from "./format.js";

const hint = find("drop-hint", HTMLElement);
const READ_ONLY = "The card is read-only. Start mdisplayd with --web-upload to add files.";

let sizeLimit = 0;
let queue = Promise.resolve(); // the daemon takes one file at a time

/** @param {import("./api.js").Info} info */
export function allowUploads({ uploadLimit }) {
  sizeLimit = uploadLimit;
  find("upload", HTMLElement).hidden = sizeLimit === 0;
  find("read-only", HTMLElement).hidden = sizeLimit > 0;
  find("read-only", HTMLElement).title = READ_ONLY;
  hint.textContent = sizeLimit > 0 ? "Drop files to put them on the card" : READ_ONLY;
}

/** @param {File} file */
async function send(file) {
  if (file.size > sizeLimit) throw new Error(`a file may have at most ${formatSize(sizeLimit)}`);
  await file.slice(0, 1).arrayBuffer().catch(() => {
    throw new Error("it is a folder, or cannot be read");
  });
  return (await putFile(file)).name;
}

/** @param {File[]} files */
async function sendAll(files) {
  const stored = [];
  const problems = [];
  for (const file of files) {
    tell("muted", `Sending ${file.name}…`);
    try {
      stored.push(await send(file));
    } catch (error) {
      problems.push(`${file.name}: ${messageOf(error)}`);
    }
  }
  const success = stored.length > 0 ? [`On the card: ${stored.join(", ")}`] : [];
  tell(problems.length > 0 ? "bad" : "good", [...problems, ...success].join("\n"));
  await refreshCard();
}

/** @param {File[]} files */
async function upload(files) {
  if (sizeLimit === 0) {
    tell("bad", READ_ONLY);
    return;
  }
  find("files-tab", HTMLElement).click();
  queue = queue.then(() => sendAll(files));
  await queue;
}

/** @param {DragEvent} event */
function onDrag(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  hint.hidden = event.type === "drop";
  if (event.type === "drop") upload([...event.dataTransfer.files]);
}

export function setUpUploads() {
  setUpChooser("upload", upload);
  addEventListener("dragenter", onDrag);
  addEventListener("dragover", onDrag);
  addEventListener("drop", onDrag);
  hint.addEventListener("dragleave", () => (hint.hidden = true)); // it covers the page
}
