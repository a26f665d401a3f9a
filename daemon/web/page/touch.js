// A press or a drag on the screen is a touch, for the models that report them.
import { post } from "./api.js";
import { find } from "./dom.js";
import { screenPoint } from "./screen.js";

const canvas = find("screen", HTMLCanvasElement);

/** @type {{x: number, y: number, moved: number}[]} */
const waiting = [];

/** @param {boolean} allowed */
export function allowTouch(allowed) {
  canvas.classList.toggle("touchable", allowed);
}

// One request at a time keeps the order.
async function sendWaiting() {
  for (; waiting.length > 0; waiting.shift()) {
    const { x, y, moved } = waiting[0];
    await post(`touch?x=${x}&y=${y}&moved=${moved}`);
  }
}

/** @param {PointerEvent} event */
function onPointer(event) {
  const moved = event.type === "pointermove";
  if (!canvas.classList.contains("touchable") || event.buttons !== 1 || !event.isPrimary) return;
  if (moved && waiting.length > 1 && waiting.at(-1)?.moved) waiting.pop();
  if (waiting.push({ ...screenPoint(event), moved: Number(moved) }) === 1) sendWaiting();
}

export function setUpTouch() {
  canvas.addEventListener("pointerdown", onPointer);
  canvas.addEventListener("pointermove", onPointer);
}
