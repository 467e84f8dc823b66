// Drives the HTML pages in headless Chromium: node pages.js PLKIT

const assert = require("node:assert/strict");
const {execFileSync} = require("node:child_process");
const {assertApart, boxes, drawn, overflows, resize, runChecks, style} = require("./browser.js");
/* global document */

const WIDTHS = [ 390, 640, 1280 ];
const FACTORIAL = "def f(n) = if (n == 0) 1 else n * f(n - 1); f(3)";
const RECORD = "{ r => { { r.a_b = Box(5) }; r.a_b.get } }({ a_b = 1 })";
const HOSTILE = " // </script><script>document.title = 'run'</script><img src=x>";

async function open(page, command, lang, src, ...more) {
  const words = [ command, "-l", lang, "-e", src, "--format", "html", ...more ];
  await page.setContent(execFileSync(process.argv[2], words, {encoding : "utf8", maxBuffer : 1e8}));
  await drawn(page);
}

const lit = async (page) => (await page.locator("#source .lit").allTextContents()).join("");
const judgement = (page, text) => page.locator("main .conclusion", {hasText : text});

const popup = async (page) => await page.isVisible("#popup") ? page.innerText("#popup") : null;

/** Where each judgement stands in the first part of a proof. */
async function shape(page) {
  const [[ x, y ]] = await boxes(page, ".part > .inference");
  const all = await boxes(page, ".part:first-child .conclusion");
  return all.map(([ left, top ]) => [Math.round(left - x), Math.round(top - y)]);
}

/** How many of the stepper's arrows miss their cell, or cross one on their way. */
const strayArrows = (page) => page.evaluate(() => {
  const paths = [...document.querySelectorAll("#arrows path") ];
  const frame = document.querySelector("main").getBoundingClientRect();
  const pointers = [...document.querySelectorAll(".pointer") ];
  const cells = [...document.querySelectorAll(".cell") ];
  const holds = (element, point, slack) => {
    const box = element.getBoundingClientRect();
    const [x, y] = [ point.x + frame.x, point.y + frame.y ];
    return x > box.left - slack && x < box.right + slack && y > box.top && y < box.bottom;
  };
  const isStray = (path, i) => {
    const row = document.getElementById("address-" + pointers[i].dataset.to);
    const points =
        Array.from({length : 51}, (_, n) => path.getPointAtLength(path.getTotalLength() * n / 50));
    const others = cells.filter((cell) => !cell.contains(pointers[i]));
    return !holds(pointers[i], points[0], 0) ||
           ![...row.children].some((it) => holds(it, points[50], 3)) ||
           points.some((point) =>
                           point.x > frame.width || others.some((it) => holds(it, point, 0)));
  };
  return paths.filter(isStray).length;
});

async function stepTo(page, summary) {
  for (let i = 0; i < 60 && !summary.test(await page.innerText("#summary")); i++) {
    await page.keyboard.press("ArrowRight");
  }
  assert.match(await page.innerText("#summary"), summary);
}

async function tabTo(page, selector) {
  for (let i = 0; i < 60 && await page.locator(`${selector}:focus`).count() === 0; i++) {
    await page.keyboard.press("Tab");
  }
  assert.equal(await style(page, `${selector}:focus`, "outlineStyle"), "solid");
}

const checks = {
  async "a proof tree has rule bars, with premises above their conclusion"(page) {
    await open(page, "derive", "ae", "(1 + 2)");
    const [premise, conclusion] = [ judgement(page, "⊢ 2 ⇒ 2"), judgement(page, "⇒ 3") ];
    assert((await premise.boundingBox()).y < (await conclusion.boundingBox()).y);
    assert.equal(await style(page, ".part > .inference > .conclusion", "borderTopStyle"), "solid");
  },

  async "the judgement under the pointer lights up its source"(page) {
    await open(page, "derive", "vae", "/* 한글 */ { val x = (1 + 2) /* three */ ; x }");
    await judgement(page, "⊢ (1 + 2) ⇒").hover();
    assert.equal(await lit(page), "(1 + 2)");
    await judgement(page, "⊢ x ⇒").hover();
    assert.equal(await lit(page), "x");
  },

  async "subtrees fold and unfold, by mouse and by keyboard"(page) {
    await open(page, "derive", "ae", "((1 + 2) + 4)", "--depth", "2");
    const [leaf, sum] = [ judgement(page, "⊢ 2 ⇒ 2"), judgement(page, "⇒ 3") ];
    assert(!await leaf.isVisible());
    await sum.click();
    assert(await leaf.isVisible());
    await sum.press("Enter");
    assert(!await leaf.isVisible());
  },

  async "the stepper goes forward and back by keyboard"(page) {
    await open(page, "step", "ae", "(1 + 2)");
    const after = async (key) => {
      await page.keyboard.press(key);
      return [ await page.textContent("#count"), await lit(page) ];
    };
    assert.deepEqual(await after("ArrowLeft"), [ "Step 1 of 4", "(1 + 2)" ]);
    assert.deepEqual(await after("ArrowRight"), [ "Step 2 of 4", "1" ]);
    assert.deepEqual(await after("End"), [ "Step 4 of 4", "(1 + 2)" ]);
    assert.deepEqual(await after("ArrowLeft"), [ "Step 3 of 4", "2" ]);
    assert.equal(await page.innerText("#pending"), "(1 + □)");
  },

  async "the stepper draws records and boxes with arrows, and marks changes"(page) {
    await open(page, "step", "srbfae", RECORD);
    await stepTo(page, /by Set/);
    assert.match(await page.innerText("#env .record"), /a_b\s+a₁/);
    assert.match(await page.innerText("#store .changed"), /a₁\s+a₂/);
    assert.equal(await page.locator("#arrows path").count(), 2);
  },

  async "a proof has one shape at every width, with its root in sight"(page) {
    const shapes = [];
    for (const width of WIDTHS) {
      await resize(page, width);
      await open(page, "derive", "bfae", "{ b => b.get }(Box(7))");
      shapes.push(await shape(page));
      assertApart(await boxes(page, "main .conclusion, main .conditions, main .rule"));
      const siblings = await boxes(page, ".part:first-child > .inference > .above > :not(.dots)");
      assert.deepEqual(siblings.map((box) => box[3]), Array(3).fill(siblings[0][3]));
      const [root] = await boxes(page, ".part > .inference > .conclusion > span");
      assert(root[0] >= 0 && root[0] < width / 2 && !await overflows(page));
    }
    assert.deepEqual(shapes, WIDTHS.map(() => shapes[0]));
  },

  async "the stepper's panels never overlap, and its arrows stay right"(page) {
    await open(page, "step", "srbfae", RECORD);
    for (const width of WIDTHS) {
      await resize(page, width);
      await page.keyboard.press("Home");
      for (let left = Number(await page.getAttribute("#slider", "max")); left > 0; left--) {
        assertApart(await boxes(page, "nav > *, #summary, h2, .key, .cell, #pending .row"));
        assert.deepEqual([ await strayArrows(page), await overflows(page) ], [ 0, false ]);
        await page.keyboard.press("ArrowRight");
      }
      const [[ env ], [ store ]] = [ await boxes(page, "#env"), await boxes(page, "#store") ];
      assert.equal(env[0] === store[0], width < 1280);
    }
  },

  async "pages are dark for a reader who wants that, but not on paper"(page) {
    await open(page, "step", "srbfae", RECORD);
    await stepTo(page, /by Set/);
    const colours = () => Promise.all([
      [ "body", "backgroundColor" ],
      [ "body", "color" ],
      [ ".lit", "backgroundColor" ],
      [ ".record", "backgroundColor" ],
      [ "#arrows path", "stroke" ],
      [ "#tip path", "fill" ],
    ].map(([ selector, name ]) => style(page, selector, name)));
    const light = await colours();
    await page.emulateMedia({colorScheme : "dark"});
    (await colours()).forEach((colour, i) => assert.notEqual(colour, light[i]));
    await page.emulateMedia({media : "print"});
    assert.deepEqual(await colours(), light);
  },

  async "a wide proof shrinks to the paper"(page) {
    await open(page, "derive", "fiber", FACTORIAL);
    await page.pdf();
    await resize(page, 700);
    await page.emulateMedia({media : "print"});
    for (const box of await boxes(page, ".part > *")) assert(box[0] >= 0 && box[2] <= 700);
    assert(!await page.isVisible(".hint"));
  },

  async "a name shows its definition, and those that it mentions"(page) {
    await resize(page, 390);
    await open(page, "derive", "vae", "{ val x = 1; { val y = 2; y } }");
    await page.locator("main var", {hasText : "σ₂"}).first().hover();
    assert.equal(await popup(page), "σ₂ = σ₁[y ↦ 2]\nσ₁ = [x ↦ 1]");
    const [box] = await boxes(page, "#popup");
    assert(box[0] >= 0 && box[2] <= 390);
    await page.hover("h1");
    assert.equal(await popup(page), null);
  },

  async "a rule's name shows the rule"(page) {
    await open(page, "derive", "ae", "(1 + 2)");
    await page.locator("main .rule", {hasText : "Add"}).hover();
    assert.equal(await page.innerText("#popup .rule"), "Add");
  },

  async "the keyboard reaches names, and Escape closes their pop-up"(page) {
    await open(page, "derive", "ku-tfae", "(x: Number) => x", "--types");
    await tabTo(page, ".conclusion");
    await tabTo(page, "var");
    assert.equal(await popup(page), "Γ₁ = [x : Number]");
    await page.keyboard.press("Escape");
    assert.equal(await popup(page), null);
  },

  async "the stepper defines a continuation, and its buttons keep the focus"(page) {
    await open(page, "step", "xfiber", "1 + (vcc k; 2 + k(3))");
    await stepTo(page, /jumps/);
    await tabTo(page, "#env var");
    assert.equal(await popup(page), "κ₁ = 1 + □");
    await page.focus("#forward");
    await page.keyboard.press("End");
    await tabTo(page, "#forward");
    assert.equal(await popup(page), null);
  },

  async "a touch on a name shows its definition, and folds nothing"(page) {
    await open(page, "derive", "vae", "{ val x = 1; (x + 2) }");
    await judgement(page, "⊢ (x + 2) ⇒").locator("var").tap();
    assert.equal(await popup(page), "σ₁ = [x ↦ 1]");
    assert.equal(await page.locator(".folded").count(), 0);
    await page.tap("h1");
    assert.equal(await popup(page), null);
  },

  async "names and comments stay text"(page) {
    for (const command of ["derive", "step"]) {
      await open(page, command, "srbfae", RECORD + HOSTILE);
      assert.equal(await page.textContent("#source"), RECORD + HOSTILE);
      assert.match(await page.title(), /^SRBFAE/);
      assert.equal(await page.locator("img").count(), 0);
    }
  },

  async "a tree at the size limit loads whole"(page) {
    await open(page, "derive", "fae", "{ x => x(x) }({ x => x(x) })");
    assert.equal(await page.locator("main .conclusion").count(), 10000);
    assert.match(await page.innerText(".remark >> nth=0"), /^Cut after 10000/);
  },
};

runChecks(checks);
