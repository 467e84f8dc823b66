// The stepper: shows one step of a run at a time.
/* global light */

/**
 * A step as stepper.lua writes it. Its summary and the rows of its panels are indices into `rows`.
 * @typedef {object} Step
 * @property {string} action
 * @property {number} summary
 * @property {[number, number]} [range] the pieces of the source to light up
 * @property {number[][]} panels
 */

/** @param {string} id of an element that the page always has */
const $ = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const back = /** @type {HTMLButtonElement} */ ($("back"));
const forward = /** @type {HTMLButtonElement} */ ($("forward"));
const slider = /** @type {HTMLInputElement} */ ($("slider"));

const panels = [...main.querySelectorAll(".panel") ];

/** @type {{rows: string[], steps: Step[]}} */
const {rows, steps} = JSON.parse($("run").textContent);
let at = 0;

// From the environment an arrow goes straight across. Within the store it loops out to the right.
function drawArrows() {
  const frame = main.getBoundingClientRect();
  const cells = [...main.querySelectorAll("#store .cell") ];
  const widest = Math.max(...cells.map((cell) => cell.getBoundingClientRect().right));
  const paths = [];
  for (const pointer of main.querySelectorAll(".pointer")) {
    const row = document.getElementById("address-" + pointer.getAttribute("data-to"));
    if (!row) continue;
    const loops = $("store").contains(pointer);
    const from = pointer.getBoundingClientRect();
    const target = /** @type {Element} */ (row.querySelector(loops ? ".cell" : ".key"));
    const to = target.getBoundingClientRect();
    const [x1, y1] = [ from.right - 4 - frame.left, from.top + from.height / 2 - frame.top ];
    const x2 = (loops ? to.right + 1 : to.left) - frame.left;
    const y2 = to.top + to.height / 2 - frame.top - (row.contains(pointer) ? 10 : 0);
    const bend = loops ? widest - frame.left + 30 + Math.abs(y2 - y1) * 0.6 : (x1 + x2) / 2;
    paths.push(`<path d="M${x1} ${y1}C${bend} ${y1} ${bend} ${y2} ${x2} ${y2}"/>`);
  }
  $("arrows").innerHTML = paths.join("");
}

/** @param {number} index */
function show(index) {
  at = Math.max(0, Math.min(index, steps.length - 1));
  const step = steps[at];
  $("summary").innerHTML = rows[step.summary];
  $("summary").className = step.action;
  panels.forEach((panel, i) => panel.innerHTML = step.panels[i].map((row) => rows[row]).join(""));
  $("count").textContent = `Step ${at + 1} of ${steps.length}`;
  slider.value = String(at + 1);
  back.disabled = at === 0;
  forward.disabled = at === steps.length - 1;
  light(...(step.range ?? []));
  drawArrows();
}

document.addEventListener("keydown", (event) => {
  /** @type {Record<string, number>} */
  const moves = {ArrowLeft : at - 1, ArrowRight : at + 1, Home : 0, End : steps.length};
  if (!(event.key in moves) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(moves[event.key]);
});
back.onclick = () => show(at - 1);
forward.onclick = () => show(at + 1);
slider.max = String(steps.length);
slider.oninput = () => show(slider.valueAsNumber - 1);
window.onresize = drawArrows;
show(0);
