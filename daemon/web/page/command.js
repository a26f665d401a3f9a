// The command box, with its history and its help.
import { post } from "./api.js";
import { find, make, remembered } from "./dom.js";

const input = find("command", HTMLInputElement);
const help = find("help", HTMLElement);
const answers = find("answers", HTMLElement);
const KEPT = 200;

/** @type {import("./api.js").CommandHelp[]} */
let commands = [];
let namesAreCodes = false;
const history = remembered("history")?.split("\n") ?? [];
let historyPlace = history.length;
let draft = "";
let queue = Promise.resolve();

function candidates() {
  const typed = input.value.trimStart().toLowerCase();
  return commands.filter(({ name }) => name.toLowerCase().startsWith(typed));
}

/** @param {string} text */
function setText(text) {
  input.value = text;
  input.focus();
  showHelp();
}

/**
 * The usage, with the argument that is being typed in bold.
 * @param {import("./api.js").CommandHelp} command
 */
function usageOf(command) {
  const rest = input.value.trimStart().slice(command.name.length);
  const typedWords = rest.match(/"(\\.|[^"])*"?|\S+/g) ?? [];
  const current = typedWords.length - (/\s$/.test(rest) ? 0 : 1);
  const words = command.usage.split(" ").map((word, i) => make(i === current ? "b" : "span", "", ` ${word}`));
  return [make("div", "mono", command.name, ...words), make("div", "", command.summary)];
}

function showHelp() {
  const typed = `${input.value.trim().toLowerCase()} `;
  const command = commands.find(({ name }) => typed.startsWith(`${name.toLowerCase()} `));
  if (command) {
    help.replaceChildren(...usageOf(command));
    return;
  }
  help.replaceChildren(...candidates().map(({ name, summary }) => {
    const button = make("button", "", name);
    if (namesAreCodes) button.append(make("span", "muted", ` ${summary}`));
    button.title = summary;
    button.tabIndex = -1;
    button.addEventListener("click", () => setText(`${name} `));
    return button;
  }));
}

/** @param {number} step */
function walkHistory(step) {
  if (historyPlace === history.length) draft = input.value;
  historyPlace = Math.max(0, Math.min(history.length, historyPlace + step));
  setText(history[historyPlace] ?? draft);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const [first] = candidates();
  if (event.isComposing) return;
  if (event.key === "ArrowUp" || event.key === "ArrowDown") {
    walkHistory(event.key === "ArrowUp" ? -1 : 1);
  } else if (event.key === "Tab" && !event.shiftKey && input.value && first) {
    setText(`${first.name} `);
  } else {
    return;
  }
  event.preventDefault();
}

/** @param {string} command */
function send(command) {
  const reply = make("span", "muted", "…");
  const row = make("li", "", make("span", "", command), reply);
  answers.append(row);
  if (answers.children.length > KEPT) answers.firstElementChild?.remove();
  answers.scrollTop = answers.scrollHeight;
  queue = queue.then(async () => {
    const outcome = await post("command", command);
    reply.textContent = outcome.reply;
    reply.className = outcome.ok ? "good" : "bad";
    row.classList.toggle("refused", !outcome.ok);
    if (outcome.cause) row.append(make("span", "cause", outcome.cause));
    answers.scrollTop = answers.scrollHeight;
  });
}

/** @param {import("./api.js").Info} info */
export function showCommands(info) {
  commands = info.commands.toSorted((a, b) => (info.dots ? a.name.localeCompare(b.name) : 0));
  namesAreCodes = info.dots;
  const sample = info.example.split("\n").findLast((line) => line && !line.startsWith("#"));
  input.placeholder = sample ?? "";
  showHelp();
}

export function setUpCommandBox() {
  answers.dataset.empty = "Replies come here, never to the host. Tab completes; ↑ and ↓ recall.";
  input.addEventListener("input", showHelp);
  input.addEventListener("keydown", onKey);
  find("command-form", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    const command = input.value.trim();
    if (!command) return;
    if (history.at(-1) !== command) history.push(command);
    historyPlace = history.length;
    remembered("history", history.slice(-KEPT).join("\n"));
    setText("");
    send(command);
  });
}
