// The script editor.
import { post } from "./api.js";
import { find, make, remembered } from "./dom.js";

const script = find("script", HTMLTextAreaElement);
const gutter = find("gutter", HTMLElement);
const result = find("script-result", HTMLOutputElement);
const runButton = find("run", HTMLButtonElement);
const LINE_HEIGHT = 20;

let storageKey = "";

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

async function run() {
  if (runButton.disabled) return;
  runButton.disabled = true;
  result.className = "muted";
  result.value = "Running…";
  const { ok, reply, cause, line } = await post("script", script.value);
  runButton.disabled = false;
  result.className = ok ? "good" : "bad";
  result.value = [line ? `Line ${line}` : "", reply, cause].filter(Boolean).join(": ");
  showLines(line);
}

/** @param {import("./api.js").Info} info */
export function loadScript(info) {
  if (storageKey === `script ${info.model}`) return;
  storageKey = `script ${info.model}`;
  script.value = remembered(storageKey) ?? info.example;
  showLines(0);
}

export function setUpEditor() {
  runButton.addEventListener("click", run);
  script.addEventListener("scroll", () => (gutter.scrollTop = script.scrollTop));
  script.addEventListener("input", () => {
    remembered(storageKey, script.value);
    showLines(0);
  });
  script.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
  });
}
