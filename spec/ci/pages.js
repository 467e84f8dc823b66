// Drives the HTML pages in headless Chromium: node pages.js PLKIT

const assert = require("node:assert/strict");
const {execFileSync, execSync} = require("node:child_process");
const {chromium} = require("playwright-core");

const RECORD = "{ r => { { r.a_b = Box(5) }; r.a_b.get } }({ a_b = 1 })";
const HOSTILE = " // </script><script>document.title = 'run'</script><img src=x>";

async function open(page, command, lang, src, ...more) {
  const words = [ command, "-l", lang, "-e", src, "--format", "html", ...more ];
  await page.setContent(execFileSync(process.argv[2], words, {encoding : "utf8", maxBuffer : 1e8}));
}

const lit = async (page) => (await page.locator("#source .lit").allTextContents()).join("");
const judgement = (page, text) => page.locator(".conclusion", {hasText : text});

const checks = {
  async "a proof tree has rule bars, with premises above their conclusion"(page) {
    await open(page, "derive", "ae", "(1 + 2)");
    const [premise, conclusion] = [ judgement(page, "⊢ 2 ⇒ 2"), judgement(page, "⇒ 3") ];
    assert((await premise.boundingBox()).y < (await conclusion.boundingBox()).y);
    assert.equal(await conclusion.evaluate((bar) => getComputedStyle(bar).borderTopStyle), "solid");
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
    for (let i = 0; i < 30 && !/by Set/.test(await page.innerText("#summary")); i++) {
      await page.keyboard.press("ArrowRight");
    }
    assert.match(await page.innerText("#env .record"), /a_b\s+a₁/);
    assert.match(await page.innerText("#store .changed"), /a₁\s+a₂/);
    assert.equal(await page.locator("#arrows path").count(), 2);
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
    assert.equal(await page.locator(".conclusion").count(), 10000);
    assert.match(await page.innerText(".remark >> nth=0"), /^Cut after 10000/);
  },
};

async function main() {
  const browser = await chromium.launch({
    executablePath : process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
    args : [ "--disable-background-networking", "--disable-component-update", "--disable-quic" ],
  });
  let failed = 0;
  for (const [name, check] of Object.entries(checks)) {
    const page = await browser.newPage();
    const problems = [];
    page.on("pageerror", (error) => problems.push(error));
    page.on("request", (request) => problems.push("it fetched " + request.url()));
    await check(page).catch((error) => problems.push(error));
    if (problems.length > 0) console.log("FAILED:", name, problems), failed++;
    await page.close();
  }
  await browser.close();
  console.log(`${Object.keys(checks).length - failed} passed, ${failed} failed`);
  process.exitCode = failed === 0 ? 0 : 1;
}

main();
