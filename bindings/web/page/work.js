// The user's work, and the two ways in which it outlasts the page: the browser's storage, and
// links.

import {catalogue} from "plkit:bundled";

/** The `lang` of the language that `file` defines. */
export const OWN_LANGUAGE = "language.lua";

const KEY = "plkit-playground";
const MOST_EARLIER = 8;
const LONGEST_NAME = 40;

/** @typedef {"src" | "file"} Document */

export const work = {
  lang : "mvae",
  tab : "derivation",
  subject : "value",
  src : catalogue.examples.mvae[0].text,
  file : catalogue.files.find(({title}) => title === "dynamic")?.text ?? "",
  spec : "",
  library : "",
  /** Is the document the user's own writing? */
  isOwn : {src : false, file : false},
  /** @type {Record<Document, {lang: string, text: string}[]>} own writing that was replaced */
  earlier : {src : [], file : []},
};

/** @typedef {typeof work} Work */

/** The work as this tab last stored or restored it. */
let stored = structuredClone(work);

/** @param {"localStorage" | "sessionStorage"} storage @returns {Work | null} */
function read(storage) {
  try {
    return JSON.parse(window[storage].getItem(KEY) ?? "null");
  } catch {
    return null;
  }
}

/** @param {Document} which @param {{lang: string, text: string}[]} texts the newest first */
function keep(which, texts) {
  const all = [...texts, ...work.earlier[which] ].filter(({text}) => text.trim() !== "");
  const distinct = all.filter((it, i) => all.findIndex(({text}) => text === it.text) === i);
  work.earlier[which] = distinct.slice(0, MOST_EARLIER);
}

/**
 * Each browser tab has a sessionStorage, which brings its work back after a reload. A new tab
 * starts from localStorage, which they all share, so what another has written there is not simply
 * overwritten.
 * @returns {boolean} did the browser keep it?
 */
export function save() {
  if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
  const shared = read("localStorage") ?? stored;
  for (const which of /** @type {const} */ ([ "src", "file" ])) {
    const isOthers = shared.isOwn[which] && ![stored[which], work[which]].includes(shared[which]);
    const others = isOthers ? [ {lang : shared.lang, text : shared[which]} ] : [];
    keep(which, [...others, ...work.earlier[which], ...shared.earlier[which] ]);
  }
  const hasNewTests = work.spec !== stored.spec || work.library !== stored.library;
  const {spec, library} = hasNewTests ? work : shared;
  stored = structuredClone(work);
  try {
    sessionStorage.setItem(KEY, JSON.stringify(work));
    localStorage.setItem(KEY, JSON.stringify({...work, spec, library}));
    return true;
  } catch {
    return false;
  }
}

export function restore() {
  Object.assign(work, read("sessionStorage") ?? read("localStorage"));
  stored = structuredClone(work);
}

/**
 * Puts a text in a document's place, and keeps what the user had written there.
 * @param {Document} which
 * @param {string} text
 */
export function replace(which, text) {
  if (work[which] === text) return;
  if (work.isOwn[which]) keep(which, [ {lang : work.lang, text : work[which]} ]);
  work[which] = text;
  work.isOwn[which] = false;
}

/** Unlike a form's decoding, this keeps a `+`, and a `%` that starts no escape. */
function decode(/** @type {string} */ text) {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => {
    const bytes = run.slice(1).split("%").map((digits) => parseInt(digits, 16));
    return new TextDecoder().decode(new Uint8Array(bytes));
  });
}

/** @param {string} name in any letter case, with or without hyphens */
function languageNamed(name) {
  /** @param {string} text */
  const bare = (text) => text.toLowerCase().replace(/[-_]/g, "");
  const known = Object.keys(catalogue.examples).find((other) => bare(other) === bare(name));
  return known ?? name.replace(/[^\w-]/g, "?").slice(0, LONGEST_NAME); // for plkit to refuse
}

/** Opens what the page's address links to. Nothing is stored until the user changes something. */
export function followLink() {
  const pairs = location.hash.slice(1).split(/&(?=(?:lang|src|file|tab|subject)=)/);
  /** @type {Map<string, string>} */
  const link = new Map();
  for (const pair of pairs) {
    const [name, ...value] = pair.split("=");
    link.set(name, decode(value.join("=")).replace(/\r\n?/g, "\n")); // as the editor has them
  }
  const lang = link.get("lang");
  const file = link.get("file");
  if (!lang && file === undefined && !link.has("src")) return;
  const named = lang ? languageNamed(lang) : work.lang;
  const next = file === undefined ? named : OWN_LANGUAGE;
  replace("src", link.get("src") ?? firstProgram(next));
  if (file !== undefined) replace("file", file);
  work.lang = next;
  work.tab = link.get("tab") ?? "derivation";
  work.subject = link.get("subject") === "type" ? "type" : "value";
}

/** @param {string} lang */
export const examplesOf = (lang) =>
    Object.hasOwn(catalogue.examples, lang) ? catalogue.examples[lang] : [];

/** @param {string} lang */
export const firstProgram = (lang) => examplesOf(lang)[0]?.text ?? "";

/** @param {string} text */
function encode(text) {
  // Mail and Markdown would end a link at some of the marks that encodeURIComponent leaves.
  const hex = (/** @type {string} */ mark) => "%" + mark.charCodeAt(0).toString(16).toUpperCase();
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\uFFFD")).replace(/[!'()*.]/g, hex);
}

/** @returns {string} a link to the work as it is now */
export function link() {
  const pairs = [
    work.lang === OWN_LANGUAGE ? `file=${encode(work.file)}` : `lang=${encode(work.lang)}`,
    `src=${encode(work.src)}`,
  ];
  if (work.tab !== "derivation") pairs.push(`tab=${work.tab}`);
  if (work.tab === "practice" && work.subject === "type") pairs.push("subject=type");
  return `${location.href.split("#")[0]}#${pairs.join("&")}`;
}

/** A file in Lua may hold rule text too, but it has to require plkit. */
export const isRuleText = () => /^\s*(\S+\s*::=|extends\s+[^=\s]|judge?ment\s)/m.test(work.file) &&
                                !/\brequire\s*\(?\s*["'[]+plkit/.test(work.file);

/** @returns {{lang: string, file?: string}} how a request names the language */
export function language() {
  if (work.lang !== OWN_LANGUAGE) return {lang : work.lang};
  return {lang : isRuleText() ? "language.rules" : OWN_LANGUAGE, file : work.file};
}
