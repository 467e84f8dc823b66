// CodeMirror, for a program in any language and for a language file.

import {defaultKeymap, history, historyKeymap, isolateHistory} from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting
} from "@codemirror/language";
import {lua} from "@codemirror/legacy-modes/mode/lua";
import {setDiagnostics} from "@codemirror/lint";
import {Compartment, EditorState, Prec} from "@codemirror/state";
import {EditorView, keymap, lineNumbers} from "@codemirror/view";
import {tags} from "@lezer/highlight";

// style.css has the colours.
const CLASSES = HighlightStyle.define([
  {tag : tags.keyword, class : "keyword"},
  {tag : [ tags.number, tags.string ], class : "literal"},
  {tag : tags.comment, class : "comment"},
  {tag : tags.bracket, class : "bracket"},
]);

export const LUA = StreamLanguage.define(lua);

const DECLARATION =
    /^(extends|remove|precedence|right|binds|show|sugar|judge?ment|threaded|abrupt|function|run|type|example)\s/;

export const RULES = StreamLanguage.define({
  token(stream) {
    if (stream.sol() && stream.match(/^\s*#.*/)) return "comment";
    if (stream.sol() && (stream.match(DECLARATION) || stream.match(/^\s*[-─]{3}.*/)))
      return "keyword";
    if (stream.match(/^"[^"]*"/)) return "string";
    stream.next();
    return null;
  },
});

/** @param {import("./runner.js").Syntax} syntax */
export function languageOf({keywords, comments}) {
  const reserved = new Set(keywords);
  const language = StreamLanguage.define({
    startState : () => ({closer : ""}), // of the comment that is open
    token(stream, state) {
      const opened = !state.closer && comments.find(([ opener ]) => opener && stream.match(opener));
      if (opened) state.closer = opened[1] ?? ""; // without one, it ends with its line
      if (opened || state.closer) {
        const {closer} = state;
        const isClosed = closer && stream.skipTo(closer) && stream.match(closer);
        if (isClosed) {
          state.closer = "";
        } else {
          stream.skipToEnd();
        }
        return "comment";
      }
      if (stream.match(/^\d+/)) return "number";
      if (stream.match(/^"(?:\\.|[^"\\])*"/)) return "string";
      if (stream.match(/^\w+/)) return reserved.has(stream.current()) ? "keyword" : null;
      return "()[]{}".includes(stream.next() ?? " ") ? "bracket" : null;
    },
  });
  return [ language, EditorView.lineWrapping ];
}

export class Editor {
  #language = new Compartment();
  #view;

  /**
   * @param {HTMLElement} parent
   * @param {string} label
   * @param {(text: string) => void} onEdit for the user's own edits
   */
  constructor(parent, label, onEdit) {
    const extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      syntaxHighlighting(CLASSES),
      Prec.high(keymap.of([ {key : "Mod-Enter", run : () => true} ])), // the page runs the program
      keymap.of([...defaultKeymap, ...historyKeymap ]),
      EditorView.contentAttributes.of({"aria-label" : label}),
      EditorView.updateListener.of(({transactions, state}) => {
        const isEdit = transactions.some((it) => it.docChanged && !it.isUserEvent("replaced"));
        if (isEdit) onEdit(state.doc.toString());
      }),
      this.#language.of([]),
    ];
    this.#view = new EditorView({parent, state : EditorState.create({extensions})});
  }

  /** @param {string} text */
  setText(text) {
    const {doc} = this.#view.state;
    if (doc.toString() === text) return;
    const changes = {from : 0, to : doc.length, insert : text};
    this.#view.dispatch({changes, userEvent : "replaced", annotations : isolateHistory.of("full")});
  }

  /** @param {import("@codemirror/state").Extension} language */
  setLanguage(language) { this.#view.dispatch({effects : this.#language.reconfigure(language)}); }

  /**
   * @param {string} [message]
   * @param {number[]} [span] lines and columns from 1, in characters; none underlines nothing
   */
  underline(message = "", span) {
    const {state} = this.#view;
    /** @param {number} line @param {number} column */
    const position = (line, column) => {
      const {from, text} = state.doc.line(Math.max(1, Math.min(line | 0, state.doc.lines)));
      return from + [...text ].slice(0, Math.max(0, column - 1)).join("").length;
    };
    /** @type {import("@codemirror/lint").Diagnostic[]} */
    const marks = [];
    if (span) {
      const from = position(span[0], span[1]);
      const to = Math.max(from, position(span[2], span[3]));
      marks.push({from, to, severity : "error", message : String(message)});
    }
    this.#view.dispatch(setDiagnostics(state, marks));
  }
}
