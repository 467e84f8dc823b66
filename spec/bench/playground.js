// Times the playground in headless Chromium against the command: node playground.js PAGE PLKIT

const {execFileSync} = require("node:child_process");
const {readdirSync, readFileSync} = require("node:fs");
const path = require("node:path");
const {launch, linkTo} = require("../ci/browser.js");
/* global document, MutationObserver, window */

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const [MOST_MS_TO_OPEN, MOST_RATIO] = [ 1000, 5 ];
const PROGRAMS = path.join(__dirname, "programs");

const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Runs in the page before its own script, and notes when each answer comes. */
function watch() {
  window.nextAnswer = () => new Promise((resolve) => {
    const old = document.getElementById("value");
    new MutationObserver((_, observer) => {
      const value = document.getElementById("value");
      if (!value || value === old) return;
      observer.disconnect();
      resolve({at : performance.now(), value : value.textContent});
    }).observe(document, {subtree : true, childList : true});
  });
  window.firstAnswer = window.nextAnswer();
}

/** Opens the page with nothing cached, and then perhaps follows a link to a program. */
async function visit(browser, link) {
  const page = await browser.newPage();
  await page.addInitScript(watch);
  await page.waitForTimeout(500); // for the browser to finish making the tab
  await page.goto(linkTo(link && {lang : link.lang, src : "1", tab : "file"}));
  let {at : ms, value} = await page.evaluate(() => window.firstAnswer);
  if (link) {
    ({ms, value} = await page.evaluate(async (address) => {
      const [start, answered] = [ performance.now(), window.nextAnswer() ];
      window.location = address;
      const {at, value} = await answered;
      return {ms : at - start, value};
    }, linkTo({...link, tab : "file"})));
  }
  await page.close();
  return {ms, value};
}

async function main() {
  const browser = await launch();
  const opens = [];
  for (let i = 0; i < ROUNDS; i++) opens.push((await visit(browser)).ms);
  console.log(`The first answer comes ${median(opens).toFixed(0)} ms after opening.\n`);
  let missed = median(opens) > MOST_MS_TO_OPEN;

  console.log("| program | command | playground | ratio |\n|---|--:|--:|--:|");
  for (const name of readdirSync(PROGRAMS).filter((it) => !it.endsWith(".lua"))) {
    const file = path.join(PROGRAMS, name);
    const [native, web] = [ [], [] ];
    for (let i = 0; i < ROUNDS; i++) {
      const start = performance.now();
      const expected = execFileSync(process.argv[3], [ "run", file ], {encoding : "utf8"});
      native.push(performance.now() - start);
      const {ms, value} = await visit(
          browser, {lang : path.extname(name).slice(1), src : readFileSync(file, "utf8")});
      if (value !== expected.trim()) throw new Error(`${name} gives ${value}`);
      web.push(ms);
    }
    const ratio = median(web.map((ms, i) => ms / native[i]));
    missed ||= ratio > MOST_RATIO;
    console.log(`| ${name} | ${median(native).toFixed(0)} ms | ${median(web).toFixed(0)} ms | ${
        ratio.toFixed(1)}× |`);
  }
  await browser.close();
  if (missed) console.log("A target is missed.");
  process.exitCode = missed ? 1 : 0;
}

main();
