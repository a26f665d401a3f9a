// Where the caret is in a command, and what could be typed there.
import { cardFileNames } from "./card.js";

/** @typedef {HTMLInputElement | HTMLTextAreaElement} Field */
/** @typedef {import("./api.js").CommandHelp} CommandHelp */
/** @typedef {{text: string, summary: string}} Completion */

/**
 * @typedef {object} Context
 * @property {string} word the name or the argument at the caret, as far as it is there
 * @property {number} end of that word in the field
 * @property {CommandHelp} [command]
 * @property {number} argument -1 in the name
 * @property {string} parameter
 */

const WORDS = /"(\\.|[^"])*"?|\S+/g;

/** @type {CommandHelp[]} */
let commands = [];

/** @param {import("./api.js").Info} info */
export function learnCommands(info) {
  commands = info.commands.toSorted((a, b) => (info.dots ? a.name.localeCompare(b.name) : 0));
}

/**
 * A mono command's name is bytes, and each may be spelled in hex too: ESC G, or 1B 47.
 * @param {CommandHelp} command
 * @param {number} index
 */
function spellingsOf({ name, code }, index) {
  return [name, code].map((words) => words.split(" ")[index]?.toLowerCase()).filter(Boolean);
}

/**
 * @param {CommandHelp} command
 * @param {string[]} words
 */
function beginsWith(command, words) {
  return words.every((word, i) => spellingsOf(command, i).includes(word.toLowerCase()));
}

/** @param {CommandHelp} command */
function lengthOf({ name }) {
  return name.split(" ").length;
}

/**
 * @param {Field} field
 * @returns {Context}
 */
export function contextAt(field) {
  const caret = field.selectionStart ?? 0;
  const start = field.value.slice(0, caret).lastIndexOf("\n") + 1;
  const line = field.value.slice(start).split("\n", 1)[0];
  let found = [...line.matchAll(WORDS)].filter(({ index }) => start + index < caret);
  const last = found.at(-1);
  const wordEnd = last ? start + last.index + last[0].length : -1;
  const end = Math.max(caret, wordEnd);
  // A mono model's line may hold several commands, each from its prefix on.
  found = found.slice(Math.max(0, found.findLastIndex(([word]) =>
    commands.some((command) => lengthOf(command) > 1 && beginsWith(command, [word])))));
  const words = found.map(([word]) => word);
  const command = commands.find((each) =>
    words.length >= lengthOf(each) && beginsWith(each, words.slice(0, lengthOf(each))));
  const argument = command ? words.length - lengthOf(command) - (wordEnd >= caret ? 1 : 0) : -1;
  if (!command || argument < 0) {
    return { word: found.length > 0 ? field.value.slice(start + found[0].index, end) : "", end, command, argument, parameter: "" };
  }
  return { word: wordEnd >= caret ? words[words.length - 1] : "", end, command, argument, parameter: command.usage.split(" ")[argument] ?? "" };
}

/**
 * Each in the spelling that the typing began in.
 * @param {string} typed
 * @returns {Completion[]}
 */
function namesFor(typed) {
  const words = typed.split(/\s+/);
  const begun = words.pop()?.toLowerCase() ?? "";
  return commands.flatMap((command) => {
    if (!beginsWith(command, words)) return [];
    const [asName, asCode] = spellingsOf(command, words.length).map((word) => word.startsWith(begun));
    const isHex = !command.name.toLowerCase().startsWith(words[0]?.toLowerCase() ?? begun);
    return asName || asCode ? [{ text: asName && !isHex ? command.name : command.code, summary: command.summary }] : [];
  });
}

/** @type {Record<string, RegExp>} */
const FILES_TAKEN = {
  Image: /\.(png|jpe?g|jpe|jfif)$/i,
  LoadFont: /\.(ttf|otf|ttc|woff2?)$/i,
  RunScript: /\.txt$/i,
};

/**
 * A file of no known kind may be anything, so it is offered when none of the right kind fits.
 * @param {CommandHelp} command
 * @param {string[]} names
 */
function filesFor(command, names) {
  const ofItsKind = names.filter((name) => FILES_TAKEN[command.name]?.test(name));
  const kinds = Object.values(FILES_TAKEN);
  return ofItsKind.length > 0 ? ofItsKind : names.filter((name) => !kinds.some((kind) => kind.test(name)));
}

/**
 * @param {Context} context
 * @returns {Completion[]}
 */
export function completionsIn({ word, command, argument, parameter }) {
  if (!command || argument < 0) return namesFor(word);
  const begun = word.replace(/^"|"$/g, "").normalize().toLowerCase();
  /** @param {string} name */
  const fits = (name) => name.normalize().toLowerCase().startsWith(begun);
  const keywords = parameter.includes("|") ? parameter.replace(/[[\]]/g, "").split("|") : [];
  const names = parameter === "file" ? filesFor(command, cardFileNames().filter(fits)) : keywords.filter(fits);
  return names.map((name) => ({ text: /[\s"#]/.test(name) ? `"${name.replaceAll('"', '\\"')}"` : name, summary: "" }));
}

/**
 * The commands that speak of these words, for someone who does not know the name.
 * @param {string} typed
 * @returns {Completion[]}
 */
export function commandsAbout(typed) {
  const words = typed.toLowerCase().trim().split(/\s+/);
  if (!/[a-z]{3}/.test(words[0])) return [];
  return commands
    .filter(({ name, summary }) => words.every((word) => `${name} ${summary}`.toLowerCase().includes(word)))
    .map(({ name, summary }) => ({ text: name, summary }));
}

/**
 * What they all begin with. It opens a quote if it needs one.
 * @param {Completion[]} completions
 */
export function commonStart(completions) {
  const [first, ...others] = completions.map(({ text }) => [...text.replace(/^"/, "")]);
  const length = first.findIndex((letter, i) => others.some((other) => other[i]?.toLowerCase() !== letter.toLowerCase()));
  const common = first.slice(0, length < 0 ? undefined : length).join("");
  return /[\s#]/.test(common) && completions[0].text.startsWith('"') ? `"${common}` : common;
}
