// Puts the daemon's pixels on a canvas.

/** @param {HTMLCanvasElement} target */
export function contextOf(target) {
  return /** @type {CanvasRenderingContext2D} */ (target.getContext("2d"));
}

/**
 * @param {HTMLCanvasElement} target
 * @param {import("./api.js").Picture} view
 */
export function paint(target, { width, height, density, changed, pixels }) {
  if (target.width !== width * density || target.height !== height * density) {
    target.width = width * density;
    target.height = height * density;
  }
  if (pixels.length === 0) return;
  for (let i = 0; i < pixels.length; i += 4) {
    const blue = pixels[i];
    pixels[i] = pixels[i + 2];
    pixels[i + 2] = blue;
  }
  contextOf(target).putImageData(new ImageData(pixels, changed.width), changed.x, changed.y);
}
