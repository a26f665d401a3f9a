// Numbers as the page spells them.

/** @param {number} count */
export function formatCount(count) {
  return count.toLocaleString("en");
}

/** @param {number} bytes */
export function formatSize(bytes) {
  if (bytes < 1024) return `${bytes} B`;
  if (bytes < 1024 * 1024) return `${Math.round(bytes / 1024)} KiB`;
  return `${Number((bytes / 1024 / 1024).toFixed(1))} MiB`;
}

/** @param {number} microseconds */
export function formatSeconds(microseconds) {
  return (microseconds / 1e6).toFixed(microseconds < 1e10 ? 3 : 0);
}
