import { find } from "./dom.js";

const canvas = find("screen", HTMLCanvasElement);
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const stage = find("stage", HTMLElement);
const zoom = find("zoom", HTMLSelectElement);
const pointer = find("pointer", HTMLOutputElement);
const outline = find("outline", HTMLElement);
const STAGE_PADDING = 20;

/** @type {{x: number, y: number} | null} */
let pointed = null;

function fitScale() {
  const scale = Math.min(
    (stage.offsetWidth - STAGE_PADDING) / canvas.width,
    (stage.offsetHeight - STAGE_PADDING) / canvas.height,
  );
  // Whole device pixels keep the picture sharp.
  const whole = Math.floor(scale * devicePixelRatio) / devicePixelRatio;
  return scale >= 1 && whole > 0 ? whole : scale;
}

function layOut() {
  stage.style.setProperty("--aspect", String(canvas.width / canvas.height));
  const scale = zoom.value === "fit" ? fitScale() : Number(zoom.value);
  canvas.style.width = `${Math.floor(canvas.width * scale)}px`;
  canvas.style.height = `${Math.floor(canvas.height * scale)}px`;
  canvas.classList.toggle("crisp", scale >= 1);
}

/** @param {PointerEvent} event */
export function screenPoint(event) {
  const box = canvas.getBoundingClientRect();
  /** @type {(fraction: number, size: number) => number} */
  const pixel = (fraction, size) => Math.max(0, Math.min(size - 1, Math.floor(fraction * size)));
  return {
    x: pixel((event.clientX - box.left) / box.width, canvas.width),
    y: pixel((event.clientY - box.top) / box.height, canvas.height),
  };
}

function showPointer() {
  if (!pointed) {
    pointer.value = "";
    return;
  }
  const [red, green, blue] = context.getImageData(pointed.x, pointed.y, 1, 1).data;
  const color = ((red << 16) | (green << 8) | blue).toString(16).padStart(6, "0").toUpperCase();
  pointer.value = `${pointed.x}, ${pointed.y} · ${color}`;
}

/** @param {import("./api.js").Update} update */
export function showScreen({ width, height, changed, pixels }) {
  if (canvas.width !== width || canvas.height !== height) {
    canvas.width = width;
    canvas.height = height;
    layOut();
  }
  if (pixels.length === 0) return;
  for (let i = 0; i < pixels.length; i += 4) {
    const blue = pixels[i];
    pixels[i] = pixels[i + 2];
    pixels[i + 2] = blue;
  }
  context.putImageData(new ImageData(pixels, changed.width), changed.x, changed.y);
  showPointer();
}

/** @param {import("./api.js").Box | null} box */
export function showOutline(box) {
  outline.hidden = !box;
  if (!box) return;
  outline.style.left = `${(100 * box.x) / canvas.width}%`;
  outline.style.top = `${(100 * box.y) / canvas.height}%`;
  outline.style.width = `${(100 * box.width) / canvas.width}%`;
  outline.style.height = `${(100 * box.height) / canvas.height}%`;
}

export function setUpScreen() {
  /** @param {PointerEvent} event */
  const follow = (event) => {
    pointed = event.type === "pointerleave" ? null : screenPoint(event);
    showPointer();
  };
  canvas.addEventListener("pointermove", follow);
  canvas.addEventListener("pointerdown", follow);
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && follow(event));
  zoom.addEventListener("change", layOut);
  new ResizeObserver(layOut).observe(stage, { box: "border-box" });
}
