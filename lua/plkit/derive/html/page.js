// Runs on each page about a program, before its other scripts and in the same scope.
/* exported light */

const source = /** @type {HTMLElement} */ (document.getElementById("source"));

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
