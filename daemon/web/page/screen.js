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

// In the host's pixels. The canvas has `density` of its own for each, across and down.
let size = { width: canvas.width, height: canvas.height, density: 1 };

function fitScale() {
  const scale = Math.min(
    (stage.offsetWidth - STAGE_PADDING) / size.width,
    (stage.offsetHeight - STAGE_PADDING) / size.height,
  );
  // Whole device pixels keep the picture sharp.
  const whole = Math.floor(scale * devicePixelRatio) / devicePixelRatio;
  return scale >= 1 && whole > 0 ? whole : scale;
}

function layOut() {
  stage.style.setProperty("--aspect", String(size.width / size.height));
  const scale = zoom.value === "fit" ? fitScale() : Number(zoom.value);
  canvas.style.width = `${Math.floor(size.width * scale)}px`;
  canvas.style.height = `${Math.floor(size.height * scale)}px`;
  canvas.classList.toggle("crisp", scale >= size.density);
}

/** @param {PointerEvent} event */
export function screenPoint(event) {
  const box = canvas.getBoundingClientRect();
  /** @type {(fraction: number, count: number) => number} */
  const pixel = (fraction, count) => Math.max(0, Math.min(count - 1, Math.floor(fraction * count)));
  return {
    x: pixel((event.clientX - box.left) / box.width, size.width),
    y: pixel((event.clientY - box.top) / box.height, size.height),
  };
}

function showPointer() {
  if (!pointed) {
    pointer.value = "";
    return;
  }
  const [x, y] = [pointed.x, pointed.y].map((host) => Math.floor((host + 0.5) * size.density));
  const [red, green, blue] = context.getImageData(x, y, 1, 1).data;
  const color = ((red << 16) | (green << 8) | blue).toString(16).padStart(6, "0").toUpperCase();
  pointer.value = `${pointed.x}, ${pointed.y} · ${color}`;
}

/** @param {import("./api.js").Update} update */
export function showScreen({ width, height, density, changed, pixels }) {
  if (size.width !== width || size.height !== height || size.density !== density) {
    size = { width, height, density };
    canvas.width = width * density;
    canvas.height = height * density;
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
  outline.style.left = `${(100 * box.x) / size.width}%`;
  outline.style.top = `${(100 * box.y) / size.height}%`;
  outline.style.width = `${(100 * box.width) / size.width}%`;
  outline.style.height = `${(100 * box.height) / size.height}%`;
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
