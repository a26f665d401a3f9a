// A scrolling list of many thousand rows. Only the blocks of rows near the view are in the page; the
// others are empty boxes of their height.
import { make } from "./dom.js";

const BLOCK_LENGTH = 50;
const GUESSED_ROW_HEIGHT = 22;
const MARGIN = 400;

/** @template T */
export class LongList {
  /** @type {{items: T[], element: HTMLElement}[]} */
  #blocks = [];
  #follows = true; // the end, until the user scrolls up
  #lastScroll = 0;
  #element;
  #render;

  /**
   * @param {HTMLElement} element
   * @param {(item: T) => HTMLElement} render
   */
  constructor(element, render) {
    this.#element = element;
    this.#render = render;
    element.addEventListener("scroll", () => this.#onScroll());
    new ResizeObserver(() => this.#refresh()).observe(element);
  }

  /** @param {T[]} items */
  append(items) {
    for (const item of items) {
      let block = this.#blocks.at(-1);
      if (!block || block.items.length === BLOCK_LENGTH) {
        block = { items: [], element: make("ol", "") };
        block.element.style.height = `${BLOCK_LENGTH * GUESSED_ROW_HEIGHT}px`;
        this.#blocks.push(block);
        this.#element.append(block.element);
      }
      block.items.push(item);
    }
    this.#refresh();
  }

  /** @param {Set<T>} gone */
  remove(gone) {
    for (const block of this.#blocks) {
      const rows = [...block.element.children];
      rows.filter((_, i) => gone.has(block.items[i])).forEach((row) => row.remove());
      block.items = block.items.filter((item) => !gone.has(item));
      if (block.items.length === 0) block.element.remove();
    }
    this.#blocks = this.#blocks.filter(({ items }) => items.length > 0);
  }

  /** @param {T[]} items */
  replace(items) {
    this.#blocks = [];
    this.#element.replaceChildren();
    this.#follows = true;
    this.append(items);
  }

  #onScroll() {
    const { scrollHeight, scrollTop, clientHeight } = this.#element;
    const atEnd = scrollHeight - scrollTop - clientHeight < 30;
    this.#follows = atEnd || (this.#follows && scrollTop >= this.#lastScroll);
    this.#refresh();
  }

  #blocksInView() {
    if (this.#follows) return this.#blocks.slice(-3);
    const top = this.#element.scrollTop - MARGIN;
    const bottom = top + this.#element.clientHeight + 2 * MARGIN;
    return this.#blocks.filter(({ element }) =>
      element.offsetTop < bottom && element.offsetTop + element.offsetHeight > top);
  }

  #refresh() {
    if (this.#element.clientHeight === 0) return;
    const wanted = this.#blocksInView();
    for (const block of this.#blocks) {
      const { items, element } = block;
      if (wanted.includes(block)) {
        element.append(...items.slice(element.childElementCount).map(this.#render));
        element.style.height = "";
      } else if (element.firstChild) {
        element.style.height = `${element.offsetHeight}px`;
        element.replaceChildren();
      }
    }
    if (this.#follows) this.#element.scrollTop = this.#element.scrollHeight;
    this.#lastScroll = this.#element.scrollTop;
  }
}
