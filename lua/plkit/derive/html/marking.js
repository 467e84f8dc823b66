// Compares a value or a type that a student has typed with the right one.
/* exported isSame, whatDiffers */

/** @typedef {string | {bracket: string, items: Piece[][]}} Piece a token, or a list in brackets */

const TOKEN = /"(?:\\.|[^"\\])*"|-?[\p{L}\p{N}_']+|=>|::|\S/gu;
const CLOSERS = new Map([ [ "(", ")" ], [ "[", "]" ], [ "{", "}" ] ]);

/** @param {string} text @returns {string[]} its tokens, as a keyboard would write them */
function tokensOf(text) {
  const plain = text.normalize("NFKC").replace(/−/g, "-").replace(/[“”]/g, '"');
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
 * Writes an item without the parentheses that change nothing. `=>` and `::` group to the right.
 * @param {Piece[]} item
 * @returns {string}
 */
function write(item) {
  const pieces = item.map((piece, i) => {
    if (typeof piece === "string") return piece;
    const inside = piece.items.map(write);
    const isLast =
        i === item.length - 1 && (i === 0 || item[i - 1] === "=>" || item[i - 1] === "::");
    const onlyGroups = piece.bracket === "(" && inside.length === 1 && inside[0] !== "";
    if (onlyGroups && (isLast || !inside[0].includes(" "))) return inside[0];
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
  const parts = (text) =>
      tokensOf(text).filter((token) => !"()[]{},".includes(token)).sort().join();
  if (canonical(given).includes("unclosed")) return "A bracket is not closed.";
  if (parts(given) === parts(right)) {
    return "All the parts are there, but not in this order or with these brackets.";
  }
  const sort = SORTS.find(([, pattern ]) => pattern.test(canonical(given)));
  const fits = !sort || sort[1].test(canonical(right));
  return fits ? undefined : `What belongs here is not ${sort[0]}.`;
}
