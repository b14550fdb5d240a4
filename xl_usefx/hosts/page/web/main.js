// The first step, and the page's state. The state lives only here, in memory.

import { checkStep } from "./check.js";
import { button, dropDown, list, make, part, redraw } from "./elements.js";
import { Python, Stopped } from "./python.js";
import { outputsStep, resultsStep, sampleBox } from "./results.js";

const MOST_BYTES = 100 * 2 ** 20; // as the text tooLarge says
/** @type {Built} */
const built = JSON.parse(part("built").textContent ?? "");
/** @type {State} */
const NOTHING = { files: [], answers: {}, typed: "", apart: null, group: null, month: null };
const python = new Python(built.worker, (progress) => {
  starting = progress;
  drawWork();
});

let language = navigator.languages.map((tag) => tag.slice(0, 2)).find((code) => code in built.texts) ?? "en";
/** @type {{state: State, language: string, view: View | null}} what is on the screen */
let shown = { state: NOTHING, language, view: null };
/** @type {string[]} the outputs that wait their turn */
let toSave = [];
let doing = "";
let starting = 1;
let filesSeen = 0;

/** @type {Page} */
const page = {
  texts: {},
  state: NOTHING,
  change(changes) {
    page.state = { ...page.state, ...changes };
    tell("news", "");
    work();
  },
  save(output) {
    if (!toSave.includes(output)) toSave.push(output);
    tell("news", "");
    work();
  },
};

/** @param {"news" | "trouble"} where @param {string} text */
function tell(where, text) {
  const close = button(`close-${where}`, page.texts.close, () => tell(where, ""));
  redraw(part(where), text ? [make("span", {}, text), close] : []);
}

function drawWork() {
  const progress = part("progress");
  const text = starting < 1 ? page.texts.starting : (page.texts[doing] ?? "");
  if (part("doing").textContent !== text) part("doing").textContent = text;
  progress.hidden = !text;
  if (starting < 1) progress.setAttribute("value", String(starting));
  else progress.removeAttribute("value");
  part("cancel").hidden = !doing;
  part("page").classList.toggle("stale", doing === "reading");
  part("page").dataset.work = doing || (starting < 1 ? "starting" : "none");
}

/** Her answers stay, since she may bring the file back corrected. @param {Chosen} file */
function remove(file) {
  const { files: earlier, answers, typed } = page.state;
  const files = earlier.filter((other) => other !== file);
  page.change(files.length > 0 ? { files } : { ...NOTHING, answers, typed });
}

function drawFiles() {
  const { texts, state } = page;
  const items = state.files.map((file) => {
    const found = shown.state.files.includes(file)
      ? shown.view?.files.find(({ name }) => name === file.name)
      : undefined;
    const attributes = { class: "small", "aria-label": `${texts.remove}: ${file.name}` };
    return make(
      "div",
      {},
      make("b", {}, file.name),
      " ",
      found && make("span", { class: "quiet" }, found.role),
      button(`remove-${file.key}`, texts.remove, () => remove(file), attributes),
      found?.trouble && make("p", { class: "wrong" }, found.trouble),
    );
  });
  const choices = ["apart", "together"].map((value) => ({ value, label: texts[value] }));
  const whose = dropDown({ id: "whose" }, { value: state.apart ? "apart" : "together", choices }, (value) =>
    page.change({ apart: value === "apart", group: null }),
  );
  redraw(part("files"), [
    list(items, { class: "plain" }),
    shown.view?.several && state.apart !== null && make("label", {}, texts.whose, " ", whose),
  ]);
  part("page").classList.toggle("has-files", items.length > 0);
}

function draw() {
  const { texts, outputs } = built.texts[language];
  page.texts = texts;
  document.documentElement.lang = language;
  document.title = `${texts.title} · xl_usefx`;
  for (const element of document.querySelectorAll("[data-text]")) {
    element.textContent = texts[element.getAttribute("data-text") ?? ""];
  }
  drawFiles();
  redraw(part("checked"), checkStep(page, shown.view));
  redraw(part("answer"), resultsStep(page, shown.view));
  part("answer").classList.toggle("crowded", Boolean(shown.view?.results?.district));
  redraw(part("outputs"), outputsStep(page, shown.view, outputs));
  drawWork();
}

/** @param {string} output empty for the view */
async function ask(output) {
  const { files, ...rest } = page.state;
  const request = {
    ...rest,
    files: files.map(({ name }) => name),
    language,
    output,
    sample: sampleBox.value,
  };
  doing = output ? "writing" : "reading";
  drawWork();
  return python.ask(request, files);
}

async function refresh() {
  const wanted = { state: page.state, language };
  drawFiles();
  const { view, trouble } = wanted.state.files.length > 0 ? await ask("") : {};
  if (wanted.state !== page.state || wanted.language !== language) return;
  if (trouble) throw new Stopped(trouble);
  const own = wanted.state.files.filter((file) => !file.madeUp);
  const isData = (/** @type {Chosen} */ file) =>
    view?.files.some(({ name, role }) => name === file.name && !role);
  if (own.length < wanted.state.files.length && own.some(isData)) {
    page.state = { ...NOTHING, files: own }; // her register takes the place of the made-up one
    return;
  }
  const before = shown;
  shown = { ...wanted, view: view ?? null };
  draw();
  const isNew = shown.state.files.some((file) => !before.state.files.includes(file));
  const wrong = view?.files.map((file) => file.trouble) ?? [];
  part("spoken").textContent = [...wrong, view?.check?.verdict, view?.results?.sentence].join(" ");
  if ((view?.check || view?.several) && isNew && !wrong.some(Boolean)) {
    part("check").scrollIntoView();
    part("check-title").focus();
  }
}

/** @param {string} output */
async function download(output) {
  const { file, trouble } = await ask(output);
  if (!file) return tell("trouble", trouble ?? "");
  const address = URL.createObjectURL(new Blob([file.bytes], { type: "application/octet-stream" }));
  make("a", { href: address, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
  tell("news", file.notes.join(" "));
}

/** Bring the screen up to date, then write what was asked for. If that stops, the last change is taken back. */
async function work() {
  if (doing) return;
  doing = "reading";
  tell("trouble", "");
  try {
    for (;;) {
      if (shown.state !== page.state || shown.language !== language) await refresh();
      else if (toSave.length > 0) await download(toSave.shift() ?? "");
      else break;
    }
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    page.state = shown.state;
    toSave = [];
    draw();
    tell(error.message === "cancelled" ? "news" : "trouble", page.texts[error.message] ?? error.message);
  } finally {
    doing = "";
    drawWork();
  }
}

/** A file replaces one of its name. @param {File[]} dropped */
async function add(dropped) {
  /** @type {Chosen[]} */
  const added = [];
  const refused = [];
  for (const file of dropped) {
    const bytes = file.size > MOST_BYTES ? undefined : await file.arrayBuffer().catch(() => undefined);
    let name = file.name;
    for (let copy = 2; added.some((other) => other.name === name); copy++) name = `(${copy}) ${file.name}`;
    if (bytes) added.push({ name, key: ++filesSeen, bytes });
    else refused.push(`${name}: ${file.size > MOST_BYTES ? page.texts.tooLarge : page.texts.cannotOpen}`);
  }
  if (added.length > 0) {
    const earlier = page.state;
    const kept = earlier.files.filter((file) => !added.some(({ name }) => name === file.name));
    page.change({ files: [...kept, ...added] });
    if (kept.length < earlier.files.length) tell("news", page.texts.replaced);
  }
  if (refused.length > 0) tell("trouble", refused.join(" "));
}

function listen() {
  const picker = /** @type {HTMLInputElement} */ (part("picker"));
  const languages = /** @type {HTMLSelectElement} */ (part("language"));
  languages.value = language;
  languages.onchange = () => {
    language = languages.value;
    draw();
    page.change({});
  };
  part("pick").onclick = () => picker.click();
  picker.onchange = () => {
    add([...(picker.files ?? [])]);
    picker.value = "";
  };
  part("demo").onclick = () => {
    const { buffer } = Uint8Array.from(atob(built.demo), (letter) => letter.charCodeAt(0));
    const file = { name: `${page.texts.demoName}.xlsx`, key: ++filesSeen, bytes: buffer, madeUp: true };
    page.change({ ...NOTHING, files: [file] });
  };
  part("cancel").onclick = () => {
    python.stop("cancelled");
    part("choose-title").focus({ preventScroll: true });
  };
  document.ondragover = (event) => {
    event.preventDefault();
    part("page").classList.add("dragging");
  };
  document.ondragleave = () => part("page").classList.remove("dragging");
  document.ondrop = (event) => {
    event.preventDefault();
    part("page").classList.remove("dragging");
    add([...(event.dataTransfer?.files ?? [])]);
  };
}

if (
  ["WebAssembly", "DecompressionStream", "Worker"].every((name) => name in window) &&
  "Tag" in WebAssembly
) {
  part("too-old").remove();
  part("page").hidden = false;
  listen();
  draw();
  // If a job is waiting, it tells why it stopped.
  python.start().catch((why) => doing || tell("trouble", page.texts[why.message]));
}
