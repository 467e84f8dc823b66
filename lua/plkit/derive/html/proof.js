function follow(event) {
  const conclusion = event.target.closest(".conclusion");
  light(Number(conclusion?.dataset.from), Number(conclusion?.dataset.to));
}
function fold(event) {
  const conclusion = event.target.closest(".conclusion[role]");
  if (!conclusion || (event.type === "keydown" && event.key !== "Enter" && event.key !== " ")) return;
  event.preventDefault();
  conclusion.setAttribute("aria-expanded", !conclusion.parentNode.classList.toggle("folded"));
}
for (const type of ["mouseover", "focusin"]) document.addEventListener(type, follow);
for (const type of ["click", "keydown"]) document.addEventListener(type, fold);
