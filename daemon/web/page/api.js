/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {Box & {id: number, visible: boolean}} Layer
 * @typedef {{name: string, value: string}} Setting
 * @typedef {{name: string, usage: string, summary: string}} CommandHelp
 * @typedef {{ok: boolean, reply: string, cause: string, line: number}} Outcome
 * @typedef {{name: string, size: number, stamp: string}} CardFile
 * @typedef {{cause: string, cure: string, facts: Setting[]}} Notice
 * @typedef {{baud: number, fromHost: number, toHost: number}} Load
 *
 * @typedef {object} Info
 * @property {string} run differs from one start of the daemon to the next
 * @property {string} model
 * @property {boolean} dots
 * @property {boolean} touch
 * @property {string} example
 * @property {string} ansi the code page of scripts that are not Unicode
 * @property {number} recordingLimit
 * @property {number} uploadLimit 0 if the card is read-only
 * @property {CommandHelp[]} commands
 *
 * @typedef {object} TraceEvent
 * @property {string} origin
 * @property {boolean} inScript
 * @property {string} command
 * @property {boolean} ok
 * @property {string} reply
 * @property {string} cause
 * @property {string} note
 *
 * @typedef {object} WireRun
 * @property {number} microseconds
 * @property {"fromHost" | "toHost" | "lineError"} kind
 * @property {boolean} continues the last run of the previous update
 * @property {string} hex
 *
 * @typedef {object} Picture
 * @property {number} width
 * @property {number} height
 * @property {number} density of the changed box and its pixels
 * @property {Box} changed
 * @property {Uint8ClampedArray<ArrayBuffer>} pixels of the changed box, as B, G, R, A
 *
 * @typedef {object} State
 * @property {boolean} frozen
 * @property {Layer[]} layers
 * @property {Setting[]} settings
 *
 * @typedef {object} News
 * @property {string} run
 * @property {number} version
 * @property {number} frame
 * @property {boolean} demo
 * @property {boolean} busy
 * @property {boolean} hostConnected
 * @property {boolean} takesTouches
 * @property {number} recordingProgress
 * @property {Notice | null} notice
 * @property {Load} load
 * @property {Record<string, number>} counters
 * @property {(TraceEvent & {microseconds: number})[]} trace
 * @property {number} traceEnd
 * @property {number} traceMissed
 * @property {WireRun[]} wire
 * @property {number} wireEnd
 * @property {number} wireMissed
 *
 * @typedef {object} Position in a recording. The previous and next ones are commands' numbers
 * @property {number} command
 * @property {number} commands
 * @property {number} offset
 * @property {number} frame
 * @property {number} frames
 * @property {number} previousFrame
 * @property {number} nextFrame
 * @property {number} remarks refusals and notes
 * @property {number} previousRemark
 * @property {number} nextRemark
 * @property {(TraceEvent & {number: number})[]} trace
 *
 * @typedef {Picture & State} View a display's picture and state, live or in a recording
 * @typedef {Picture & Pick<News, "run" | "version" | "frame" | "demo" | "notice">} ScreenUpdate
 * @typedef {View & News} Update
 * @typedef {View & Position} Place
 */

// A connection that has died without a word would never end.
const PATIENCE = 60_000;

export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} error */
export function messageOf(error) {
  return /** @type {Error} */ (error).message;
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function request(path, options) {
  const response = await fetch(`api/${path}`, options);
  if (!response.ok) throw new Refusal(await response.text(), response.status);
  return response;
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function getView(path, options) {
  const body = await (await request(`${path}&dense=1`, options)).arrayBuffer();
  const length = new DataView(body).getUint32(0, true);
  const view = JSON.parse(new TextDecoder().decode(new Uint8Array(body, 4, length)));
  return { ...view, pixels: new Uint8ClampedArray(body, 4 + length) };
}

/** @returns {Promise<Info>} */
export async function getInfo() {
  return (await request("info", { signal: AbortSignal.timeout(PATIENCE) })).json();
}

/**
 * Waits for the next change; without a previous update it gets everything at once.
 * @param {Update | null} last
 * @returns {Promise<Update>}
 */
export function getUpdate(last) {
  const since = last ? `&run=${last.run}&version=${last.version}&frame=${last.frame}&trace=${last.traceEnd}` : "";
  return getView(`updates?wire=${last?.wireEnd ?? 0}${since}`, { signal: AbortSignal.timeout(PATIENCE) });
}

/**
 * As getUpdate, with only what a viewer may see.
 * @param {ScreenUpdate | null} last
 * @returns {Promise<ScreenUpdate>}
 */
export function getScreenUpdate(last) {
  const since = last ? `run=${last.run}&version=${last.version}&frame=${last.frame}` : "";
  return getView(`screen?${since}`, { signal: AbortSignal.timeout(PATIENCE) });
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
    return { ok: false, reply: "not run", cause: messageOf(error), line: 0 };
  }
}

/** @returns {Promise<{files: CardFile[], complete: boolean}>} */
export async function getFiles() {
  return (await request("files?stamps=1")).json();
}

/** @param {CardFile} file */
export function addressOf({ name, stamp }) {
  return `api/file?name=${encodeURIComponent(name)}&stamp=${stamp}`;
}

/**
 * @param {File} file
 * @returns {Promise<{name: string}>} as the card spells it
 */
export async function putFile(file) {
  const path = `file?name=${encodeURIComponent(file.name)}`;
  return (await request(path, { method: "PUT", body: file })).json();
}

/**
 * @param {ArrayBuffer} bytes
 * @returns {Promise<{id: number}>}
 */
export async function putRecording(bytes) {
  return (await request("recording", { method: "PUT", body: bytes })).json();
}

/**
 * @param {number} id
 * @param {number} command
 * @returns {Promise<Place>}
 */
export function getPlace(id, command) {
  return getView(`recording?id=${id}&command=${command}`);
}

/**
 * It also gets through while the page closes. A failure leaves the recording to expire.
 * @param {number} id
 */
export function deleteRecording(id) {
  request(`recording?id=${id}`, { method: "DELETE", keepalive: true }).catch(() => {});
}
