const source = document.getElementById("source");
function light(from, to) {
  for (const piece of source.querySelectorAll(".lit")) piece.classList.remove("lit");
  for (let i = from; i < to; i++) source.children[i].classList.add("lit");
  const first = source.children[from];
  if (first) source.scrollTop = first.offsetTop - source.offsetTop - source.clientHeight / 2;
}
