// The stepper: shows one step of a run at a time.
/* global $, light */

/**
 * A step as stepper.lua writes it. Its summary and the rows of its panels are indices into `rows`.
 * @typedef {object} Step
 * @property {string} action
 * @property {number} summary
 * @property {[number, number]} [range] the pieces of the source to light up
 * @property {number[][]} panels
 */

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const back = /** @type {HTMLButtonElement} */ ($("back"));
const forward = /** @type {HTMLButtonElement} */ ($("forward"));
const slider = /** @type {HTMLInputElement} */ ($("slider"));

const panels = [...main.querySelectorAll(".panel") ];

const rows = [.../** @type {HTMLTemplateElement} */ ($("rows")).content.children ];
/** @type {Step[]} */
const steps = JSON.parse($("steps").textContent);
let at = 0;

// In pixels: from the widest cell to the first lane, between lanes, and the radius of a corner.
const [MARGIN, LANE, CORNER] = [ 16, 6, 6 ];

/**
 * An arrow that leaves its panel level, and then curves to a panel further right.
 * @param {DOMPoint} from
 * @param {DOMPoint} to
 * @param {number} edge of the first panel
 */
function across(from, to, edge) {
  const bend = (edge + to.x) / 2;
  return `M${from.x} ${from.y}H${edge}C${bend} ${from.y} ${bend} ${to.y} ${to.x} ${to.y}`;
}

/**
 * An arrow that goes out to a lane right of all cells, along it, and back.
 * @param {DOMPoint} from
 * @param {DOMPoint} to
 * @param {number} lane
 */
function around(from, to, lane) {
  const turn = Math.sign(to.y - from.y) * Math.min(CORNER, Math.abs(to.y - from.y) / 2);
  return `M${from.x} ${from.y}H${lane - CORNER}Q${lane} ${from.y} ${lane} ${from.y + turn}` +
         `V${to.y - turn}Q${lane} ${to.y} ${lane - CORNER} ${to.y}H${to.x}`;
}

/**
 * Draws an arrow from each address to its cell, if the store shows that. No arrow crosses a cell.
 */
function drawArrows() {
  const frame = main.getBoundingClientRect();
  /** @param {Element | null} element @returns {DOMRect} its place in the frame */
  const box = (element) => {
    const {x, y, width, height} = /** @type {Element} */ (element).getBoundingClientRect();
    return new DOMRect(x - frame.x, y - frame.y, width, height);
  };
  const widest = Math.max(...[...main.querySelectorAll(".cell")].map((cell) => box(cell).right));
  const lanes = Math.max(1, Math.floor((frame.width - widest - MARGIN) / LANE));
  /** @type {string[]} */
  const paths = [];
  for (const pointer of main.querySelectorAll(".pointer")) {
    const row = document.getElementById("address-" + pointer.getAttribute("data-to"));
    if (!row) continue;
    const [start, panel] = [ box(pointer), box(pointer.closest(".panel")) ];
    const [key, cell] = [ box(row.querySelector(".key")), box(row.querySelector(".cell")) ];
    const from = new DOMPoint(start.right - 4, start.y + start.height / 2);
    if (key.left > panel.right) {
      paths.push(across(from, new DOMPoint(key.left, key.y + key.height / 2), panel.right));
    } else {
      const to = new DOMPoint(cell.right + 1, cell.y + CORNER); // above any arrow that leaves it
      paths.push(around(from, to, widest + MARGIN + LANE * (paths.length % lanes)));
    }
  }
  $("arrows").innerHTML = paths.map((path) => `<path d="${path}"/>`).join("");
}

/**
 * @param {Element} place
 * @param {number[]} numbers of the rows that it is to show
 */
function fill(place, numbers) {
  place.replaceChildren(...numbers.flatMap((row) => [...rows[row].cloneNode(true).childNodes]));
}

/** @param {number} index */
function show(index) {
  at = Math.max(0, Math.min(index, steps.length - 1));
  const step = steps[at];
  fill($("summary"), [ step.summary ]);
  $("summary").className = step.action;
  panels.forEach((panel, i) => fill(panel, step.panels[i]));
  $("count").textContent = `Step ${at + 1} of ${steps.length}`;
  slider.value = String(at + 1);
  // A button that was really disabled would drop the focus.
  back.ariaDisabled = String(at === 0);
  forward.ariaDisabled = String(at === steps.length - 1);
  light(...(step.range ?? []));
  drawArrows();
  document.dispatchEvent(new Event("redraw"));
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
matchMedia("print").onchange = drawArrows;
show(0);
