// The two editors, and what is shown under each: the program's answer, and the language file's
// state.

import {$, element, quiet, showProblem} from "./dom.js";
import {Editor, languageOf, LUA, RULES} from "./editor.js";
import {Runner} from "./runner.js";
import {isRuleText, language, OWN_LANGUAGE, work} from "./work.js";

/** @typedef {import("./runner.js").Problem} Problem */
/** @typedef {import("./runner.js").Reply} Reply */

/** @param {Reply} reply */
function drawAnswer({output, value, type, problem}) {
  const list = element("dl", "");
  for (const [label, text] of Object.entries({Output : output, Value : value, Type : type})) {
    if (text === undefined) continue;
    const shown = element("pre", "", text);
    shown.id = label.toLowerCase();
    list.append(element("dt", "", label), element("dd", "", shown));
  }
  return problem ? [ list, showProblem(problem) ] : [ list ];
}

/**
 * @param {string} src
 * @param {Problem} [problem]
 * @returns {string | undefined} what to say in place of the answer, if that is not to be shown
 */
function placeholder(src, problem) {
  if (src.trim() === "" && problem?.kind) return "Type a program, or pick an example.";
  const isSpoiler = !problem || (problem.kind && problem.kind !== "syntax error");
  if (work.tab === "practice" && isSpoiler) return "The answer is hidden while you practise.";
  return undefined;
}

export class Answer {
  runner = new Runner();
  isTyped = false;
  /** The language that the program's editor marks, and the request that has been answered. */
  #known = {language : "", request: ""};
  /** @type {Reply} */
  #reply = {};

  /** @param {(which: import("./work.js").Document, text: string) => void} onEdit */
  constructor(onEdit) {
    this.program = new Editor($("editor"), "Program", (text) => onEdit("src", text));
    this.file = new Editor($("file-editor"), "Language file", (text) => onEdit("file", text));
  }

  /** Makes the next update ask again. */
  forget() { this.#known = {language : "", request : ""}; }

  hasLanguage() { return this.#known.language !== ""; }

  /** @returns {Promise<boolean>} false if a later update has taken over */
  async learnLanguage() {
    const key = JSON.stringify(language());
    this.file.setLanguage(isRuleText() ? RULES : LUA);
    if (key === this.#known.language) return true;
    this.forget();
    $("result").ariaBusy = $("file-status").ariaBusy = "true";
    const reply = await this.runner.ask({ask : "syntax", ...language()});
    if (!reply) return false;
    $("file-status").ariaBusy = "false";
    const {syntax, problem} = reply;
    this.#known.language = syntax ? key : "";
    this.#reply = reply;
    this.isTyped = Boolean(syntax?.typed);
    if (syntax) this.program.setLanguage(languageOf(syntax));
    const idle =
        quiet("Edit this file, or pick one to start from, and programs run in its language.");
    const state = problem ? showProblem(problem) : quiet("Programs now run in this language.");
    $("file-status").replaceChildren(work.lang === OWN_LANGUAGE ? state : idle);
    this.#underlineFile(problem);
    return true;
  }

  /** Runs the program, unless its language could not be had, and shows the outcome. */
  async update() {
    const request = {ask : /** @type {const} */ ("run"), ...language(), src : work.src};
    const key = JSON.stringify(request);
    if (this.hasLanguage() && key !== this.#known.request) {
      this.#known.request = "";
      this.program.underline();
      $("result").ariaBusy = "true";
      const reply = await this.runner.ask(request);
      if (!reply) return;
      this.#reply = reply;
      this.#known.request = key;
    }
    $("result").ariaBusy = "false";
    this.#show(request.src);
  }

  /** @param {string} src that the reply is about */
  #show(src) {
    const {problem} = this.#reply;
    const instead = placeholder(src, problem);
    const shown = instead ? [ quiet(instead) ] : drawAnswer(this.#reply);
    $("result").replaceChildren(...shown);
    const isUnderlined = !instead && src === work.src;
    this.program.underline(problem?.message, isUnderlined ? problem?.span : undefined);
    this.#underlineFile(problem);
  }

  /** @param {Problem} [problem] a mistake in a language file starts with its place */
  #underlineFile(problem) {
    const place = String(problem?.message).match(/^language\.(?:lua|rules):(\d+):(\d*)/) ?? [];
    const [line, column] = [ Number(place[1]), Number(place[2]) || 1 ];
    this.file.underline(problem?.message, line ? [ line, column, line, Infinity ] : undefined);
  }
}
