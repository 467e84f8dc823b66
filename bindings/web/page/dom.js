// Finding and making elements. Text from a program or from the worker only ever goes in as text.

const MOST_LINES = 200;

/** @param {string} id of an element of index.html */
export const $ = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id of a select, an input or a textarea */
export const field = (id) => /** @type {HTMLInputElement} */ ($(id));

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} children
 */
export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), {className});
  made.append(...children);
  return made;
}

/** @param {string} label @param {HTMLOptionElement[]} options */
export function group(label, options) {
  return Object.assign(element("optgroup", "", ...options), {label, hidden : options.length === 0});
}

/**
 * A diagnostic's sentences wrap, but not the source that it quotes, as its marks must stay in line.
 * @param {import("./runner.js").Problem} problem
 */
export function showProblem({message, diagnostic}) {
  const lines = String(diagnostic ?? message).trimEnd().split("\n", MOST_LINES);
  const draw = (/** @type {string} */ line) =>
      element("pre", /^[ \d]*\|/.test(line) ? "quoted" : "", line);
  return element("div", "problem", ...lines.map(draw));
}

/** @param {string} text */
export const quiet = (text) => element("p", "quiet", text);
