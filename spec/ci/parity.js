// Holds the playground's WebAssembly to the answers of native code: node parity.js PAGE EXCHANGES

const assert = require("node:assert/strict");
const {readFileSync} = require("node:fs");
const {linkTo, runChecks} = require("./browser.js");
/* global answer */

const BATCH = 200;
const LIMIT = /^(memory limit|stack overflow|input limit)/;

/** Opens the page, and gives a function that asks its worker directly. */
async function connect(page) {
  await page.goto(linkTo({lang : "ae", src : "1", tab : "file"}));
  await page.waitForSelector("#value");
  return (requests) => page.workers()[0].evaluate(async (texts) => {
    const replies = [];
    for (const text of texts) replies.push((await answer(text)).reply);
    return replies;
  }, requests);
}

/** A check that a program gives its value, or if that is undefined, a named limit. */
const gives = (lang, src, value, ask = "run") => async (page) => {
  const [text] = await (await connect(page))([ JSON.stringify({ask, lang, src}) ]);
  const reply = JSON.parse(text);
  if (value === undefined) {
    assert.match(reply.problem.message, LIMIT);
  } else {
    assert.equal(reply.problem, undefined);
    assert((reply.value ?? reply.page).includes(value));
  }
};

const nested = (depth) => "(1 + ".repeat(depth - 1) + "1" +
                          ")".repeat(depth - 1);
const sum = (terms) => Array(terms).fill("1").join(" + ");
const COUNT = "def f(n) = if (n == 0) 0 else 1 + f(n - 1); ";

runChecks({
  async "the specs' programs, generated ones and edge integers give what they do natively"(page) {
    const exchanges =
        readFileSync(process.argv[3], "utf8").trim().split("\n").map((line) => JSON.parse(line));
    const ask = await connect(page);
    for (let first = 0; first < exchanges.length; first += BATCH) {
      const batch = exchanges.slice(first, first + BATCH);
      const replies = await ask(batch.map(({request}) => request));
      batch.forEach(({request, reply}, i) => assert.equal(
                        replies[i], reply, `${request}\n${replies[i]}\n${reply}`.slice(0, 3000)));
    }
    console.log(`${exchanges.length} replies are the same as natively`);
  },
  "the deepest tree that is compiled" : gives("ae", nested(500), "500"),
  "the deepest nest of functions that is compiled" :
      gives("ku-fae", "x => ".repeat(499) + "1", "<function>"),
  "a deeper tree" : gives("ae", nested(20000), "20000"),
  "a sum of 100,000 terms" : gives("ku-ae", sum(100000), "100000"),
  "the same with types" : gives("ku-tfae", sum(100000), "100000"),
  "a long chain of vals" : gives("fabric",
                                 "val x = 0; " +
                                     "val x = x + 1; ".repeat(20000) + "x",
                                 "20000"),
  "a deep type" : gives("ku-tifae", "x => ".repeat(2000) + "1", "<function>"),
  "a type past the limit" : gives("ku-tfae", "(x: Number) => ".repeat(6000) + "1"),
  "a tree past the limit" : gives("ku-ae", sum(600000)),
  "the derivation of a deep tree" : gives("ae", nested(5000), "Cut after", "derive"),
  "deep recursion" : gives("fiber", COUNT + "f(1000000)", "1000000"),
  "recursion without end" : gives("fiber", COUNT + "f(-1)"),
  "a list without end" : gives("fiber", "def f(l) = f(1 :: l); f(Nil)"),
  "a product past 32 bits" : gives("mvae", "{ val a = (1, 2); " +
                                               "{ val a = (a + a); ".repeat(6) + "a" +
                                               " }".repeat(7)),
  "a text past 32 bits" : gives("fiber", "val a = 1; " +
                                             "val a = (a, a); ".repeat(40) + "a"),
});
