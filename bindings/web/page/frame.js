// Shows a page that the worker wrote, which a stranger's language file may have tampered with. Only
// inert markup is kept, the scripts are the playground's own copies, and the frame has no origin.

import DOMPurify from "dompurify";
import {scripts} from "plkit:bundled";

const INERT = {
  ALLOWED_TAGS :
      ("html head body style header main nav section h1 h2 div p pre code span var a ul li " +
       "table tbody tr th td button input select option template svg marker path g")
          .split(" "),
  ALLOWED_ATTR :
      ("id class lang title role tabindex hidden href type min size autocapitalize spellcheck " +
       "viewBox refX refY markerWidth markerHeight orient d")
          .split(" "),
  WHOLE_DOCUMENT : true,
  RETURN_DOM : /** @type {const} */ (true),
};

DOMPurify.addHook("uponSanitizeAttribute", (_, attribute) => {
  const {attrName, attrValue} = attribute;
  if (attrName === "href" && !attrValue.startsWith("#")) attribute.keepAttr = false;
  if (attrName === "type" && !["text", "range"].includes(attrValue)) attribute.keepAttr = false;
  if (attrName.startsWith("data-")) attribute.forceKeepAttr = true; // an answer may hold any text
});

/** @type {Record<string, string[]>} the scripts that each kind of page runs, in order */
const SCRIPTS = {
  derive : [ "page", "popup", "proof" ],
  step : [ "page", "popup", "stepper" ],
  quiz : [ "page", "popup", "marking", "quiz" ],
  describe : [],
};

/**
 * @param {string} page
 * @param {string} ask the request that it answers
 */
export function frameFor(page, ask) {
  const root = /** @type {Element} */ (DOMPurify.sanitize(page, INERT));
  // The base keeps a link to a part of a proof inside the frame.
  const start = '<!DOCTYPE html><base href="about:srcdoc">';
  const code = SCRIPTS[ask].map((name) => `<script>${scripts[name]}</script>`).join("");
  const frame = document.createElement("iframe");
  frame.sandbox.add("allow-scripts");
  return Object.assign(frame, {title : ask, srcdoc : start + root.outerHTML + code});
}
