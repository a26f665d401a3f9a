// A click on the screen types its coordinates.
import { contextAt, insert } from "./assist.js";
import { find } from "./dom.js";
import { screenPoint } from "./screen.js";
import { clicksAreTouches } from "./touch.js";

const CELL = { width: 8, height: 16 }; // of a Misung model's text

/** @type {((point: {x: number, y: number}, parameter: string) => string) | null} */
let spell = null;

/** @param {import("./api.js").Info} info */
export function allowPicking({ dots, commands }) {
  const xPrefix = commands.map(({ usage }) => usage.match(/^([wd]:)X /)?.[1]).find(Boolean);
  if (!dots) {
    spell = ({ x, y }) => `${x} ${y}`;
  } else if (xPrefix) {
    spell = ({ x, y }, parameter) => parameter.includes("COLUMN")
      ? `d:${Math.floor(x / CELL.width)} d:${Math.floor(y / CELL.height)}`
      : `${xPrefix}${x} d:${y}`;
  } else {
    spell = null; // no command takes coordinates
  }
}

/** @param {MouseEvent} event */
function onClick(event) {
  if (!spell || clicksAreTouches()) return;
  const field = find("script-panel", HTMLElement).hidden
    ? find("command", HTMLInputElement)
    : find("script", HTMLTextAreaElement);
  const { argument, parameter, word, command } = contextAt(field);
  const next = command?.usage.split(" ")[argument + 1] ?? "";
  insert(field, `${word ? " " : ""}${spell(screenPoint(event), word ? next : parameter)} `, 0);
}

export function setUpPicking() {
  find("screen", HTMLElement).addEventListener("click", onClick);
}
