// Runs on each page about a program, before its other scripts and in the same scope.
/* exported $, light */

/** @param {string} id of an element that the page always has */
const $ = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const source = $("source");

/**
 * Lights up a run of the source's pieces, and no others. With no range, it lights up none.
 * @param {number} [from] the first piece
 * @param {number} [to] the piece after the last
 */
function light(from = NaN, to = NaN) {
  for (const piece of source.querySelectorAll(".lit")) piece.classList.remove("lit");
  for (let i = from; i < to; i++) source.children[i].classList.add("lit");
  const first = /** @type {HTMLElement | undefined} */ (source.children[from]);
  if (first) source.scrollTop = first.offsetTop - source.offsetTop - source.clientHeight / 2;
}
