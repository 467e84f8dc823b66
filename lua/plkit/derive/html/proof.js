// The proof tree: pointing at a judgement lights up its source, and a click folds its premises.
/* global light */

/**
 * @param {Event} event
 * @param {string} selector
 * @returns {HTMLElement | null} the nearest match at or around the event's target
 */
function closest(event, selector) {
  const target = /** @type {Element} */ (event.target);
  return target.closest(selector);
}

/** @param {Event} event */
function follow(event) {
  const conclusion = closest(event, ".conclusion");
  light(Number(conclusion?.dataset.from), Number(conclusion?.dataset.to));
}

/** @param {Event} event */
function fold(event) {
  const conclusion = closest(event, ".conclusion[role]");
  if (!conclusion) return;
  if (event instanceof KeyboardEvent && event.key !== "Enter" && event.key !== " ") return;
  event.preventDefault();
  const inference = /** @type {Element} */ (conclusion.parentNode);
  conclusion.setAttribute("aria-expanded", String(!inference.classList.toggle("folded")));
}

for (const type of ["mouseover", "focusin"]) document.addEventListener(type, follow);
for (const type of ["click", "keydown"]) document.addEventListener(type, fold);
