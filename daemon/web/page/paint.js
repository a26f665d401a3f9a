// The paint, font and size that the next command draws with.
import { find, make, showList } from "./dom.js";

/** @param {string} color RRGGBB, or AARRGGBB where alpha FF is invisible */
function cssColor(color) {
  const transparency = color.length === 8 ? parseInt(color.slice(0, 2), 16) : 0;
  return `#${color.slice(-6)}${(255 - transparency).toString(16).padStart(2, "0")}`;
}

/** @param {string} paint a colour, or "linear" or "radial" and two */
function swatchOf(paint) {
  const [from, to = from] = (paint.match(/\b[0-9A-F]{6,8}\b/g) ?? []).map(cssColor);
  const swatch = make("span", "swatch");
  const shape = paint.startsWith("radial") ? "radial-gradient(" : "linear-gradient(to right, ";
  swatch.style.setProperty("--paint", `${shape}${from}, ${to})`);
  return swatch;
}

/** @param {import("./api.js").Setting[]} settings */
export function showPaint(settings) {
  const shown = settings.filter(({ name }) => ["Paint", "Font", "Font size"].includes(name));
  showList(find("paint", HTMLElement), shown, ({ name, value }) => {
    const item = make("span", "", make("span", "", name === "Font size" ? `${value} px` : value));
    if (name === "Paint") item.prepend(swatchOf(value));
    item.title = `${name}: ${value}`;
    return item;
  });
}
