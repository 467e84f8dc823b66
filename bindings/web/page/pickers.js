// The lists to pick from: languages by course, examples, and language files.

import {catalogue} from "plkit:bundled";

import {$, field, group} from "./dom.js";
import {examplesOf, firstProgram, OWN_LANGUAGE, replace, work} from "./work.js";

const GLIMPSE_LENGTH = 50;

/** @param {string} text */
const glimpse = (text) => text.trim().replace(/\s+/g, " ").slice(0, GLIMPSE_LENGTH);

/** @typedef {{label: string, pick: () => void}} Item */

/** @param {string} label @param {() => void} pick @returns {Item} */
const item = (label, pick) => ({label, pick});

/**
 * Fills a list whose first entry is its title, to which it returns after each pick.
 * @param {string} id
 * @param {string} title
 * @param {Record<string, Item[]>} groups
 * @param {() => void} changed
 */
function menu(id, title, groups, changed) {
  const items = Object.values(groups).flat();
  /** @param {Item} it */
  const option = (it) => new Option(it.label, String(items.indexOf(it)));
  const filled =
      Object.entries(groups).map(([ label, members ]) => group(label, members.map(option)));
  $(id).replaceChildren(new Option(title, ""), ...filled);
  $(id).onchange = () => {
    items[Number(field(id).value)].pick();
    changed();
  };
}

/** @param {string} text @param {string} [program] to start with, unless the user has their own */
function useFile(text, program) {
  replace("file", text);
  if (program !== undefined && !work.isOwn.src) replace("src", program);
  work.lang = OWN_LANGUAGE;
}

/** @param {{text: string}} earlier */
function useEarlierFile({text}) {
  useFile(text);
  work.isOwn.file = true;
}

/** @param {{lang: string, text: string}} earlier */
function useEarlierProgram({lang, text}) {
  replace("src", text);
  work.isOwn.src = true;
  work.lang = lang;
}

/** @param {string} lang brings its own example, if the program is blank or only an example */
function useLanguage(lang) {
  const isExample = examplesOf(work.lang).some(({text}) => text === work.src) ||
                    catalogue.files.some(({program}) => program === work.src);
  const file = catalogue.files.find(({text}) => text === work.file);
  const program = lang === OWN_LANGUAGE ? file?.program : firstProgram(lang);
  if (program !== undefined && (isExample || work.src === "")) replace("src", program);
  work.lang = lang;
}

/** @param {string} lang @returns {string} a language file that only starts from it */
const extension = (lang) => `local pl = require("plkit")

return pl.language {
  extends = "${lang}",
  rules = {
    expr = {
      -- Forms to add or replace, such as:
      -- pl.kit.form("twice", "twice($expr)", function(e) return pl.ast.Add(e, e) end),
    },
  },
}
`;

/** @param {string} lang @returns {string} the same in rule text */
const extensionInRules = (lang) => `extends ${lang}

# Paste a rule from the Rules tab here, and change it. It takes the place of the one of its name.
`;

function languageGroups() {
  /** @param {string} name */
  const option = (name) => new Option(name);
  const courses = catalogue.courses.map(({title, names}) => group(title, names.map(option)));
  return [...courses, group("Your own", [ new Option("Language file", OWN_LANGUAGE) ]) ];
}

function programGroups() {
  const examples = examplesOf(work.lang).map((it) => item(it.title, () => replace("src", it.text)));
  const earlier = work.earlier.src.map((it) => item(glimpse(it.text), () => useEarlierProgram(it)));
  return {[work.lang] : examples, "Your earlier programs" : earlier};
}

function fileGroups() {
  const {lang} = work;
  const isBuiltIn = examplesOf(lang).length > 0;
  const both = [
    item(`${lang}, in rules`, () => useFile(extensionInRules(lang))),
    item(lang, () => useFile(extension(lang)))
  ];
  const parent = isBuiltIn ? both : [];
  const examples = catalogue.files.map((it) => item(it.title, () => useFile(it.text, it.program)));
  const earlier = work.earlier.file.map((it) => item(glimpse(it.text), () => useEarlierFile(it)));
  return {"A language" : parent, "An example" : examples, "Your earlier files" : earlier};
}

/** @param {() => void} changed is called after each pick */
export function fillPickers(changed) {
  $("language").replaceChildren(...languageGroups());
  field("language").value = work.lang;
  $("language").onchange = () => {
    useLanguage(field("language").value);
    changed();
  };
  menu("examples", "Examples…", programGroups(), changed);
  menu("files", "Start from…", fileGroups(), changed);
}
