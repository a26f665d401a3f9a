// How much of the line's capacity each direction takes.
import { find } from "./dom.js";

/**
 * @param {string} id
 * @param {number} share
 * @returns {boolean} whether it is more than the line carries
 */
function showShare(id, share) {
  const gauge = find(id, HTMLElement);
  const percent = Math.round(100 * share);
  gauge.textContent = share > 0 && percent === 0 ? "<1%" : `${percent}%`;
  gauge.style.setProperty("--share", `${Math.min(percent, 100)}%`);
  gauge.classList.toggle("over", percent > 100);
  return percent > 100;
}

/** @param {import("./api.js").Load} load */
export function showLoad({ baud, fromHost, toHost }) {
  const isOver = [showShare("load-from-host", fromHost), showShare("load-to-host", toHost)].includes(true);
  const label = find("load-label", HTMLElement);
  label.textContent = `${isOver ? "Too much for" : "Load at"} ${baud} baud`;
  label.className = isOver ? "bad" : "muted";
}
