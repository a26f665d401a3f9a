// The script editor.
import { post } from "./api.js";
import { setUpAssist } from "./assist.js";
import { download, setUpChooser } from "./disk.js";
import { find, make, remembered } from "./dom.js";

const script = find("script", HTMLTextAreaElement);
const gutter = find("gutter", HTMLElement);
const result = find("script-result", HTMLOutputElement);
const runButton = find("run", HTMLButtonElement);
const help = find("script-help", HTMLElement);
const resetFirst = find("reset-first", HTMLInputElement);
const LINE_HEIGHT = 20;
const SIZE_LIMIT = 1024 * 1024;

/** @type {Record<string, string>} */
const CODE_PAGES = { CP949: "euc-kr", GBK: "gbk" };

let storageKey = "";
let codePage = "";
let fileName = "script.txt";

/** @param {number} failedLine counted from 1; 0 for none */
function showLines(failedLine) {
  const count = script.value.split("\n").length;
  while (gutter.children.length > count) gutter.lastElementChild?.remove();
  for (let line = gutter.children.length + 1; line <= count; line++) {
    gutter.append(make("div", "", String(line)));
  }
  gutter.querySelector(".failed")?.classList.remove("failed");
  gutter.children[failedLine - 1]?.classList.add("failed");
  script.classList.toggle("failed", failedLine > 0);
  script.style.setProperty("--line-number", String(failedLine));
  if (failedLine > 0) script.scrollTop = failedLine * LINE_HEIGHT - script.clientHeight / 2;
  gutter.scrollTop = script.scrollTop;
}

/**
 * It takes the place of the help until the next edit.
 * @param {string} className
 * @param {string} text
 */
function showResult(className, text) {
  result.className = className;
  result.value = text;
  result.hidden = false;
  help.hidden = true;
}

function onEdit() {
  remembered(storageKey, script.value);
  showLines(0);
  result.hidden = true;
  help.hidden = false;
}

async function run() {
  if (runButton.disabled) return;
  runButton.disabled = true;
  showResult("muted", "Running…");
  const reset = resetFirst.checked ? await post("reset") : null;
  const { ok, reply, cause, line } = reset && !reset.ok ? reset : await post("script", script.value);
  runButton.disabled = false;
  showResult(ok ? "good" : "bad", [line ? `Line ${line}` : "", reply, cause].filter(Boolean).join(": "));
  showLines(line);
}

/**
 * In any of the encodings that Notepad saves in.
 * @param {Uint8Array} bytes
 */
function decode(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder(codePage).decode(bytes);
  }
}

/** @param {File} file */
async function open(file) {
  if (file.size > SIZE_LIMIT) throw new Error("a script in the editor may have at most 1 MiB");
  script.value = decode(new Uint8Array(await file.arrayBuffer()));
  fileName = file.name;
  onEdit();
  showResult("muted", `Opened ${file.name}`);
}

function save() {
  download(fileName, new Blob([script.value], { type: "text/plain" }));
}

/** @param {import("./api.js").Info} info */
export function loadScript(info) {
  codePage = CODE_PAGES[info.ansi];
  if (storageKey === `script ${info.model}`) return;
  storageKey = `script ${info.model}`;
  script.value = remembered(storageKey) ?? info.example;
  showLines(0);
}

export function setUpEditor() {
  setUpAssist(script, help);
  setUpChooser("open-script", ([file]) => open(file));
  find("save-script", HTMLElement).addEventListener("click", save);
  resetFirst.checked = remembered("reset first") !== "false";
  resetFirst.addEventListener("change", () => remembered("reset first", String(resetFirst.checked)));
  runButton.addEventListener("click", run);
  script.addEventListener("scroll", () => (gutter.scrollTop = script.scrollTop));
  script.addEventListener("input", onEdit);
  script.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
  });
}
