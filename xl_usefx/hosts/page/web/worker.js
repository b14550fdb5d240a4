// Runs Python, away from the screen. The first message brings the parts; each later one is a Job.

const scope = /** @type {DedicatedWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const SITE = "/site";
const FOLDER = "/files";

/** @param {string} base64 */
function decoded(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let place = 0; place < text.length; place++) bytes[place] = text.charCodeAt(place);
  return bytes;
}

/**
 * The files in one part of the page. See `packed` in build_page.py.
 * @param {string} base64
 */
async function unpacked(base64) {
  const stream = new Response(decoded(base64)).body?.pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let end = bytes.indexOf(10) + 1;
  /** @type {[string, number][]} */
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  return index.map(([name, size]) => {
    end += size;
    return /** @type {const} */ ([name, bytes.subarray(end - size, end)]);
  });
}

/** @param {number} progress from 0 to 1 */
function report(progress) {
  scope.postMessage({ progress });
}

/** @param {string} parts */
async function started(parts) {
  const files = new Map((await Promise.all(parts.trim().split(" ").map(unpacked))).flat());
  report(0.25);
  // Pyodide asks for its own files by address. It gets them from memory.
  scope.fetch = async (address) =>
    new Response(files.get(String(address).replace("inside:/", "")), {
      headers: { "Content-Type": "application/wasm" },
    });
  /** @param {string} name */
  const module = (name) =>
    import(
      new FileReaderSync().readAsDataURL(new Blob([files.get(name) ?? ""], { type: "text/javascript" }))
    );
  const { loadPyodide } = await module("pyodide.mjs");
  const pyodide = await loadPyodide({
    indexURL: "inside:/",
    createPyodideModule: (await module("pyodide.asm.mjs")).default,
    env: { HOME: FOLDER, PYTHONPATH: SITE, PYTHONOPTIMIZE: "2" },
    // What Python prints can quote patient data, and a console may be kept in a log.
    stdout() {},
    stderr() {},
    /** @param {{mkdirTree(path: string): void, writeFile(path: string, bytes: Uint8Array, how: object): void}} disk */
    async fsInit(disk) {
      for (const [name, bytes] of files) {
        if (!name.startsWith("/")) continue;
        disk.mkdirTree(SITE + name.slice(0, name.lastIndexOf("/")));
        disk.writeFile(SITE + name, bytes, { canOwn: true });
      }
    },
  });
  report(0.5);
  files.clear();
  pyodide.pyimport("numpy");
  report(0.75);
  return { disk: pyodide.FS, session: pyodide.pyimport("xl_usefx.hosts.page.session").Session() };
}

/** @type {Awaited<ReturnType<typeof started>>} */
let python;

/** @param {Job} job */
function done({ request, added }) {
  const { disk, session } = python;
  for (const name of disk.readdir(FOLDER)) {
    if (![".", "..", ...request.files].includes(name)) disk.unlink(`${FOLDER}/${name}`);
  }
  for (const { name, bytes } of added) disk.writeFile(`${FOLDER}/${name}`, new Uint8Array(bytes));
  const reply = JSON.parse(session.reply(JSON.stringify(request)));
  if (reply.file) reply.file.bytes = decoded(reply.file.bytes).buffer;
  return reply;
}

scope.onmessage = async ({ data }) => {
  try {
    if (typeof data === "string") {
      python = await started(data);
      report(1);
    } else {
      scope.postMessage({ reply: done(data) });
    }
  } catch (error) {
    // No patient data has been seen before the start, so only that error is safe to pass on.
    scope.postMessage({ failed: python ? "" : String(error) });
  }
};
