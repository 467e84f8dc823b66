// What the checks in headless Chromium share.
//
// A page redraws on its own, between any two calls. So a check finds and reads an element in one
// `evaluate`, which `$eval` and a locator's `evaluate` do not, and it expects what comes late with
// `eventually`.

const assert = require("node:assert/strict");
const {execSync} = require("node:child_process");
const {setTimeout : sleep} = require("node:timers/promises");
const {pathToFileURL} = require("node:url");
const {chromium} = require("playwright-core");
/* global document, getComputedStyle, innerWidth, requestAnimationFrame */

const [PATIENCE_MS, PAUSE_MS] = [ 30000, 50 ];

const launch = () => chromium.launch({
  executablePath : process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
  args : [ "--disable-background-networking", "--disable-component-update", "--disable-quic" ],
});

/** The address of the playground, which the command line names, with a link's fields. */
function linkTo(fields = {}) {
  const pairs = Object.entries(fields).map(([ key, text ]) => `${key}=${encodeURIComponent(text)}`);
  return pathToFileURL(process.argv[2]) + (pairs.length > 0 ? "#" + pairs.join("&") : "");
}

/** Tries assertions until they hold, and fails as they do if they never will. */
async function eventually(assertions) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await assertions();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(PAUSE_MS);
  }
}

/** Waits for a frame to be drawn, and for a second one, so that the first's observers have run. */
const drawn = (page) => page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function resize(page, width) {
  await page.setViewportSize({width, height : 800});
  await drawn(page);
}

/** A computed style of the first match. */
const style = (page, selector, name) => page.evaluate(
    (it) => getComputedStyle(document.querySelector(it.selector))[it.name], {selector, name});

const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

/** The places of all matches, as [left, top, right, bottom]. */
const boxes = (page, selector) => page.evaluate((css) => {
  const all = [...document.querySelectorAll(css) ].map((it) => it.getBoundingClientRect());
  return all.map(({left, top, right, bottom}) => [left, top, right, bottom]);
}, selector);

function assertApart(all) {
  const meet = (a, b) => a[0] < b[2] - 1 && b[0] < a[2] - 1 && a[1] < b[3] - 1 && b[1] < a[3] - 1;
  all.forEach((a, i) => assert(!all.slice(0, i).some((b) => meet(a, b)), `overlap at ${a}`));
}

/** Runs each check on a page of its own, which must neither throw nor fetch. ONLY picks by name. */
async function runChecks(checks) {
  const chosen = Object.entries(checks).filter(([ name ]) => name.includes(process.env.ONLY ?? ""));
  assert(chosen.length > 0, "no check has that in its name");
  const browser = await launch();
  let failed = 0;
  for (const [name, check] of chosen) {
    const page = await browser.newPage({hasTouch : true});
    const problems = [];
    page.on("pageerror", (error) => problems.push(error));
    page.on("request", (request) => {
      const isOwn = request.url().startsWith(linkTo()) || /^(blob|data):/.test(request.url());
      if (!isOwn) problems.push("it fetched " + request.url());
    });
    await check(page).catch((error) => problems.push(error));
    if (problems.length > 0) {
      console.log("FAILED:", name, problems);
      failed++;
    }
    await page.close();
  }
  await browser.close();
  console.log(`${chosen.length - failed} passed, ${failed} failed`);
  process.exitCode = failed === 0 ? 0 : 1;
}

module.exports = {
  assertApart,
  boxes,
  drawn,
  eventually,
  launch,
  linkTo,
  overflows,
  resize,
  runChecks,
  style
};
