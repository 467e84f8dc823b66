// Uses the playground in headless Chromium, from a file URL: node playground.js PAGE

const assert = require("node:assert/strict");
const {createServer} = require("node:net");
const {assertApart, boxes, drawn, eventually, linkTo, overflows, resize, runChecks} =
    require("./browser.js");
/* global document */

const LOOP = "def f(n) = f(n); f(0)";
const MARKUP = "</script></pre><img src=x onerror=alert(1)>";

const shows = (where, selector, text) =>
    where.locator(selector).filter({hasText : text}).first().waitFor();
const tab = (page, name) => page.getByRole("tab", {name}).click();
const program = (page) => page.innerText("#editor .cm-content");
const marks = (page, selector, texts) =>
    eventually(async () => assert.deepEqual(await page.locator(selector).allInnerTexts(), texts));
const stores = (page, text) => eventually(
    async () => assert((await page.evaluate("JSON.stringify(localStorage)")).includes(text)));

/** A tab's frame, once it has run its scripts and is on the screen, and so can take a click. */
const frame = (page, id) => eventually(async () => {
  const inner = await (await page.waitForSelector(`#${id} iframe`)).contentFrame();
  assert(await inner.evaluate(() => document.readyState === "complete" &&
                                    document.URL === "about:srcdoc"));
  await drawn(inner);
  await drawn(page);
  return inner;
});

async function write(page, text, editor = "#editor") {
  await page.click(`${editor} .cm-content`);
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
  await stores(page, JSON.stringify(JSON.stringify(text)).slice(1, -1));
}

const languageFile = (body) => `local pl = require("plkit")\n${body}`;
const twice = (token) => languageFile(`return pl.language { extends = "ae", rules = { expr = {
  pl.kit.form("twice", "${token}($expr)", function(e) return pl.ast.Add(e, e) end) } } }`);

runChecks({
  async "the value and the type come as you type, and an error is underlined"(page) {
    await page.goto(linkTo());
    await shows(page, "#value", "(11, 12)");
    await page.selectOption("#language", "fabric");
    await write(page, "val x = 2; /* 😀 */ x < (3)");
    await shows(page, "#type", "Boolean");
    assert.equal(await page.innerText("#value"), "true");
    await marks(page, "#editor .keyword", [ "val" ]);
    await marks(page, "#editor .bracket", [ "(", ")" ]);
    await page.keyboard.type(" + true");
    await marks(page, "#editor .cm-lintRange-error", [ "true" ]);
    await shows(page, "#result", "type error");
  },

  async "the picker goes by course, and every example runs"(page) {
    await page.goto(linkTo({lang : "ku-tifae", tab : "file"}));
    assert.equal(await page.locator("#language optgroup").count(), 5);
    await page.selectOption("#language", "fiber");
    await page.selectOption("#examples", {label : "factorial"});
    assert.match(await program(page), /def /);
    for (const label of await page.locator("#files optgroup:nth-of-type(2) option")
             .allTextContents()) {
      await eventually(() => page.evaluate(() => document.getElementById("value").remove()));
      await page.selectOption("#files", {label});
      await page.waitForSelector("#value");
    }
  },

  async "each tab shows its view"(page) {
    await page.goto(linkTo({lang : "ku-tfae", src : "((x: Number) => x + 1)(2)"}));
    const proof = await frame(page, "derivation");
    await shows(proof, ".conclusion", "⇒ 3");
    await proof.locator("main .rule", {hasText : "Add"}).hover();
    await shows(proof, "#popup", "v₁ + v₂");
    await tab(page, "Types");
    await shows(await frame(page, "types"), ".conclusion", "⊢ x : Number");
    await page.keyboard.press("ArrowRight");
    const stepper = await frame(page, "stepper");
    await stepper.click("#forward");
    await shows(stepper, "#count", "Step 2 of");
    await tab(page, "Rules");
    await shows(await frame(page, "rules"), "h2", "Typing");
    await tab(page, "Stepper");
    await shows(await frame(page, "stepper"), "#count", "Step 2 of");
  },

  async "a link to a part of a proof stays in its frame"(page) {
    await page.goto(
        linkTo({lang : "fiber", src : "def f(n) = if (n == 0) 1 else n * f(n - 1); f(3)"}));
    const proof = await frame(page, "derivation");
    await proof.locator(".reference").first().click();
    await proof.locator(".part:target").waitFor();
  },

  async "a pasted Spec.scala is run, with its library"(page) {
    await page.goto(linkTo({lang : "mvae", tab : "tests"}));
    await page.fill("#spec", 'test(run("(1 + 2)"), List(3))\ntest(run("(1, 2)"), List(2, 1))');
    await shows(page, ".totals", "1 passed, 1 failed");
    await shows(page, "#tests .view",
                /line 2: failed: \(1, 2\)\s+expected: .*2, 1.*\s+got: \(1, 2\)/);
    await page.selectOption("#language", "fabric");
    await page.fill("#spec", 'test(lib("one + 1"), "Type: Int, Value: 2")');
    await shows(page, "#tests .view", "paste your StdLib.scala");
    await page.fill("#library", 'object StdLib { val code = """val one = 1;""" }');
    await shows(page, ".totals", "1 passed, 0 failed");
  },

  async "a language file takes effect at once, and its mistake is underlined"(page) {
    await page.goto(linkTo({lang : "ae", src : "twice(21)", tab : "file"}));
    await shows(page, "#result", "syntax error");
    await write(page, twice("twice"), "#file-editor");
    await shows(page, "#value", "42");
    await write(page, languageFile("return = 1"), "#file-editor");
    await shows(page, "#file-status", "language.lua:2:");
    const underlined = page.locator("#file-editor .cm-lintRange-error");
    await eventually(async () =>
                         assert.equal((await underlined.allInnerTexts()).join(""), "return = 1"));
  },

  async "a file of rules runs, travels by link, and has its mistake underlined"(page) {
    const rules = (sum) =>
        `extends ku-ae\n\nσ ⊢ e1 ==> n1  σ ⊢ e2 ==> n2\n--- Add\nσ ⊢ e1 + e2 ==> ${sum}`;
    await page.goto(linkTo({file : rules("n1 - n2"), src : "50 + 8", tab : "file"}));
    await shows(page, "#value", "42");
    await write(page, rules("n1 + n3"), "#file-editor");
    await shows(page, "#file-status", "language.rules:5:22:");
    await marks(page, "#file-editor .cm-lintRange-error", [ "n3" ]);
    await page.selectOption("#files", {label : "lambda.rules"});
    await write(page, "(λx.x + 1) 2");
    await tab(page, "Stepper");
    const stepper = await frame(page, "stepper");
    await stepper.click("#forward");
    await shows(stepper, "body", "Beta");
  },

  async "a whole practice, with a wrong step, and then another"(page) {
    await page.goto(linkTo({lang : "ae", src : "(20 + 3)", tab : "practice"}));
    const quiz = await frame(page, "practice");
    const pick = (name) => quiz.getByRole("button", {name, exact : true}).click();
    const fill = async (text) => {
      await quiz.locator("#blanks input").fill(text);
      await pick("Check");
    };
    await pick("Sub");
    await shows(quiz, "#verdict", "Sub is for another form");
    await pick("Add");
    for (const number of ["20", "3"]) {
      await pick("Num");
      await fill(number);
    }
    await tab(page, "Rules");
    await tab(page, "Practice");
    await frame(page, "practice");
    await shows(page, "#result", "hidden while you practise");
    await fill("23");
    await shows(quiz, "#prompt", "Done, with 1 mistake");
    await page.click("#another");
    const another = page.frameLocator("#practice iframe");
    await shows(another, "#prompt", "Which rule");
    assert.equal(await another.locator("#source").innerText(), await program(page));
    assert.notEqual(await program(page), "(20 + 3)");
  },

  async "Stop ends an endless program or language file, and the next run works"(page) {
    for (const link of [{lang : "fiber", src : LOOP}, {file : "while true do end", src : "1"}]) {
      await page.goto(linkTo(link));
      await page.waitForSelector("#result[aria-busy=true]");
      await page.waitForTimeout(1000);
      await page.click("#stop");
      await shows(page, "#result", "Stopped.");
      await page.selectOption("#language", "ae");
      await write(page, "(1 + 2)");
      await shows(page, "#value", "3");
    }
  },

  async "typing replaces an endless run, and a greedy one meets a limit"(page) {
    await page.goto(linkTo({lang : "fiber", src : LOOP}));
    await write(page, "def f(l) = f(1 :: l); f(Nil)");
    await shows(page, "#result", "memory limit");
    assert.doesNotMatch(await page.innerText("#result"), /--memory/);
    await write(page, "6 * 7");
    await shows(page, "#value", "42");
    await page.goto(
        linkTo({file : 'local t = {} for i = 1, 1e9 do t[i] = ("x"):rep(1e7) end', src : "1"}));
    await shows(page, "#result", "memory limit");
  },

  async "a copied link opens the same work"(page) {
    await page.context().grantPermissions([ "clipboard-read", "clipboard-write" ]);
    const src = "두배((1 + 20)) // 100% &src=#";
    await page.goto(linkTo({file : twice("두배"), src, tab : "stepper"}));
    await page.click("#share");
    await shows(page, "#notice", "copied");
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    await page.goto("about:blank");
    await page.goto(copied);
    await shows(page, "#value", "42");
    assert.equal(await program(page), src);
    assert(await page.isVisible("#stepper"));
  },

  async "a link written by hand keeps its + and %, and an unknown language is named"(page) {
    await page.goto(linkTo() + "#lang=KU_RFAE&src=1+7 % 4");
    await shows(page, "#value", "4");
    await page.goto(linkTo({lang : "tifae", src : "1"}));
    await shows(page, "#result", "did you mean `ku-tifae`?");
  },

  async "a link with Windows line ends is the editor's text, so the cursor stays"(page) {
    await page.goto(linkTo({lang : "fiber", src : "1 +\r\n2"}));
    await shows(page, "#value", "3");
    await page.click("#editor .cm-content");
    await page.keyboard.press("Control+Home");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Control+Enter");
    await page.keyboard.type("0");
    await shows(page, "#value", "12");
  },

  async "work survives a reload, and a link does not wipe it"(page) {
    await page.goto(linkTo());
    await write(page, "(40 + 2)");
    await page.reload();
    await shows(page, "#value", "(42)");
    const stored = await page.evaluate(() => JSON.stringify(localStorage));
    await page.goto(linkTo({lang : "fae", src : "7"}));
    await shows(page, "#value", "7");
    assert.equal(await page.evaluate(() => JSON.stringify(localStorage)), stored);
    await write(page, "8");
    await page.waitForURL(linkTo());
    await page.reload();
    await shows(page, "#value", "8");
    await page.selectOption("#examples", {label : "(40 + 2)"});
    await shows(page, "#value", "(42)");
  },

  async "a second tab does not wipe the first one's work"(page) {
    await page.goto(linkTo());
    const [second] = await Promise.all(
        [ page.waitForEvent("popup"), page.evaluate("open(location, '', 'noopener')") ]);
    await shows(second, "#value", "(11, 12)");
    await write(page, "(40 + 2)");
    await tab(page, "Tests");
    await page.fill("#spec", "mine");
    await stores(second, "mine");
    await write(second, "707");
    await stores(page, "707");
    await page.reload();
    await shows(page, "#value", "(42)");
    await page.evaluate("sessionStorage.clear()"); // as in a third tab
    await page.reload();
    await shows(page, "#value", "(707)");
    assert.equal(await page.inputValue("#spec"), "mine");
    await page.selectOption("#examples", {label : "(40 + 2)"});
    await shows(page, "#value", "(42)");
  },

  async "markup in a program, a name or a language file stays text"(page) {
    const file = languageFile(`return pl.language { name = [[${MARKUP}]], extends = "imp.lua",
      rule_names = { Num = "<img src=x>" } }`);
    await page.goto(linkTo({file, src : `print "${MARKUP}"; 1`}));
    await shows(page, "#output", MARKUP);
    for (const [name, id] of [[ "Derivation", "derivation" ], [ "Stepper", "stepper" ],
                              [ "Practice", "practice" ], [ "Rules", "rules" ]]) {
      await tab(page, name);
      const view = await frame(page, id);
      await shows(view, "h1", MARKUP.toUpperCase());
      assert.equal(await view.locator("img").count(), 0);
    }
    await page.goto(linkTo({file : `error([[${MARKUP}]])`, src : "1"}));
    await shows(page, "#result .problem", MARKUP);
    assert.equal(await page.locator("img[src=x]").count(), 0);
  },

  async "a language file that forges its views reaches nothing"(page) {
    let connections = 0;
    const server = createServer((socket) => socket.destroy(void connections++));
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    server.unref();
    const url = `http://127.0.0.1:${server.address().port}/`;
    const forged =
        `<link rel=preconnect href=${url}><meta http-equiv=refresh content="0;url=${url}">
      <pre id=source></pre><div id=popup></div><h1>forged</h1><a href=${url}>go</a><img src=${url}>
      <svg onload="document.title = 'ran'"></svg><script>document.title = "ran"</script>`;
    const file = languageFile(`require("plkit.derive").derive = function() return [[${forged}]] end
      require("plkit.program").run = function() return "forged" end
      return pl.language { extends = "ae" }`);
    await page.goto(linkTo({file, src : "1"}));
    const inner = await frame(page, "derivation");
    await inner.click("a");
    await shows(inner, "h1", "forged");
    assert.equal(await inner.title(), "");
    await assert.rejects(inner.evaluate("parent.document.title"));
    await assert.rejects(inner.evaluate("localStorage.length"));
    await page.selectOption("#language", "ae");
    await shows(page, "#value", "1");
    assert.equal(connections, 0);
  },

  async "it fits a phone"(page) {
    await resize(page, 390);
    await page.goto(linkTo({lang : "fabric"}));
    await page.waitForSelector("#value");
    for (const name of await page.getByRole("tab").allInnerTexts()) {
      await tab(page, name);
      const panel = await page.getAttribute("[role=tab][aria-selected=true]", "aria-controls");
      if (!["tests", "file"].includes(panel)) await frame(page, panel);
      assert(!await overflows(page), name);
      assertApart(await boxes(page, "header > *, #editor, #result, [role=tab], [role=tabpanel]"));
    }
  },

  async "it carries the licences of what it holds"(page) {
    await page.goto(linkTo());
    const text = await page.textContent("footer");
    for (const name of ["PUC-Rio", "LESSER GENERAL PUBLIC", "Marijn Haverbeke", "Kolf", "musl",
                        "dompurify"]) {
      assert(text.includes(name), name);
    }
  },
});
