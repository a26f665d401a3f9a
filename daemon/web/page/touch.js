// A press or a drag on the screen is a touch, for the models that report them.
import { post } from "./api.js";
import { find } from "./dom.js";
import { isScreenLive, screenPoint } from "./screen.js";

const canvas = find("screen", HTMLCanvasElement);
const mode = find("click-mode", HTMLSelectElement);

/** @type {{x: number, y: number, moved: number}[]} */
const waiting = [];

export function clicksAreTouches() {
  return !mode.hidden && mode.value === "touch";
}

function showMode() {
  canvas.classList.toggle("touchable", clicksAreTouches());
}

/** @param {boolean} allowed */
export function allowTouch(allowed) {
  mode.hidden = !allowed;
  showMode();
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
  if (!clicksAreTouches() || !isScreenLive() || event.buttons !== 1 || !event.isPrimary) return;
  if (moved && waiting.length > 1 && waiting.at(-1)?.moved) waiting.pop();
  if (waiting.push({ ...screenPoint(event), moved: Number(moved) }) === 1) sendWaiting();
}

export function setUpTouch() {
  mode.addEventListener("change", showMode);
  canvas.addEventListener("pointerdown", onPointer);
  canvas.addEventListener("pointermove", onPointer);
}
