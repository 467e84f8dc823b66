// What the checks in headless Chromium share.

const assert = require("node:assert/strict");
const {execSync} = require("node:child_process");
const {pathToFileURL} = require("node:url");
const {chromium} = require("playwright-core");
/* global document, innerWidth */

const launch = () => chromium.launch({
  executablePath : process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
  args : [ "--disable-background-networking", "--disable-component-update", "--disable-quic" ],
});

/** The address of the playground, which the command line names, with a link's fields. */
function linkTo(fields = {}) {
  const pairs = Object.entries(fields).map(([ key, text ]) => `${key}=${encodeURIComponent(text)}`);
  return pathToFileURL(process.argv[2]) + (pairs.length > 0 ? "#" + pairs.join("&") : "");
}

const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

/** The places of all matches, as [left, top, right, bottom]. */
const boxes = (page, selector) => page.$$eval(selector, (all) => all.map((it) => {
  const {left, top, right, bottom} = it.getBoundingClientRect();
  return [ left, top, right, bottom ];
}));

function assertApart(all) {
  const meet = (a, b) => a[0] < b[2] - 1 && b[0] < a[2] - 1 && a[1] < b[3] - 1 && b[1] < a[3] - 1;
  all.forEach((a, i) => assert(!all.slice(0, i).some((b) => meet(a, b)), `overlap at ${a}`));
}

/** Runs each check on a page of its own, which must neither throw nor fetch. ONLY picks by name. */
async function runChecks(checks) {
  const browser = await launch();
  const chosen = Object.entries(checks).filter(([ name ]) => name.includes(process.env.ONLY ?? ""));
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
  launch,
  linkTo,
  overflows,
  runChecks
};
