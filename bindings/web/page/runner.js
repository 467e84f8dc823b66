// Asks plkit in a worker, which can be ended at any time. lua/plkit/playground answers.

import {wasm, worker as workerScript} from "plkit:bundled";

/**
 * @typedef {object} Request
 * @property {"syntax" | "run" | "derive" | "step" | "quiz" | "describe" | "another" | "test"} ask
 * @property {string} lang
 * @property {string} [file] the text of language.lua or language.rules, which `lang` then names
 * @property {string} [src]
 * @property {boolean} [types]
 * @property {number} [width] in characters
 * @property {number} [seed]
 * @property {string} [spec]
 * @property {string} [library]
 */

/**
 * @typedef {object} Problem
 * @property {string} message
 * @property {string} [kind] if it is the program's failure
 * @property {string} [diagnostic] as the command prints it
 * @property {number[]} [span] the first line and column, and those after the end
 */

/** @typedef {{typed: boolean, keywords: string[], comments: string[][]}} Syntax */

/**
 * @typedef {object} Outcome of one test
 * @property {number} line
 * @property {string} status
 * @property {string} title
 * @property {string} [expected]
 * @property {string} [got]
 */

/**
 * A language file can make this anything, so it is as much a stranger's as that file is.
 * @typedef {object} Reply
 * @property {Problem} [problem]
 * @property {Syntax} [syntax]
 * @property {string} [value]
 * @property {string} [type]
 * @property {string} [output]
 * @property {string} [page]
 * @property {string} [src]
 * @property {Outcome[]} [outcomes]
 * @property {string[]} [notes]
 */

/** @typedef {{request: Request, settle: (reply?: Reply) => void}} Job */

const SECONDS = 30;

// A job that a newer one replaces gets this long, as finishing it is cheaper than a new worker.
const GRACE_MS = 200;

async function compile() {
  const text = atob(wasm);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const unzipped = new Blob([ bytes ]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unzipped).arrayBuffer());
}

const compiled = compile();
const workerUrl = URL.createObjectURL(new Blob([ workerScript ], {type : "text/javascript"}));

/** @param {string} message @returns {Reply} */
const failed = (message) => ({problem : {message}});

/** @param {string} text @returns {Reply} */
function decode(text) {
  try {
    return Object(JSON.parse(text));
  } catch {
    return failed("the language file has broken plkit's reply");
  }
}

export class Runner {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {string | undefined} the language file that the worker was made for */
  #file;
  /** @type {Job | undefined} */
  #running;
  /** @type {Job | undefined} */
  #waiting;
  /** @type {ReturnType<typeof setTimeout>[]} */
  #timers = [];

  /**
   * @param {Request} request
   * @returns {Promise<Reply | undefined>} nothing if a later request has taken its place
   */
  ask(request) {
    this.#waiting?.settle();
    return new Promise((settle) => {
      this.#waiting = {request, settle};
      if (!this.#running) return this.#next();
      this.#running.settle();
      this.#timers.push(setTimeout(() => this.#abort(), GRACE_MS));
    });
  }

  stop() {
    const reply = failed("Stopped.");
    this.#waiting?.settle(reply);
    this.#waiting = undefined;
    if (this.#running) this.#abort(reply);
  }

  #next() {
    this.#running = this.#waiting;
    this.#waiting = undefined;
    if (!this.#running) return;
    const {file, ...request} = this.#running.request;
    // A language file can change all of its Lua state, so it has a worker to itself.
    if (file !== this.#file) this.#dismiss();
    const worker = this.#worker ??= this.#hire(file);
    // #hire reports a failure to compile.
    compiled.then(() => worker.postMessage({request : JSON.stringify(request)}), () => {});
    const message = `time limit: the page gives up after ${SECONDS} seconds`;
    this.#timers.push(setTimeout(() => this.#abort(failed(message)), SECONDS * 1000));
  }

  /** @param {string | undefined} file */
  #hire(file) {
    const worker = new Worker(workerUrl);
    /** @param {{message: string}} error */
    const fail = ({message}) => this.#abort(failed(`plkit cannot run in this browser: ${message}`));
    worker.onmessage = ({data}) => {
      if (data.isSpent) this.#dismiss();
      this.#finish(decode(data.reply));
    };
    worker.onerror = fail;
    compiled.then((module) => worker.postMessage({module, file}), fail);
    this.#file = file;
    return worker;
  }

  #dismiss() {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  /** @param {Reply} [reply] for the running job, which ends with its worker */
  #abort(reply) {
    this.#dismiss();
    this.#finish(reply);
  }

  /** @param {Reply} [reply] */
  #finish(reply) {
    this.#timers.splice(0).forEach(clearTimeout);
    this.#running?.settle(reply);
    this.#next();
  }
}
