/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {Box & {id: number, visible: boolean}} Layer
 * @typedef {{name: string, usage: string, summary: string}} CommandHelp
 * @typedef {{model: string, dots: boolean, touch: boolean, example: string, commands: CommandHelp[]}} Info
 * @typedef {{ok: boolean, reply: string, cause: string, line: number}} Outcome
 * @typedef {{files: {name: string, size: number}[], complete: boolean}} Files
 *
 * @typedef {object} TraceEntry
 * @property {number} microseconds
 * @property {string} origin
 * @property {boolean} inScript
 * @property {string} command
 * @property {boolean} ok
 * @property {string} reply
 * @property {string} cause
 * @property {string} note
 *
 * @typedef {object} Update
 * @property {number} version
 * @property {number} frame
 * @property {number} width
 * @property {number} height
 * @property {number} density of the changed box and its pixels
 * @property {Box} changed
 * @property {Uint8ClampedArray<ArrayBuffer>} pixels of the changed box, as B, G, R, A
 * @property {boolean} demo
 * @property {boolean} busy
 * @property {boolean} frozen
 * @property {boolean} hostConnected
 * @property {Layer[]} layers
 * @property {{name: string, value: string}[]} settings
 * @property {Record<string, number>} counters
 * @property {TraceEntry[]} trace
 * @property {number} traceEnd
 * @property {number} traceMissed
 */

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function request(path, options) {
  const response = await fetch(`api/${path}`, options);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @returns {Promise<Info>} */
export async function getInfo() {
  return (await request("info")).json();
}

/** @returns {Promise<Files>} */
export async function getFiles() {
  return (await request("files")).json();
}

/**
 * Waits for the next change; without a previous update it gets everything at once.
 * @param {Update | null} last
 * @returns {Promise<Update>}
 */
export async function getUpdate(last) {
  const query = last ? `&version=${last.version}&frame=${last.frame}&trace=${last.traceEnd}` : "";
  const body = await (await request(`updates?dense=1${query}`)).arrayBuffer();
  const length = new DataView(body).getUint32(0, true);
  const update = JSON.parse(new TextDecoder().decode(new Uint8Array(body, 4, length)));
  return { ...update, pixels: new Uint8ClampedArray(body, 4 + length) };
}

/**
 * @param {string} path
 * @param {string} [body]
 * @returns {Promise<Outcome>}
 */
export async function post(path, body) {
  try {
    return await (await request(path, { method: "POST", body })).json();
  } catch (error) {
    return { ok: false, reply: "not run", cause: /** @type {Error} */ (error).message, line: 0 };
  }
}
