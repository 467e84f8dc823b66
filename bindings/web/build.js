// Usage: node build.js BUILD DKJSON PAGE
// Puts the page, its scripts, the WebAssembly module and the licences into the one file PAGE.

const {createHash} = require("node:crypto");
const esbuild = require("esbuild");
const fs = require("node:fs");
const path = require("node:path");
const {gzipSync} = require("node:zlib");
const licences = require("./licences.js");

const MOST_BYTES = 3e6;
const VIEWS = "lua/plkit/derive/html";
const [build, dkjson, target] = process.argv.slice(2);

/** @param {string[]} parts of a path */
const read = (...parts) => fs.readFileSync(path.join(...parts), "utf8");

/** @param {string} text */
const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** @param {string} script @returns {string} how a Content Security Policy names it */
const hash = (script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`;

/**
 * @param {Record<string, unknown>} exports of the module plkit:bundled
 * @returns {Promise<{script: string, inputs: string[]}>}
 */
async function bundle(exports) {
  const result = await esbuild.build({
    entryPoints : [ path.join(__dirname, "page/main.js") ],
    nodePaths : [ path.join(build, "node_modules") ],
    bundle : true,
    minify : true,
    metafile : true,
    write : false,
    legalComments : "none",
    plugins : [ {
      name : "plkit",
      setup(hooks) {
        const filter = /^plkit:bundled$/;
        const namespace = "plkit";
        const contents = JSON.stringify(exports);
        hooks.onResolve({filter}, ({path}) => ({path, namespace}));
        hooks.onLoad({filter, namespace}, () => ({contents, loader : "json"}));
      },
    } ],
  });
  // esbuild escapes </script, but after <!-- even the real end tag might not end the script.
  const script = result.outputFiles[0].text.replaceAll("<!--", "<\\x21--");
  return {script, inputs : Object.keys(result.metafile.inputs)};
}

async function main() {
  const names = fs.readdirSync(VIEWS).filter((name) => name.endsWith(".js"));
  const scripts =
      Object.fromEntries(names.map((name) => [path.parse(name).name, read(VIEWS, name)]));
  const wasm = fs.readFileSync(path.join(build, "plkit.wasm"));
  const {script, inputs} = await bundle({
    catalogue : JSON.parse(read(build, "catalogue.json")),
    wasm : gzipSync(wasm, {level : 9}).toString("base64"),
    worker : read(build, "plkit.js") + read(__dirname, "worker.js"),
    scripts,
  });
  /** @type {Record<string, string>} */
  const parts = {
    hashes : [ script, ...Object.values(scripts) ].map(hash).join(" "),
    style : read(VIEWS, "theme.css") + read(__dirname, "page/style.css"),
    licences : licences(build, dkjson, inputs)
                   .map(([ name, text ]) => `<h2>${name}</h2><pre>${escape(text)}</pre>`)
                   .join("\n"),
    script,
  };
  const page = read(__dirname, "page/index.html").replace(/\$(\w+)/g, (_, name) => parts[name]);
  const bytes = Buffer.byteLength(page);
  if (bytes > MOST_BYTES) throw new Error(`the page has ${bytes} bytes, over ${MOST_BYTES}`);
  fs.writeFileSync(target, page);
  console.log(`${target}: ${(bytes / 1e6).toFixed(2)} MB`);
}

main();
