// What the trace and the wire share: a history that can be searched, paused and exported.
import { download } from "./disk.js";
import { find, make } from "./dom.js";
import { LongList } from "./long_list.js";

const search = find("search", HTMLInputElement);
const pause = find("pause", HTMLInputElement);
const REMARKS_KEPT = 1000; // beyond the history's length
const TRIM_STEP = 2000;

/** Stands for what the daemon no longer had when the page asked. */
export class Gap {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
  }
}

/**
 * @template T
 * @typedef {object} Subject
 * @property {string} name of its element, and of the exported file
 * @property {number} length
 * @property {(item: T) => HTMLElement} render
 * @property {(item: T) => string} spell for the exported file
 * @property {(query: string) => (item: T) => boolean} matcher the query is in lower case
 * @property {(item: T) => boolean} isRemark
 */

/** @template T */
export class Log {
  /** @type {(T | Gap)[]} */
  #items = [];
  #subject;
  #element;
  /** @type {LongList<T | Gap>} */
  #list;

  /** @param {Subject<T>} subject */
  constructor(subject) {
    this.#subject = subject;
    this.#element = find(subject.name, HTMLElement);
    this.#list = new LongList(this.#element, (item) =>
      item instanceof Gap ? make("li", "gap", item.text) : subject.render(item));
    search.addEventListener("input", () => this.show());
    pause.addEventListener("change", () => pause.checked || this.show());
    find("remarks-only", HTMLElement).addEventListener("change", () => this.show());
    find("clear-trace", HTMLElement).addEventListener("click", () => this.clear());
    find("export", HTMLElement).addEventListener("click", () => this.#export());
  }

  /** @param {(T | Gap)[]} items */
  add(items) {
    if (items.length === 0) return;
    for (const item of items) this.#items.push(item);
    this.#trim();
    if (!pause.checked) this.#list.append(this.#filter(items));
  }

  /** Takes the newest item out, unless that is a gap. */
  takeLast() {
    const last = this.#items.at(-1);
    if (!last || last instanceof Gap) return null;
    this.#items.pop();
    if (!pause.checked) this.#list.remove(new Set([last]));
    return last;
  }

  show() {
    const shown = this.#filter(this.#items);
    this.#element.classList.toggle("filtered", shown.length < this.#items.length);
    this.#list.replace(shown);
  }

  clear() {
    this.#items = [];
    this.show();
  }

  /** @param {(T | Gap)[]} items */
  #filter(items) {
    const matches = this.#subject.matcher(search.value.trim().toLowerCase());
    return items.filter((item) => item instanceof Gap || matches(item));
  }

  #trim() {
    const { length, isRemark } = this.#subject;
    if (this.#items.length < length + REMARKS_KEPT + TRIM_STEP) return;
    const gone = new Set(this.#items.slice(0, -length));
    const remarks = [...gone].filter((item) => !(item instanceof Gap) && isRemark(item));
    for (const remark of remarks.slice(-REMARKS_KEPT)) gone.delete(remark);
    this.#items = this.#items.filter((item) => !gone.has(item));
    if (!pause.checked) this.#list.remove(gone);
  }

  #export() {
    if (this.#element.hidden) return;
    const lines = this.#filter(this.#items).map((item) =>
      `${item instanceof Gap ? `(${item.text})` : this.#subject.spell(item)}\n`);
    download(`${this.#subject.name}.txt`, new Blob(lines, { type: "text/plain" }));
  }
}
