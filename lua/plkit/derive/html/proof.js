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
  if (!conclusion || closest(event, ".term")) return;
  if (event instanceof KeyboardEvent && event.key !== "Enter" && event.key !== " ") return;
  event.preventDefault();
  const inference = /** @type {Element} */ (conclusion.parentNode);
  conclusion.setAttribute("aria-expanded", String(!inference.classList.toggle("folded")));
}

const parts = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".part") ]);

/**
 * Scrolls a part that is too wide to its root, where reading starts, when it first comes in sight.
 */
const arrivals = new IntersectionObserver((entries) => {
  for (const {target : part} of entries.filter((entry) => entry.isIntersecting)) {
    const root = /** @type {Element} */ (part.querySelector(":scope > * > .conclusion > span"));
    const [inner, outer] = [ root.getBoundingClientRect(), part.getBoundingClientRect() ];
    if (inner.right > outer.right && !part.matches(":focus-within")) {
      part.scrollLeft += inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2;
    }
    arrivals.unobserve(part);
  }
});

/** Paper cannot scroll, so the style sheet shrinks a wide part, for which it needs the width. */
function measureParts() {
  document.body.classList.add("laid-out");
  const widths =
      parts.map((part) => [...part.children].reduce((sum, kid) => sum + kid.scrollWidth, 0));
  parts.forEach((part, i) => part.style.setProperty("--width", String(widths[i])));
}

for (const part of parts) arrivals.observe(part);
window.addEventListener("beforeprint", measureParts);
for (const type of ["mouseover", "focusin"]) document.addEventListener(type, follow);
for (const type of ["click", "keydown"]) document.addEventListener(type, fold);
