// Files on the user's own machine.
import { find, make, tell } from "./dom.js";

/**
 * @param {string} name
 * @param {Blob} content
 */
export function download(name, content) {
  const link = make("a", "");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Has the button #ID open the hidden file input #ID-input. What `take` throws is shown.
 * @param {string} id
 * @param {(files: File[]) => Promise<void>} take
 */
export function setUpChooser(id, take) {
  const input = find(`${id}-input`, HTMLInputElement);
  find(id, HTMLElement).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = ""; // so that the same file can be chosen again
    if (files.length > 0) take(files).catch((error) => tell("bad", `${files[0].name}: ${error.message}`));
  });
}
