// The screen's side of the worker. The worker holds nothing that cannot be sent again, so to cancel is to end it.

/** Why a job has no reply: the name of a text. */
export class Stopped extends Error {}

export class Python {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Promise<unknown> | undefined} */
  #ready;
  /** @type {{resolve: (reply: Reply) => void, reject: (why: Stopped) => void} | undefined} */
  #waiting;
  /** @type {Map<string, number>} the key of the file that the worker has under each name */
  #sent = new Map();
  #code;
  #onProgress;

  /**
   * @param {string} code the worker's, as base64
   * @param {(progress: number) => void} onProgress
   */
  constructor(code, onProgress) {
    this.#code = code;
    this.#onProgress = onProgress;
  }

  /** Start it, unless it runs. */
  start() {
    this.#ready ??= this.#next(async () => {
      this.#onProgress(0.05);
      if (document.readyState === "loading") {
        await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
      }
      // A page that is opened from disk may start a module worker only from a data: address.
      const worker = new Worker(`data:text/javascript;base64,${this.#code}`, { type: "module" });
      worker.onerror = () => this.stop("cannotStart");
      worker.onmessage = ({ data }) => this.#heard(data);
      worker.postMessage(document.getElementById("parts")?.textContent ?? "");
      this.#worker = worker;
    });
    return this.#ready;
  }

  /**
   * One job at a time.
   * @param {Asked} request
   * @param {Chosen[]} files
   */
  async ask(request, files) {
    await this.start();
    const added = files.filter((file) => this.#sent.get(file.name) !== file.key);
    this.#sent = new Map(files.map((file) => [file.name, file.key]));
    return this.#next(async () => this.#worker?.postMessage({ request, added }));
  }

  /** @param {string} why */
  stop(why) {
    this.#worker?.terminate();
    this.#worker = this.#ready = undefined;
    this.#sent.clear();
    this.#onProgress(1);
    this.#waiting?.reject(new Stopped(why));
  }

  /**
   * @param {() => Promise<void>} send
   * @returns {Promise<Reply>} the worker's answer to what is sent
   */
  #next(send) {
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      send().catch(() => this.stop(this.#worker ? "crashed" : "cannotStart"));
    });
  }

  /** @param {{progress?: number, reply?: Reply, failed?: string}} data */
  #heard({ progress, reply, failed }) {
    if (failed) console.warn(failed);
    if (failed !== undefined) this.stop(failed ? "cannotStart" : "crashed");
    if (progress) this.#onProgress(progress);
    if (reply || progress === 1) this.#waiting?.resolve(reply ?? {});
  }
}
