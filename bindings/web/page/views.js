// The tabs. Only the one in sight is kept up to date, and each keeps its state while its request
// does.

import {$, element, quiet, showProblem} from "./dom.js";
import {frameFor} from "./frame.js";
import {Runner} from "./runner.js";
import {language, work} from "./work.js";

/** @typedef {import("./runner.js").Request} Request */

const MOST_LISTED = 200;

// On a narrower screen a proof scrolls, as it would otherwise fall into too many parts.
const LEAST_WIDTH = 56;
const PIXELS_PER_CHARACTER = 10;

/** @type {Record<string, (isTyped: boolean) => Omit<Request, "lang">>} what each tab shows */
const REQUESTS = {
  derivation : () => ({ask : "derive", src : work.src}),
  types : () => ({ask : "derive", src : work.src, types : true}),
  stepper : () => ({ask : "step", src : work.src}),
  practice : (isTyped) =>
      ({ask : "quiz", src : work.src, types : isTyped && work.subject === "type"}),
  rules : () => ({ask : "describe"}),
  tests : () => ({ask : "test", spec : work.spec, library : work.library}),
};

export const runner = new Runner();
export const tabs = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[role=tab]") ]);

/** @param {Element} tab */
export const nameOf = (tab) => tab.getAttribute("aria-controls") ?? "";

/** @type {Map<string, string>} the request that each tab has answered */
const answered = new Map();

/** Makes the next update of the tab in sight ask again. */
export function forget() { answered.delete(work.tab); }

/** Empties every tab, for want of a language. */
export function clear() {
  runner.stop();
  answered.clear();
  for (const view of document.querySelectorAll(".view")) {
    view.replaceChildren();
    view.ariaBusy = "false";
  }
}

export function showTab() {
  if (!tabs.some((tab) => nameOf(tab) === work.tab)) work.tab = nameOf(tabs[0]);
  for (const tab of tabs) {
    const isSelected = nameOf(tab) === work.tab;
    tab.ariaSelected = String(isSelected);
    tab.tabIndex = isSelected ? 0 : -1;
    $(nameOf(tab)).hidden = !isSelected;
  }
}

/** @param {import("./runner.js").Outcome} outcome */
function drawOutcome({line, status, title, expected, got}) {
  const details = status === "failed" ? `\n  expected: ${expected}\n       got: ${got}` : "";
  return element("pre", "", element("span", "failed", `line ${line}: ${status}: `), title, details);
}

/** @param {import("./runner.js").Reply} reply */
function drawTests({outcomes = [], notes = []}) {
  /** @param {string} status */
  const count = (status) => outcomes.filter((outcome) => outcome.status === status).length;
  const skipped = count("skipped") > 0 ? `, ${count("skipped")} skipped` : "";
  const totals = `${count("passed")} passed, ${count("failed")} failed${skipped}`;
  const bad = outcomes.filter((outcome) => outcome.status !== "passed");
  const drawn = notes.slice(0, MOST_LISTED).map((note) => element("p", "", note));
  if (outcomes.length > 0) drawn.push(element("p", "totals", totals));
  drawn.push(...bad.slice(0, MOST_LISTED).map(drawOutcome));
  if (bad.length > MOST_LISTED) drawn.push(quiet(`and ${bad.length - MOST_LISTED} more`));
  return drawn;
}

/** @param {Request} request @param {import("./runner.js").Reply} reply @returns {Element[]} */
function draw(request, reply) {
  if ((request.src ?? request.spec)?.trim() === "") return [];
  if (reply.problem) return [ showProblem(reply.problem) ];
  return request.ask === "test" ? drawTests(reply) : [ frameFor(String(reply.page), request.ask) ];
}

/** @param {boolean} isTyped is the language? */
export async function update(isTyped) {
  const name = work.tab;
  const view = $(name).querySelector(".view");
  if (!view) return;
  const request = {...REQUESTS[name](isTyped), ...language()};
  const key = JSON.stringify(request);
  if (answered.get(name) === key) return;
  answered.delete(name);
  for (const other of document.querySelectorAll(".view")) other.ariaBusy = String(other === view);
  const width = Math.max(LEAST_WIDTH, Math.floor(view.clientWidth / PIXELS_PER_CHARACTER));
  const reply = await runner.ask({...request, width});
  if (!reply) return;
  view.ariaBusy = "false";
  answered.set(name, key);
  view.replaceChildren(...draw(request, reply));
}
