// The playground: each control changes the work, and then all that shows it is brought up to date.

import {Answer} from "./answer.js";
import {$, field} from "./dom.js";
import {fillPickers} from "./pickers.js";
import {Runner} from "./runner.js";
import * as views from "./views.js";
import {followLink, language, link, OWN_LANGUAGE, replace, restore, save, work} from "./work.js";

const TYPING_PAUSE_MS = 150;
const HEAD_START_MS = 200;
const LONGEST_NOTICE = 200;

/** The parts of the work that a plain control holds, each under its own name as the id. */
const FIELDS = /** @type {const} */ ([ "spec", "library", "subject" ]);

const answer = new Answer((which, text) => {
  work[which] = text;
  work.isOwn[which] = true;
  if (which === "file") work.lang = OWN_LANGUAGE;
  changed(TYPING_PAUSE_MS);
});
/** Makes the programs for Another, without holding up the answer or a tab. */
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
  for (const id of FIELDS) {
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

function stop() {
  for (const runner of [answer.runner, views.runner, inventor]) runner.stop();
}

async function another() {
  notify("Making a program…");
  const asked = language();
  const seed = Math.floor(Math.random() * 2 ** 31);
  const types = answer.isTyped && work.subject === "type";
  const reply = await inventor.ask({ask : "another", ...asked, src : work.src, seed, types});
  const now = language();
  if (!reply || asked.lang !== now.lang || asked.file !== now.file) return;
  if (reply.problem) return notify(String(reply.problem.message).slice(0, LONGEST_NOTICE));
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
    const count = views.tabs.length;
    if (key === "ArrowLeft") select(views.tabs[(i + count - 1) % count]);
    if (key === "ArrowRight") select(views.tabs[(i + 1) % count]);
  };
});
for (const id of FIELDS) {
  $(id).oninput = () => {
    work[id] = field(id).value;
    changed(TYPING_PAUSE_MS);
  };
}
$("run").onclick = runAgain;
$("stop").onclick = stop;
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
