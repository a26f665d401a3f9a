// Help and completion for the line that is being typed, in the command box or in the editor.
import { cardFileNames, refreshCard } from "./card.js";
import { make } from "./dom.js";

/** @typedef {HTMLInputElement | HTMLTextAreaElement} Field */
/** @typedef {import("./api.js").CommandHelp} CommandHelp */
/** @typedef {{text: string, summary: string}} Completion */

const WORDS = /"(\\.|[^"])*"?|\S+/g;

/** @type {CommandHelp[]} */
let commands = [];
let namesAreCodes = false; // then a line may hold several commands, each from its prefix on
/** @type {string[]} */
let prefixes = [];

/** @param {import("./api.js").Info} info */
export function learnCommands(info) {
  commands = info.commands.toSorted((a, b) => (info.dots ? a.name.localeCompare(b.name) : 0));
  namesAreCodes = info.dots;
  prefixes = commands.filter(({ name }) => name.includes(" ")).map(({ name }) => name.split(" ")[0]);
}

/**
 * The command at the caret, as far as it is typed.
 * @param {Field} field
 */
function typedAt(field) {
  const before = field.value.slice(0, field.selectionStart ?? 0);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  const prefix = [...line.matchAll(WORDS)].findLast(([word]) => prefixes.includes(word.toUpperCase()));
  return line.slice(prefix?.index ?? 0).trimStart();
}

/**
 * What the caret is in. `word` is the part of a name or an argument that is there already.
 * @param {Field} field
 * @returns {{word: string, command?: CommandHelp, argument: number, parameter: string}}
 */
export function contextAt(field) {
  const typed = typedAt(field);
  const command = commands.find(({ name }) => `${typed.toLowerCase()} `.startsWith(`${name.toLowerCase()} `));
  if (!command || typed.length === command.name.length) {
    return { word: typed, command, argument: -1, parameter: "" };
  }
  const words = typed.slice(command.name.length).match(WORDS) ?? [];
  const last = words.at(-1);
  const word = last && typed.endsWith(last) ? last : "";
  const argument = words.length - (word ? 1 : 0);
  return { word, command, argument, parameter: command.usage.split(" ")[argument] ?? "" };
}

/**
 * @param {ReturnType<typeof contextAt>} context
 * @returns {Completion[]}
 */
function completionsIn({ word, argument, parameter }) {
  /** @param {string} name */
  const fits = (name) => name.normalize().toLowerCase().startsWith(word.replace(/^"/, "").toLowerCase());
  if (argument < 0) {
    return commands.filter(({ name }) => fits(name)).map(({ name, summary }) => ({ text: name, summary }));
  }
  return (parameter === "file" ? cardFileNames().filter(fits) : []).map((name) => (
    { text: /[\s"#]/.test(name) ? `"${name.replaceAll('"', '\\"')}"` : name, summary: "" }));
}

/**
 * Puts text in place of so many characters before the caret, in a way that Undo takes back.
 * @param {Field} field
 * @param {string} text
 * @param {number} replaced
 */
export function insert(field, text, replaced) {
  field.focus({ preventScroll: true });
  field.setSelectionRange((field.selectionStart ?? 0) - replaced, field.selectionEnd);
  document.execCommand("insertText", false, text);
}

/**
 * The usage, with the argument that is being typed in bold.
 * @param {CommandHelp} command
 * @param {number} argument
 */
function usageOf({ name, usage, summary }, argument) {
  const words = usage.split(" ").map((word, i) => make(i === argument ? "b" : "span", "", ` ${word}`));
  return [make("div", "mono", name, ...words), make("div", "", summary)];
}

/**
 * A button that is replaced between press and release loses its click, so equal ones stay.
 * @param {HTMLElement} help
 * @param {HTMLElement[]} parts
 */
function showParts(help, parts) {
  const old = help.children;
  if (old.length !== parts.length || parts.some((part, i) => !part.isEqualNode(old[i]))) {
    help.replaceChildren(...parts);
  }
}

/**
 * @param {Field} field
 * @param {HTMLElement} help
 */
export function showHelp(field, help) {
  const context = contextAt(field);
  const completions = completionsIn(context);
  if (context.command && (context.argument < 0 || completions.length === 0)) {
    showParts(help, usageOf(context.command, context.argument));
    return;
  }
  showParts(help, completions.map(({ text, summary }) => {
    const button = make("button", "", text);
    if (namesAreCodes) button.append(make("span", "muted", ` ${summary}`));
    button.title = summary;
    button.tabIndex = -1;
    button.addEventListener("click", () => insert(field, `${text} `, contextAt(field).word.length));
    return button;
  }));
}

/**
 * Tab moves on as usual where there is nothing to complete.
 * @param {Field} field
 * @param {KeyboardEvent} event
 */
function completeOnTab(field, event) {
  if (event.key !== "Tab" || event.shiftKey || event.isComposing) return;
  const context = contextAt(field);
  const [first] = completionsIn(context);
  if (!first || (!context.word && !context.command)) return;
  event.preventDefault();
  insert(field, `${first.text} `, context.word.length);
}

/**
 * @param {Field} field
 * @param {HTMLElement} help
 */
export function setUpAssist(field, help) {
  /** @type {HTMLElement} */
  const element = field;
  const refresh = () => showHelp(field, help);
  for (const type of ["input", "keyup", "click"]) element.addEventListener(type, refresh);
  element.addEventListener("keydown", (event) => completeOnTab(field, event));
  element.addEventListener("focus", () => refreshCard().then(refresh));
}
