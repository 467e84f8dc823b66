// Compares a value or a type that a student has typed with the right one.
/* exported isSame, whatDiffers */

/** @typedef {string | {bracket: string, items: Piece[][]}} Piece a token, or a list in brackets */

const TOKEN = /"(?:\\.|[^"\\])*"|-?[\p{L}\p{N}_']+|=>|::|\S/gu;
const CLOSERS = new Map([ [ "(", ")" ], [ "[", "]" ], [ "{", "}" ] ]);

/** @param {string} text @returns {string[]} its tokens, as a keyboard would write them */
function tokensOf(text) {
  const plain = text.normalize("NFKC").replace(/[−-]\s*/g, "-").replace(/[“”]/g, '"');
  const tokens = plain.replace(/->|→|⇒/g, "=>").match(TOKEN) ?? [];
  return tokens.map((token) => token.replace(/^(α|'a)(?=\d)/, "a"));
}

/**
 * Takes tokens up to the closing bracket.
 * @param {string[]} tokens
 * @param {string} [closer]
 * @returns {Piece[][]} what stands between the commas
 */
function readItems(tokens, closer) {
  /** @type {Piece[][]} */
  const items = [ [] ];
  for (let token = tokens.shift(); token !== closer; token = tokens.shift()) {
    const item = items[items.length - 1];
    if (token === undefined) return [...items, [ "unclosed" ] ];
    if (token === ",") {
      items.push([]);
    } else {
      item.push(CLOSERS.has(token)
                    ? {bracket : token, items : readItems(tokens, CLOSERS.get(token))}
                    : token);
    }
  }
  return items;
}

/**
 * Writes an item without the parentheses that change nothing, and with numbers for the variables
 * that a `[T]` binds. That, `=>` and `::` all reach to the item's end.
 * @param {Piece[]} item
 * @param {Piece[]} bound the variables in scope
 * @returns {string}
 */
function write(item, bound = []) {
  let isAtStart = true; // of all that is left of the item, as one whole
  const pieces = item.map((piece, i) => {
    if (typeof piece === "string") {
      isAtStart = piece === "=>" || piece === "::";
      return bound.includes(piece) ? `#${bound.lastIndexOf(piece)}` : piece;
    }
    const isBinder = isAtStart && piece.bracket === "[" && i < item.length - 1;
    const isRest = isAtStart && i === item.length - 1;
    isAtStart = isBinder;
    if (isBinder) bound = [...bound, ...piece.items.flat() ];
    const inside = piece.items.map((inner) => write(inner, bound));
    const onlyGroups = piece.bracket === "(" && inside.length === 1 && inside[0] !== "";
    if (onlyGroups && (isRest || !inside[0].includes(" "))) return inside[0];
    if (piece.bracket === "{") inside.sort(); // a record's fields have no order
    return piece.bracket + inside.join(", ") + CLOSERS.get(piece.bracket);
  });
  return pieces.join(" ");
}

/** @param {string} text @returns {string} one spelling for all the ways to write it */
const canonical = (text) => write([ {bracket : "(", items : readItems(tokensOf(text))} ]);

/** @param {string} a @param {string} b */
function isSame(a, b) { return canonical(a) === canonical(b); }

/** @type {[string, RegExp][]} */
const SORTS = [
  [ "a number", /^-?\d+$/],
  [ "a boolean", /^(true|false)$/],
];

/**
 * @param {string} given
 * @param {string} right
 * @returns {string | undefined} what is wrong, if something can be said that gives nothing away
 */
function whatDiffers(given, right) {
  /** @param {string} text */
  const words = (text) =>
      tokensOf(text).filter((token) => /[\p{L}\p{N}]/u.test(token)).sort().join();
  if (canonical(given).includes("unclosed")) return "A bracket is not closed.";
  if (isSame(given.toLowerCase(), right.toLowerCase())) return "Mind the capital letters.";
  if (words(given) === words(right)) {
    return "The right words and numbers are there, but their order, brackets or other marks are not.";
  }
  const sort = SORTS.find(([, pattern ]) => pattern.test(canonical(given)));
  const fits = !sort || sort[1].test(canonical(right));
  return fits ? undefined : `What belongs here is not ${sort[0]}.`;
}
