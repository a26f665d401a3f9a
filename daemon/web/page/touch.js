// A press or a drag on the screen is a touch, for the models that report them.
import { post } from "./api.js";
import { find } from "./dom.js";
import { isScreenLive, screenPoint } from "./screen.js";

const canvas = find("screen", HTMLCanvasElement);
const mode = find("click-mode", HTMLSelectElement);

const REPEAT_MILLISECONDS = 1000; // the daemon lifts a finger that it no longer hears of

/** @typedef {{x: number, y: number, phase: "down" | "moved" | "up" | "lost"}} Touch */

/** @type {Touch[]} */
const waiting = [];

/** @type {{x: number, y: number, timer: number} | null} */
let finger = null;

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
    const { x, y, phase } = waiting[0];
    await post(`touch?x=${x}&y=${y}${phase === "down" ? "" : `&${phase}=1`}`);
  }
}

/** @param {Touch["phase"]} phase */
function send(phase) {
  if (!finger) return;
  if (phase === "moved" && waiting.length > 1 && waiting.at(-1)?.phase === phase) waiting.pop();
  if (waiting.push({ x: finger.x, y: finger.y, phase }) === 1) sendWaiting();
}

/** @param {PointerEvent} event */
function onPress(event) {
  if (!clicksAreTouches() || !isScreenLive() || event.buttons !== 1 || !event.isPrimary) return;
  window.clearInterval(finger?.timer);
  finger = { ...screenPoint(event), timer: window.setInterval(send, REPEAT_MILLISECONDS, "moved") };
  send("down");
}

/** @param {PointerEvent} event */
function onMove(event) {
  if (!finger || !event.isPrimary) return;
  if ((event.buttons & 1) === 0) {
    onRelease(event); // the release itself went elsewhere, as to a menu
    return;
  }
  Object.assign(finger, screenPoint(event));
  send("moved");
}

/** @param {PointerEvent} event */
function onRelease(event) {
  if (!finger || !event.isPrimary) return;
  const under = document.elementFromPoint(event.clientX, event.clientY);
  const isOnScreen = event.type === "pointerup" && under === canvas;
  if (isOnScreen) Object.assign(finger, screenPoint(event));
  send(isOnScreen ? "up" : "lost");
  window.clearInterval(finger.timer);
  finger = null;
}

export function setUpTouch() {
  mode.addEventListener("change", showMode);
  canvas.addEventListener("pointerdown", onPress);
  window.addEventListener("pointermove", onMove);
  window.addEventListener("pointerup", onRelease);
  window.addEventListener("pointercancel", onRelease);
}
