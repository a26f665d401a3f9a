import { getInfo, getUpdate, post } from "./api.js";
import { setUpCommandBox, showCommands } from "./command.js";
import { find, setUpTabs } from "./dom.js";
import { loadScript, setUpEditor } from "./editor.js";
import { setUpScreen, showScreen } from "./screen.js";
import { setUpState, showOffline, showState } from "./state.js";
import { allowTouch, setUpTouch } from "./touch.js";
import { clearTrace, setUpTrace, showTrace } from "./trace.js";

/** @param {number} milliseconds */
function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

async function follow() {
  const info = await getInfo();
  showCommands(info);
  loadScript(info);
  allowTouch(info.touch);
  clearTrace();
  for (let update = await getUpdate(null); ; update = await getUpdate(update)) {
    find("model", HTMLElement).textContent = `${info.model} · ${update.width} × ${update.height}`;
    showScreen(update);
    showState(update);
    showTrace(update);
    // A hidden tab gets no animation frames, so it stops asking.
    await Promise.all([sleep(25), new Promise(requestAnimationFrame)]);
  }
}

// The token is in a cookie by now, and need not stay in the address bar.
if (location.search) history.replaceState(null, "", location.pathname);
setUpTabs();
setUpScreen();
setUpTouch();
setUpCommandBox();
setUpEditor();
setUpTrace();
setUpState();
find("stop", HTMLElement).addEventListener("click", () => post("stop"));

for (;;) {
  await follow().catch(showOffline);
  await sleep(1000);
}
