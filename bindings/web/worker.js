// The worker: passes each request to plkit in WebAssembly. build.js puts it after Emscripten's
// script, which defines `instantiate`.
/* global instantiate */

/**
 * What is used of Emscripten's module.
 * @typedef {object} Core
 * @property {() => number} _host_start
 * @property {(state: number, request: number) => number} _host_answer
 * @property {(pointer: number) => void} _free
 * @property {(text: string) => number} allocateUTF8
 * @property {(pointer: number) => string} UTF8ToString
 * @property {{writeFile: (path: string, text: string) => void}} FS
 * @property {Uint8Array} HEAPU8
 */

// WebAssembly never gives memory back, so a worker that has grown past this is replaced.
const MOST_IDLE_BYTES = 128 << 20;
const LONGEST_REPLY = 4 << 20;

/** @type {Promise<{core: Core, state: number}>} */
let started;

/**
 * @param {WebAssembly.Module} module
 * @param {string} [file] the text of a language file
 */
async function start(module, file) {
  const ignore = () => {};
  /** @type {Core} */
  const core = await instantiate({
    print : ignore,
    printErr : ignore,
    stdin : () => null,
    /** @type {(imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void) => {}} */
    instantiateWasm : (imports, done) => WebAssembly.instantiate(module, imports).then(done),
  });
  if (file !== undefined) {
    for (const path of ["/language.lua", "/language.rules"]) core.FS.writeFile(path, file);
  }
  return {core, state : core._host_start()};
}

/** @param {string} message */
const failed = (message) => ({reply : JSON.stringify({problem : {message}}), isSpent : true});

/**
 * @param {string} request
 * @returns {Promise<{reply: string, isSpent: boolean}>} a spent worker must not be asked again
 */
async function answer(request) {
  try {
    const {core, state} = await started;
    const text = core.allocateUTF8(request);
    const pointer = text && state && core._host_answer(state, text);
    if (!pointer) return failed("memory limit: the page has no more memory");
    core._free(text);
    const reply = core.UTF8ToString(pointer);
    if (reply.length > LONGEST_REPLY) return failed("output limit: this is too large to show here");
    return {reply, isSpent : core.HEAPU8.length > MOST_IDLE_BYTES};
  } catch (error) {
    const {name, message} = /** @type {Error} */ (error);
    const isTooDeep = /call stack|too much recursion/.test(message);
    if (isTooDeep) return failed("stack overflow: the browser's stack is full");
    if (name === "ExitStatus") return failed("the language file called os.exit");
    return failed(`plkit stopped: ${message}`);
  }
}

onmessage = async ({data}) => {
  if (data.module) {
    started = start(data.module, data.file);
  } else {
    postMessage(await answer(data.request));
  }
};
