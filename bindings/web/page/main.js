// The playground: each control changes the work, and then all that shows it is brought up to date.

import {Answer} from "./answer.js";
import {$, field} from "./dom.js";
import {fillPickers} from "./pickers.js";
import {Runner} from "./runner.js";
import * as views from "./views.js";
import {followLink, language, link, OWN_LANGUAGE, replace, restore, save, work} from "./work.js";

const [TYPING_PAUSE_MS, HEAD_START_MS] = [ 150, 200 ];

const answer = new Answer((which, text) => {
  [work[which], work.isOwn[which]] = [ text, true ];
  if (which === "file") work.lang = OWN_LANGUAGE;
  changed(TYPING_PAUSE_MS);
});
const inventor = new Runner();

/** @type {ReturnType<typeof setTimeout> | undefined} */
let pause;

async function evaluate() {
  if (!await answer.learnLanguage()) return;
  $("subject").hidden = !answer.isTyped;
  // On a slow device, the answer comes sooner if the tab does not compete with it.
  await Promise.race([ answer.update(), new Promise((go) => setTimeout(go, HEAD_START_MS)) ]);
  await (answer.hasLanguage() ? views.update(answer.isTyped) : views.clear());
}

/** @param {number} delay in milliseconds, before anything is run */
function refresh(delay = 0) {
  answer.program.setText(work.src);
  answer.file.setText(work.file);
  for (const id of /** @type {const} */ ([ "spec", "library", "subject" ])) {
    if (field(id).value !== work[id]) field(id).value = work[id];
  }
  fillPickers(changed);
  views.showTab();
  clearTimeout(pause);
  pause = setTimeout(evaluate, delay);
}

/** @param {string} text */
function notify(text) {
  $("notice").textContent = text;
  $("link").hidden = true;
}

/** @param {number} [delay] */
function changed(delay) {
  notify(save() ? "" : "The browser cannot keep this work, so a reload will lose it.");
  refresh(delay);
}

function runAgain() {
  answer.forget();
  if (work.tab !== "practice") views.forget();
  refresh();
}

async function another() {
  notify("Making a program…");
  const [asked, seed] = [ language(), Math.floor(Math.random() * 2 ** 31) ];
  const types = answer.isTyped && work.subject === "type";
  const reply = await inventor.ask({ask : "another", ...asked, src : work.src, seed, types});
  if (!reply || asked.lang !== work.lang) return;
  if (reply.problem) return notify(String(reply.problem.message).slice(0, 200));
  replace("src", String(reply.src));
  changed();
}

async function share() {
  field("link").value = link();
  try {
    await navigator.clipboard.writeText(link());
    notify("The link is copied.");
  } catch {
    notify("Copy this link:");
    $("link").hidden = false;
    field("link").select();
  }
}

/** @param {HTMLElement} tab */
function select(tab) {
  work.tab = views.nameOf(tab);
  tab.focus();
  if (!location.hash) save(); // to look at a link's program is not yet to work on it
  refresh();
}

views.tabs.forEach((tab, i) => {
  tab.onclick = () => select(tab);
  tab.onkeydown = ({key}) => {
    const next = {ArrowLeft : i - 1, ArrowRight : (i + 1) % views.tabs.length}[key];
    if (next !== undefined) select(views.tabs.at(next) ?? tab);
  };
});
for (const id of /** @type {const} */ ([ "spec", "library", "subject" ])) {
  $(id).oninput = () => {
    work[id] = field(id).value;
    changed(TYPING_PAUSE_MS);
  };
}
$("run").onclick = runAgain;
$("stop").onclick =
    () => [answer.runner, views.runner, inventor].forEach((runner) => runner.stop());
$("share").onclick = share;
$("another").onclick = another;
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) runAgain();
});
window.addEventListener("hashchange", () => {
  followLink();
  refresh();
});

restore();
followLink();
refresh();
