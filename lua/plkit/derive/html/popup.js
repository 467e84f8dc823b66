// Pointing at, touching or focusing a name such as σ₁ shows its definition, and a rule's name its
// rule. A page that replaces some of its content says so with a "redraw" event.
/* global $ */
/* exported schemas */

const popup = $("popup");

// How many definitions one pop-up holds, and how many pixels it keeps from the window's edges.
const [MOST_DEFINITIONS, EDGE] = [ 5, 8 ];

/** @type {Map<string, Element[]>} the schemas of each rule's name */
const schemas = new Map();
for (const schema of document.querySelectorAll("[data-rule]")) {
  const name = schema.getAttribute("data-rule") ?? "";
  schemas.set(name, [...schemas.get(name) ?? [], schema ]);
}

/** @type {Element | null} the term whose meaning is shown */
let explained = null;

/**
 * @param {Element} name
 * @returns {Element[]} its entry in the legend, and then those that the entries mention
 */
function definitions(name) {
  const found = new Set([ document.getElementById(name.textContent) ]);
  for (const entry of found) {
    for (const other of entry?.querySelectorAll("var") ?? []) {
      if (found.size < MOST_DEFINITIONS) found.add(document.getElementById(other.textContent));
    }
  }
  return [...found ].filter((entry) => entry !== null);
}

/**
 * Makes terms of the names that have a meaning. Doing it here keeps the page's file small.
 * @param {string} selector
 */
function markTerms(selector) {
  for (const name of document.querySelectorAll(selector)) {
    const text = name.textContent;
    if (name.matches("var") ? document.getElementById(text) : schemas.has(text)) {
      name.classList.add("term");
      name.setAttribute("tabindex", "0");
    }
  }
}

/** Puts the pop-up below its term, or above it if there is more room, and inside the window. */
function place() {
  if (!explained) return;
  const term = explained.getBoundingClientRect();
  const {clientWidth, clientHeight} = document.documentElement;
  const [above, below] = [ term.top - EDGE, clientHeight - term.bottom - EDGE ];
  const isBelow = popup.scrollHeight < below || below > above;
  popup.style.maxHeight = `${isBelow ? below : above}px`;
  popup.style.top = `${isBelow ? term.bottom : term.top - popup.offsetHeight}px`;
  const left = Math.min(term.left, clientWidth - popup.offsetWidth - EDGE);
  popup.style.left = `${Math.max(EDGE, left)}px`;
}

/** @param {Element | null} term none hides the pop-up */
function explain(term) {
  explained?.removeAttribute("aria-describedby");
  explained = term;
  popup.hidden = !term;
  if (!term) return;
  const meanings = term.matches("var") ? definitions(term) : schemas.get(term.textContent) ?? [];
  popup.innerHTML = meanings.map((meaning) => `<div>${meaning.innerHTML}</div>`).join("");
  term.setAttribute("aria-describedby", "popup");
  place();
}

/** @param {Event} event */
function attend(event) {
  const target = /** @type {Element} */ (event.target);
  if (popup.contains(target)) return;
  // The page may scroll under a resting pointer, which must not hide what the keyboard asked for.
  const term = target.closest(".term") ?? (explained?.matches(":focus-visible") ? explained : null);
  if (term !== explained) explain(term);
}

markTerms("main var, .inference:not(.schema) > .rule");
for (const type of ["pointerover", "focusin"]) document.addEventListener(type, attend);
document.addEventListener("keydown", (event) => event.key === "Escape" && explain(null));
document.addEventListener("scroll", place, {capture : true});
window.addEventListener("resize", place);
document.addEventListener("redraw", () => {
  explain(null);
  markTerms("var:not(.legend *, #popup *)");
});
