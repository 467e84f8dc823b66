// The lists to pick from: languages by course, examples, and language files.

import {catalogue} from "plkit:bundled";

import {$, field, group} from "./dom.js";
import {examplesOf, firstProgram, OWN_LANGUAGE, replace, work} from "./work.js";

/** @param {string} text */
const glimpse = (text) => text.trim().replace(/\s+/g, " ").slice(0, 50);

/** @typedef {[label: string, pick: () => void]} Item */

/**
 * Fills a list whose first entry is its title, to which it returns after each pick.
 * @param {string} id
 * @param {string} title
 * @param {Record<string, Item[]>} groups
 * @param {() => void} changed
 */
function menu(id, title, groups, changed) {
  const items = Object.values(groups).flat();
  /** @param {Item} item */
  const option = (item) => new Option(item[0], String(items.indexOf(item)));
  const filled =
      Object.entries(groups).map(([ label, members ]) => group(label, members.map(option)));
  $(id).replaceChildren(new Option(title, ""), ...filled);
  $(id).onchange = () => {
    items[Number(field(id).value)][1]();
    changed();
  };
}

/** @param {string} text @param {string} [program] to start with, unless the user has their own */
function useFile(text, program) {
  replace("file", text);
  if (program !== undefined && !work.isOwn.src) replace("src", program);
  work.lang = OWN_LANGUAGE;
}

/** @param {{lang: string, text: string}} earlier */
function useEarlier({lang, text}) {
  replace("src", text);
  [work.lang, work.isOwn.src] = [ lang, true ];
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

/** @param {() => void} changed is called after each pick */
export function fillPickers(changed) {
  const courses = catalogue.courses.map(({title, names}) =>
                                            group(title, names.map((name) => new Option(name))));
  $("language").replaceChildren(...courses, group("Your own", [ new Option("Language file",
                                                                           OWN_LANGUAGE) ]));
  field("language").value = work.lang;
  $("language").onchange = () => {
    const lang = field("language").value;
    const program = lang === OWN_LANGUAGE
                        ? catalogue.files.find((file) => file.text === work.file)?.program
                        : firstProgram(lang);
    const isExample = [
      ...examplesOf(work.lang).map((it) => it.text), ...catalogue.files.map((it) => it.program), ""
    ].includes(work.src);
    if (program !== undefined && isExample) replace("src", program);
    work.lang = lang;
    changed();
  };

  menu("examples", "Examples…", {
    [work.lang] : examplesOf(work.lang).map(({title, text}) => [title, () => replace("src", text)]),
    "Your earlier programs" :
        work.earlier.src.map((it) => [glimpse(it.text), () => useEarlier(it)]),
  },
       changed);

  const parent = work.lang;
  menu("files", "Start from…", {
    "A language" : examplesOf(parent).length > 0 ? [ [ parent, () => useFile(extension(parent)) ] ]
                                                 : [],
    "An example" :
        catalogue.files.map(({title, text, program}) => [title, () => useFile(text, program)]),
    "Your earlier files" : work.earlier.file.map(({text}) => [glimpse(text),
                                                              () => {
                                                                useFile(text);
                                                                work.isOwn.file = true;
                                                              }]),
  },
       changed);
}
