// The exercise: uncovers a derivation as the student answers for each judgement, first its rule,
// then its premises in turn, and last its value or type.
/* global $, isSame, light, schemas, whatDiffers */

/**
 * A question that waits for its answer.
 * @typedef {object} Step
 * @property {HTMLElement} inference
 * @property {"rule" | "outcome"} asks
 */

const root = /** @type {HTMLElement} */ (document.querySelector(".part > .inference"));
const noun = $("panel").dataset.noun;
const ruleButtons = [...$("rules").querySelectorAll("button") ];

/** @type {Generator<Step, void>} */
let steps;
/** @type {Step | void} */
let step;
let [mistakes, revealed] = [ 0, 0 ];

/** @param {Element} inference @param {string} path */
const own = (inference, path) =>
    /** @type {HTMLElement} */ (inference.querySelector(`:scope > ${path}`));
/** @param {Element} inference @param {"context" | "subject" | "outcome"} part */
const said = (inference, part) => own(inference, `.conclusion .${part}`)?.textContent ?? "";
/** @param {Element} inference */
const ruleOf = (inference) => own(inference, ".rule").textContent;
/** @param {Element} inference */
const premisesOf = (inference) => /** @type {HTMLElement[]} */ (
    [...inference.querySelectorAll(":scope > .above > .inference:not(.aside)") ]);
/** @param {Element} inference @returns {string[]} the right ones, if one is to be typed */
const answersOf = (inference) =>
    own(inference, ".fields > input")?.dataset.answers?.split("\n").filter(Boolean) ?? [];

/**
 * @param {HTMLElement} inference
 * @returns {Generator<Step, void>}
 */
function* prove(inference) {
  inference.classList.add("reached");
  if ("asksRule" in inference.dataset) yield {inference, asks : "rule"};
  inference.classList.add("named");
  for (const premise of premisesOf(inference)) yield* prove(premise);
  if (own(inference, ".fields")) yield {inference, asks : "outcome"};
  for (const done of [inference, ...inference.querySelectorAll(".inference")]) {
    done.classList.add("reached", "named", "proved");
  }
}

/** Shows the definitions of the names in sight, and no others, which would give answers away. */
function uncoverLegend() {
  const names = new Set([
    ...root.querySelectorAll("var")
  ].filter((name) => name.getClientRects().length >
                     0).map((name) => name.textContent));
  for (const name of names) {
    for (const other of document.getElementById(name)?.querySelectorAll("var") ?? []) {
      names.add(other.textContent);
    }
  }
  for (const entry of document.querySelectorAll(".legend li")) {
    entry.toggleAttribute("hidden", /[₀-₉]$/.test(entry.id) && !names.has(entry.id));
  }
}

/**
 * @param {Element} inference @returns {Element} a copy of its judgement, as far as that is known
 */
function quote(inference) {
  const copy = /** @type {Element} */ (own(inference, ".conclusion > span").cloneNode(true));
  if (!inference.matches(".proved")) copy.querySelector(".outcome")?.replaceChildren("?");
  return copy;
}

/** @param {string} [name] none shows none */
function showRule(name = "") {
  $("rule").replaceChildren(...(schemas.get(name) ?? []).map((schema) => schema.cloneNode(true)));
}

/** @param {string} text @param {"right" | "wrong" | ""} kind */
function tell(text, kind) {
  $("verdict").textContent = text;
  $("verdict").dataset.kind = kind;
}

/** @param {number} count @param {string} word */
const counted = (count, word) => `${count || "no"} ${word}${count === 1 ? "" : "s"}`;

/** @param {Step} current @returns {(string | Node)[]} */
function promptFor({inference, asks}) {
  const sugar = own(inference, ".sugar");
  if (asks === "outcome") return [ `What ${noun} does ${ruleOf(inference)} give here?` ];
  if (!sugar) return [ "Which rule proves this judgement?" ];
  return [
    "This form is sugar: ", ...sugar.cloneNode(true).childNodes,
    ". Which rule proves what it stands for?"
  ];
}

/** Goes on to the next question, or to the end. */
function advance() {
  step = steps.next().value;
  const inference = step?.inference ?? root;
  const asksOutcome = step?.asks === "outcome";
  root.parentElement?.querySelector(".current")?.classList.remove("current");
  step?.inference.classList.add("current");
  $("premises").replaceChildren(...(asksOutcome ? premisesOf(inference).map(quote) : []));
  $("goal").replaceChildren(quote(inference));
  const end = `Done, with ${counted(mistakes, "mistake")} and ${counted(revealed, "step")} shown.`;
  $("prompt").replaceChildren(...(step ? promptFor(step) : [ end ]));
  $("blanks").replaceChildren(
      ...(asksOutcome ? own(inference, ".fields").cloneNode(true).childNodes : []));
  $("rules").hidden = step?.asks !== "rule";
  $("answer").hidden = !asksOutcome;
  $("reveal").hidden = !step;
  for (const button of ruleButtons) button.classList.remove("tried");
  showRule(asksOutcome ? ruleOf(inference) : undefined);
  uncoverLegend();
  light(Number(inference.dataset.from), Number(inference.dataset.to));
  document.dispatchEvent(new Event("redraw"));
  if (document.hasFocus()) {
    /** @type {HTMLElement | null} */ (
        $("panel").querySelector("#blanks :is(input, select), #rules:not([hidden]) button") ??
        $("again"))
        ?.focus({preventScroll : true});
  }
  const part = /** @type {HTMLElement} */ (root.parentElement);
  const [inner, outer] =
      [ own(inference, ".conclusion > span"), part ].map((it) => it.getBoundingClientRect());
  part.scrollLeft += inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2;
}

/** @param {string | undefined} fault what is wrong with the answer; none if it is right */
function mark(fault) {
  if (fault) mistakes++;
  tell(fault ?? "Right.", fault ? "wrong" : "right");
  if (!fault) advance();
}

/**
 * @param {HTMLElement} inference
 * @param {HTMLButtonElement} chosen
 * @returns {string | undefined} what is wrong with that rule
 */
function faultOfRule(inference, chosen) {
  const name = chosen.textContent;
  const rightNames = inference.dataset.asksRule?.split("\n") ?? [];
  if (rightNames.includes(name)) return undefined;
  /** @param {HTMLElement} [button] */
  const formsOf = (button) => button?.dataset.forms?.split("\n") ?? [];
  const right = ruleButtons.find((button) => button.textContent === rightNames[0]);
  return formsOf(chosen).some((form) => formsOf(right).includes(form))
             ? `${name} is for this form, but does not apply here. Work out what its premises would give.`
             : `${name} is for another form. Compare its conclusion, below, with the outermost form of the goal.`;
}

/**
 * @param {HTMLElement} inference
 * @param {string} given
 * @returns {string | undefined} what is wrong with that value or type
 */
function faultOfText(inference, given) {
  /** @param {Element} other */
  const gives = (other) => answersOf(other).some((answer) => isSame(given, answer));
  if (gives(inference)) return undefined;
  const rule = ruleOf(inference);
  if ("fails" in inference.dataset) {
    return `${rule} does not give that here. Does it reach its conclusion at all?`;
  }
  const premise = premisesOf(inference).find(gives);
  if (premise) {
    return `That is the ${noun} of the premise about ${said(premise, "subject")}. See what ${
        rule} concludes from it.`;
  }
  const namesake = [...root.querySelectorAll(".proved") ].find(
      (other) => said(other, "subject") === said(inference, "subject") &&
                 said(other, "context") !== said(inference, "context") && gives(other));
  if (namesake) {
    return `That was its ${noun} under ${said(namesake, "context")}, but this is under ${
        said(inference, "context")}.`;
  }
  const source =
      premisesOf(inference).length > 0 ? "the premises above" : "the left side of the goal";
  return whatDiffers(given, answersOf(inference)[0]) ??
         `${rule} does not give that from ${source}.`;
}

/** @type {[RegExp, string][]} what a blank is for, by its choices */
const BLANKS = [ [ /∅/, "environment" ], [ /κ/, "continuation" ], [ /a₁/, "address" ] ];

/**
 * @param {Element} inference
 * @param {HTMLInputElement[]} blanks
 * @returns {string | undefined} what is wrong with the first wrong one
 */
function faultOfBlanks(inference, blanks) {
  const wrong = blanks.filter((blank) => !isSame(blank.value, blank.dataset.answer ?? ""));
  for (const blank of blanks) blank.ariaInvalid = String(wrong.includes(blank));
  if (wrong.length === 0) return undefined;
  const what = BLANKS.find(([ sign ]) => sign.test(wrong[0].textContent))?.[1] ?? noun;
  return `A marked blank is wrong: see which ${what} ${ruleOf(inference)} gives there.`;
}

function check() {
  if (step?.asks !== "outcome") return;
  const fields =
      /** @type {HTMLInputElement[]} */ ([...$("blanks").querySelectorAll("input, select") ]);
  if (fields.some(({value}) => ["", "?"].includes(value.trim()))) {
    tell(`Fill in the ${noun} first.`, "");
  } else if ("answers" in fields[0].dataset) {
    mark(faultOfText(step.inference, fields[0].value));
  } else {
    mark(faultOfBlanks(step.inference, fields));
  }
}

function start() {
  for (const inference of [root, ...root.querySelectorAll(".inference")]) {
    inference.classList.remove("reached", "named", "proved");
  }
  [steps, mistakes, revealed] = [ prove(root), 0, 0 ];
  tell("", "");
  advance();
}

for (const button of ruleButtons) {
  button.onclick = () => {
    if (!step) return;
    button.classList.add("tried");
    showRule(button.textContent);
    mark(faultOfRule(step.inference, button));
  };
}
$("check").onclick = check;
$("blanks").onkeydown = (event) => {
  if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
  event.preventDefault(); // or it would press the button that gets the focus next
  check();
};
$("none").onclick = () => {
  if (!step) return;
  const fault = `It has a ${noun}: nothing keeps ${ruleOf(step.inference)} from concluding.`;
  mark("fails" in step.inference.dataset ? undefined : fault);
};
$("reveal").onclick = () => {
  if (!step) return;
  const {inference, asks} = step;
  const outcome =
      "fails" in inference.dataset ? `has no ${noun}` : `comes to ${said(inference, "outcome")}`;
  tell(`${said(inference, "subject")} ${asks === "rule" ? `takes ${ruleOf(inference)}` : outcome}.`,
       "");
  revealed++;
  advance();
};
$("again").onclick = start;
start();
