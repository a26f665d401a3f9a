import { getInfo, getUpdate, post } from "./api.js";
import { learnCommands } from "./assist.js";
import { setUpCard } from "./card.js";
import { setUpCommandBox, showCommands } from "./command.js";
import { find, setUpTabs, tell } from "./dom.js";
import { loadScript, setUpEditor } from "./editor.js";
import { showLoad } from "./load.js";
import { allowPicking, setUpPicking } from "./pick.js";
import { allowRecordings, setUpRecording, showReadingProgress } from "./recording.js";
import { setUpScreen, showLiveScreen } from "./screen.js";
import { setUpState, showOffline, showState } from "./state.js";
import { allowTouch, setUpTouch } from "./touch.js";
import { clearTrace, showTrace } from "./trace.js";
import { allowUploads, setUpUploads } from "./upload.js";
import { clearWire, showWire } from "./wire.js";

/** @param {number} milliseconds */
function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

async function follow() {
  const info = await getInfo();
  learnCommands(info);
  showCommands(info);
  loadScript(info);
  allowPicking(info);
  allowRecordings(info);
  allowUploads(info);
  clearTrace();
  clearWire();
  for (let update = await getUpdate(null); ; update = await getUpdate(update)) {
    find("model", HTMLElement).textContent = `${info.model} · ${update.width} × ${update.height}`;
    showLiveScreen(update);
    allowTouch(update.takesTouches);
    showState(update);
    showLoad(update.load);
    showTrace(update);
    showWire(update);
    showReadingProgress(update);
    // A hidden tab gets no animation frames. It still asks now and then, to keep its trace whole.
    await Promise.all([sleep(25), Promise.race([new Promise(requestAnimationFrame), sleep(500)])]);
  }
}

async function reset() {
  const { ok, cause } = await post("reset");
  if (!ok) tell("bad", `Reset: ${cause}`);
}

// The token is in a cookie by now, and need not stay in the address bar.
if (location.search) history.replaceState(null, "", location.pathname);
setUpTabs();
setUpScreen();
setUpTouch();
setUpCommandBox();
setUpEditor();
setUpPicking();
setUpRecording();
setUpState();
setUpCard();
setUpUploads();
find("reset", HTMLElement).addEventListener("click", reset);
find("stop", HTMLElement).addEventListener("click", () => post("stop"));

for (;;) {
  await follow().catch(showOffline);
  await sleep(1000);
}
