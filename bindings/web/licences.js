// The licences of all that the page holds, each read from the source that was built.

const {execSync} = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

/** @param {string[]} parts of a path */
const read = (...parts) => fs.readFileSync(path.join(...parts), "utf8");

/** @param {string} text @param {RegExp} pattern @returns {string} */
function excerpt(text, pattern) {
  const found = text.match(pattern);
  if (!found) throw new Error(`a licence is not where it was: ${pattern}`);
  return found[0];
}

const MIT =
    /Copyright (\(C\)|&copy;) \d{4}-\d{4} [^"]*Permission is hereby[^]*?IN\s+THE[\s*]+SOFTWARE\./;

/** @returns {[string, string][]} those of the C library and the glue that Emscripten adds */
function ofEmscripten() {
  const root = execSync("em-config EMSCRIPTEN_ROOT", {encoding : "utf8"}).trim();
  const places = [ path.join(root, "LICENSE"), "/usr/share/doc/emscripten/copyright" ];
  return [
    [ "Emscripten", read(places.find(fs.existsSync) ?? places[0]) ],
    [ "musl", read(root, "system/lib/libc/musl/COPYRIGHT") ],
  ];
}

/** @param {string} folder of an npm package @returns {[string, string]} */
function ofPackage(folder) {
  const {name, version} = JSON.parse(read(folder, "package.json"));
  return [ `${name} ${version}`, read(folder, "LICENSE") ];
}

/**
 * @param {string} build the folder with the fetched sources
 * @param {string} dkjson its file
 * @param {string[]} inputs the files that went into the page's script
 * @returns {[string, string][]} each name and text
 */
module.exports = (build, dkjson, inputs) => {
  /** @param {string} file */
  const fetched = (file) => read(build, "sources", file);
  const lua = excerpt(fetched("lua/src/lua.h"), MIT);
  const lpeg = excerpt(fetched("lpeg/lpeg.html"), MIT);
  const gmp = [
    excerpt(fetched("gmp/mini-gmp/mini-gmp.c"), /mini-gmp[^]*?licenses\/\./),
    fetched("gmp/COPYING.LESSERv3"), fetched("gmp/COPYINGv3")
  ];
  const folders = inputs.flatMap((file) => file.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  return [
    [ "plkit", read("LICENSE") ],
    [ "Lua", lua.replace(/^\* ?/gm, "") ],
    [ "LPeg", lpeg.replace(/<\/?p>/g, "").replace("&copy;", "©") ],
    [ "dkjson", excerpt(read(dkjson), MIT) ],
    [ "mini-gmp", gmp.join("\n\n") ],
    ...ofEmscripten(),
    ...[...new Set(folders)].sort().map(ofPackage),
  ];
};
