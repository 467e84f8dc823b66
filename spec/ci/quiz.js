// Does the exercises of `plkit derive --format quiz` in headless Chromium: node quiz.js PLKIT

const assert = require("node:assert/strict");
const {execFileSync} = require("node:child_process");
const {overflows, resize, runChecks} = require("./browser.js");

async function open(page, lang, src, ...more) {
  const words = [ "derive", "-l", lang, "-e", src, "--format", "quiz", ...more ];
  const options = {encoding : "utf8", stdio : [ "ignore", "pipe", "ignore" ]};
  try {
    await page.setContent(execFileSync(process.argv[2], words, options));
  } catch (failed) {
    await page.setContent(failed.stdout); // the program has no value
  }
}

/**
 * Gives each answer in turn, and returns the last verdict. A rule is a button, a list picks names.
 */
async function answer(page, ...answers) {
  for (const given of answers) {
    if (await page.isVisible("#rules")) {
      await page.locator("#rules").getByRole("button", {name : given, exact : true}).click();
    } else if (given === null) {
      await page.click("#none");
    } else if (Array.isArray(given)) {
      for (const [i, name] of given.entries())
        await page.locator("#blanks select").nth(i).selectOption(name);
      await page.click("#check");
    } else {
      await page.fill("#blanks input", given);
      await page.keyboard.press("Enter");
    }
  }
  return page.innerText("#verdict");
}

async function skip(page, count) {
  for (let i = 0; i < count; i++) await page.click("#reveal");
}

const FLAWLESS = "Done, with no mistakes and no steps shown.";

runChecks({
  async "a wrong step is explained, and gives no answer away"(page) {
    await resize(page, 390);
    await open(page, "vae", "{ val x = (30 + 4); (x - 7) }");
    assert.match(await answer(page, "Add"), /^Add is for another form/);
    assert.match(await page.innerText("#rule"), /v₁ \+ v₂/);
    assert.equal(await answer(page, "Val", "Add", "Num", "30", "Num", "4"), "Right.");
    assert.match(await answer(page, "30"), /value of the premise about 30/);
    assert.match(await answer(page, "true"), /not a boolean/);
    assert.match(await answer(page, "35"), /^Add does not give that/);
    assert.match(await answer(page, null), /^It has a value/);
    assert.doesNotMatch(await page.innerText("body"), /34|27|σ₁/);
    await answer(page, " 34 ", "Sub");
    assert.equal(await page.innerText(".legend"), "σ₁ = [x ↦ 34]");
    await answer(page, "Id", "34", "Num", "7", "27");
    await skip(page, 1);
    assert.equal(await page.innerText("#prompt"), "Done, with 5 mistakes and 1 step shown.");
    assert.match(await page.innerText("#goal"), /⇒ 27$/);
    assert(!await overflows(page));
    await page.click("#again");
    assert.doesNotMatch(await page.innerText("body"), /34|27|σ₁/);
  },

  async "a closure's environment is picked, and a shadowed value is noticed"(page) {
    await open(page, "ku-fae", "(x => x + (x => x)(2))(1)");
    await answer(page, "App", "Fun", [ "∅" ], "Num", "1", "Add", "Id", "1", "App", "Fun");
    assert.match(await answer(page, [ "∅" ]), /which environment Fun gives/);
    assert.equal(await answer(page, [ "σ₁" ], "Num", "2", "Id", "1"),
                 "That was its value under σ₁, but this is under σ₂.");
  },

  async "a new address is told from an old one"(page) {
    await open(page, "bfae", "Box(Box(1))");
    await answer(page, "NewBox", "NewBox", "Num", "1", [ "a new one" ]);
    assert.match(await answer(page, [ "a₁" ]), /which address/);
    assert.equal(await answer(page, [ "a new one" ]), "Right.");
  },

  async "the other rule of a form is told from a rule of another form"(page) {
    await open(page, "fiber", "if (true) 1 else 2");
    assert.match(await answer(page, "If-False"), /is for this form, but does not apply/);
  },

  async "a type may be written with any brackets that mean the same"(page) {
    await open(page, "ku-tfae", "(f: Number => Number) => f", "--types");
    await skip(page, 2);
    assert.equal(await answer(page, "((Number) -> Number)"), "Right.");
    assert.match(await answer(page, "Number => Number => Number => Number"),
                 /their order, brackets or other marks/);
    assert.match(await answer(page, "(Number => Number"), /not closed/);
    assert.equal(await answer(page, "(Number => Number) => Number => Number"), "Right.");
  },

  async "a bound type variable may have any name, and its scope needs no brackets"(page) {
    await open(page, "ku-ptfae", "forall[T] forall[U] (x: T) => x", "--types");
    await skip(page, 6);
    assert.notEqual(await answer(page, "[T] T => T"), "Right.");
    assert.equal(await answer(page, "[V] T => T"), "Right.");
    assert.notEqual(await answer(page, "[A][B] B => B"), "Right.");
    assert.equal(await answer(page, "[A] ([B] (A => A))"), "Right.");
  },

  async "the numbers beside a closure are asked for, and a slip of notation is called one"(page) {
    await open(page, "fiber", "(-3, true, x => 1)");
    await answer(page, "Tuple", "Neg", "Num", "3", "- 3", "True");
    assert.equal(await answer(page, "True"), "Mind the capital letters.");
    await answer(page, "true", "Fun", [ "∅" ]);
    await page.locator("#blanks input").first().fill("3");
    await page.locator("#blanks input").last().fill("true");
    assert.match(await answer(page, [ "∅" ]), /marked blank is wrong/);
    await page.locator("#blanks input").first().fill("-3");
    assert.equal(await answer(page, [ "∅" ]), "Right.");
  },

  async "either rule will do for an `if` that gets stuck"(page) {
    await open(page, "ku-rfae", "if (1) 2 else 3");
    await answer(page, "If_F", "Num", "1", null);
    assert.equal(await page.innerText("#prompt"), FLAWLESS);
  },

  async "a program that gets stuck ends where it does"(page) {
    await open(page, "vae", "(1 + y)");
    await answer(page, "Add", "Num", "1", "Id", null);
    assert.equal(await page.innerText("#prompt"), FLAWLESS);
    assert.match(await page.innerText(".reason"), /free identifier: y/);
  },

  async "every language's example can be done to its end"(page) {
    const plkit = (...words) => execFileSync(process.argv[2], words, {encoding : "utf8"});
    for (const lang of plkit("languages").trim().split("\n")) {
      const cases =
          plkit("gen", lang, "--count", "40").trim().split("\n").map((line) => JSON.parse(line));
      const {src, type} = cases.findLast((it) => it.value && it.src.length < 60);
      for (const more of type ? [ [], [ "--types" ] ] : [ [] ]) {
        await open(page, lang, src, ...more);
        await page.$eval("#panel", solve);
        assert.equal(await page.innerText("#prompt"), FLAWLESS, `${lang}: ${src}`);
      }
    }
  },

  async "markup in a program stays text"(page) {
    const src = 'print "</script><img src=x>\\"\'"';
    await open(page, "examples/languages/imp.lua", src);
    await page.$eval("#panel", solve);
    assert.equal(await page.innerText("#prompt"), FLAWLESS);
    assert.equal(await page.textContent("#source"), src);
    assert.equal(await page.locator("img").count(), 0);
  },
});

/** Runs in the page, and answers every question as its hidden tree does. */
function solve(panel) {
  for (let left = 500; left > 0 && !panel.querySelector("#reveal").hidden; left--) {
    const current = panel.ownerDocument.querySelector(".current");
    const rule = current.querySelector(":scope > .rule").textContent;
    for (const field of panel.querySelectorAll("#blanks :is(input, select)")) {
      field.value = field.dataset.answer ?? field.dataset.answers.split("\n")[0];
    }
    const buttons = [...panel.querySelectorAll("#rules:not([hidden]) button") ];
    const fallback = panel.querySelector("fails" in current.dataset ? "#none" : "#check");
    (buttons.find((button) => button.textContent === rule) ?? fallback).click();
  }
}
