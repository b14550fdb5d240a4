// The second step: questions, problems, and her own rows under what each column was taken for.

import { button, dropDown, folded, list, make, part, wideTable } from "./elements.js";

const PROBLEMS_SHOWN = 3;

/** The newest answer goes last, where it wins. @param {Page} page @param {Settings} settings */
function answer(page, settings) {
  const earlier = Object.entries(page.state.answers).filter(([name]) => !(name in settings));
  const answers = [...earlier, ...Object.entries(settings)].filter(([, value]) => value);
  page.change({ answers: Object.fromEntries(answers) });
}

/** @param {string} id @param {string} text @param {HTMLElement[]} buttons */
function note(id, text, buttons) {
  return make(
    "div",
    { class: "note", role: "group", "aria-labelledby": id },
    make("p", { id }, text),
    buttons.length > 0 && make("div", { class: "row" }, ...buttons),
  );
}

/** @param {Page} page @param {Question} question @param {string} id */
function asked(page, { text, answers }, id) {
  const buttons = answers.map(({ label, settings }, place) =>
    button(`${id}-${place}`, label, () => answer(page, settings)),
  );
  return note(id, text, buttons);
}

/** @param {Page} page @param {Line} line @param {string} id */
function settingMenu(page, line, id) {
  const attributes = { id, "aria-label": line.label, class: line.value === "none" ? "unused" : "" };
  return dropDown(attributes, line, (value) => answer(page, { [line.setting]: value }));
}

/** @param {Page} page @param {Sheet} sheet @param {number} place */
function firstRows(page, { title, columns, rows }, place) {
  const menus = columns.map((line, index) =>
    make("td", {}, line.setting && settingMenu(page, line, `column-${place}-${index}`)),
  );
  const headings = columns.map(({ label }) => make("th", { scope: "col" }, label));
  const body = rows.map(({ number, cells }) =>
    make(
      "tr",
      {},
      make("th", { scope: "row", class: "quiet" }, String(number)),
      ...cells.map((cell) => make("td", {}, cell)),
    ),
  );
  const head = make(
    "thead",
    {},
    make("tr", {}, make("td", {}), ...menus),
    make("tr", {}, make("th", { scope: "col", class: "quiet" }, page.texts.row), ...headings),
  );
  const table = wideTable(`sheet-${place}`, title, head, make("tbody", {}, ...body));
  return make("div", { class: "sheet" }, make("h3", {}, title), table);
}

/** @param {Page} page @param {Line[]} lines @param {string} id */
function settingLines(page, lines, id) {
  const rows = lines.map((line) =>
    make(
      "tr",
      {},
      make("th", { scope: "row" }, line.label, make("div", { class: "quiet" }, line.about)),
      make("td", {}, settingMenu(page, line, `${id}-${encodeURIComponent(line.setting)}`)),
    ),
  );
  return rows.length > 0 && make("table", { class: "lines" }, make("tbody", {}, ...rows));
}

/** @param {Page} page */
function typedSettings(page) {
  // A browser would keep the text for its suggestions, or send it to be spell-checked.
  const box = make("input", {
    id: "typed",
    autocomplete: "off",
    spellcheck: "false",
    value: page.state.typed,
  });
  const use = () => page.change({ typed: box.value });
  box.onkeydown = ({ key }) => key !== "Enter" || use();
  return make(
    "div",
    {},
    make("label", { for: "typed" }, page.texts.typed),
    make("div", { class: "row" }, box, button("use-typed", page.texts.use, use)),
  );
}

/** @param {Page} page */
function answersGiven(page) {
  const { texts, state } = page;
  const items = Object.entries(state.answers).map(([name, value], place) => {
    const attributes = { class: "small", "aria-label": `${texts.undo}: ${name}` };
    const undo = button(`undo-${place}`, texts.undo, () => answer(page, { [name]: "" }), attributes);
    return make("span", {}, `${name} = ${value}`, undo);
  });
  if (state.typed) {
    const undo = button("undo-typed", texts.undo, () => page.change({ typed: "" }), { class: "small" });
    items.push(make("span", {}, state.typed, undo));
  }
  return items.length > 0 ? [make("h3", {}, texts.answers), list(items, { class: "plain" })] : [];
}

/** @param {Page} page */
function whoseFiles({ texts, change }) {
  const answers = ["apart", "together"].map((name) =>
    button(name, texts[name], () => change({ apart: name === "apart" })),
  );
  return note("whose-files", texts.whoseQuestion, answers);
}

/** @param {Page} page @param {View | null} view */
export function checkStep(page, view) {
  const { texts } = page;
  if (view?.several && page.state.apart === null) return [whoseFiles(page)];
  if (!view?.check) return [make("p", { class: "quiet" }, texts.noCheck), ...answersGiven(page)];
  const { verdict, account, questions, unknown, problems, sheets, words, others, facts } = view.check;
  const told = problems.map((problem, place) => asked(page, problem, `problem-${place}`));
  const factRows = facts.map(([topic, text]) =>
    make("tr", {}, make("th", { scope: "row" }, topic), make("td", {}, text)),
  );
  const onward = () => {
    part("results").scrollIntoView();
    part("results-title").focus();
  };
  return [
    make(
      "div",
      { class: "row" },
      make("strong", { id: "verdict" }, verdict),
      view.results && button("onward", texts.onward, onward, { class: "main" }),
    ),
    ...questions.map((question, place) => asked(page, question, `question-${place}`)),
    unknown.length > 0 &&
      make("div", { class: "note" }, make("p", {}, texts.unknown), settingLines(page, unknown, "unknown")),
    ...told.slice(0, PROBLEMS_SHOWN),
    folded("more-problems", texts.moreProblems, ...told.slice(PROBLEMS_SHOWN)),
    ...account.map((line) => make("p", { class: "quiet" }, line)),
    sheets.length > 0 && make("p", {}, texts.columns),
    ...sheets.map((sheet, place) => firstRows(page, sheet, place)),
    ...answersGiven(page),
    folded("words", texts.words, settingLines(page, words, "word")),
    folded(
      "facts",
      texts.facts,
      facts.length > 0 && make("table", { class: "lines" }, make("tbody", {}, ...factRows)),
    ),
    folded("others", texts.others, settingLines(page, others, "other"), typedSettings(page)),
    view.outputs.includes("plan") &&
      make(
        "div",
        { class: "row" },
        button("save-plan", texts.savePlan, () => page.save("plan")),
        make("span", { class: "quiet" }, texts.aboutPlan),
      ),
  ];
}
