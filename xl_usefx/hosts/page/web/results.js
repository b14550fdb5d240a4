// The third step: the answer, its charts, and the files to save.

import { button, dropDown, folded, make, wideTable } from "./elements.js";

/** @param {string} name @param {number} from @param {number} to */
function mark(name, from, to) {
  const element = make("div", { class: name });
  Object.assign(element.style, { left: `${from}%`, width: `${to - from}%` });
  return element;
}

/** A chart is a table, so a screen reader gives its figures. @param {Bar[]} bars @param {string} id of its title */
function chart(bars, id) {
  const rows = bars.map(({ name, about, figure, rest, length, range }) => {
    const marks = [length !== null && mark("length", 0, length), range && mark("range", ...range)];
    return make(
      "tr",
      {},
      make("th", { scope: "row" }, name, " ", make("span", { class: "quiet" }, about)),
      make("td", { class: "figure" }, make("b", {}, figure), " ", make("span", { class: "quiet" }, rest)),
      make("td", { "aria-hidden": "true" }, make("div", { class: "track" }, ...marks)),
    );
  });
  const scale = make("div", { class: "scale" }, ...["0", "50", "100"].map((end) => make("span", {}, end)));
  const foot = make("tr", {}, make("td", {}), make("td", {}), make("td", {}, scale));
  return make(
    "table",
    { class: "chart", "aria-labelledby": id },
    make("tbody", {}, ...rows),
    make("tfoot", { "aria-hidden": "true" }, foot),
  );
}

/** @param {Page} page @param {NonNullable<Results["district"]>} district */
function clinics({ texts }, { sentences, headings, rows, notes }) {
  const head = make("tr", {}, ...headings.map((heading) => make("th", { scope: "col" }, heading)));
  const body = rows.map(([name, ...cells]) =>
    make("tr", {}, make("th", { scope: "row" }, name), ...cells.map((cell) => make("td", {}, cell))),
  );
  return make(
    "div",
    { id: "district", class: "figures" },
    make("h3", {}, texts.district),
    ...sentences.map((sentence) => make("p", {}, sentence)),
    rows.length > 0 &&
      wideTable("clinics", texts.district, make("thead", {}, head), make("tbody", {}, ...body)),
    ...notes.map((note) => make("p", { class: "quiet" }, note)),
  );
}

/** @param {Page} page @param {View | null} view */
export function resultsStep(page, view) {
  const { texts } = page;
  if (!view?.results) return [make("p", { class: "quiet" }, view?.check ? texts.notYet : texts.noResults)];
  const { source, standing, sentence, notes, cautions, group, month, charts, district } = view.results;
  const groups = dropDown({ id: "group" }, group, (value) => page.change({ group: value }));
  const months = dropDown({ id: "month" }, month, (value) => page.change({ month: Number(value) }));
  return [
    ...standing.map((text) => make("p", { class: "note" }, text)),
    make("p", { id: "sentence" }, sentence),
    ...notes.map((note) => make("p", {}, note)),
    cautions.length > 0 && make("div", { class: "note" }, ...cautions.map((text) => make("p", {}, text))),
    make(
      "div",
      { id: "menus", class: "row" },
      group.choices.length > 1 && make("label", {}, texts.group, " ", groups),
      make("label", {}, texts.month, " ", months),
    ),
    ...charts.flatMap(({ title, bars, note }, place) => [
      make("h3", { id: `chart-${place}` }, title),
      chart(bars, `chart-${place}`),
      note && make("p", { class: "quiet" }, note),
    ]),
    district && clinics(page, district),
    make("p", { id: "source", class: "quiet" }, source),
  ];
}

// It outlasts a redrawing, with what was typed in it.
export const sampleBox = make("input", { id: "sample", inputmode: "numeric", autocomplete: "off" });

/** @param {Page} page @param {Output[]} outputs */
function saveButtons(page, outputs) {
  const items = outputs.map(({ name, label, about }) =>
    make(
      "div",
      {},
      button(`save-${name}`, label, () => page.save(name), { "aria-describedby": `about-${name}` }),
      make("p", { id: `about-${name}`, class: "quiet" }, about),
      name === "calls" && make("label", { class: "quiet" }, page.texts.sample, " ", sampleBox),
    ),
  );
  return make("div", { class: "outputs" }, ...items);
}

/** @param {Page} page @param {View | null} view @param {Output[]} outputs */
export function outputsStep(page, view, outputs) {
  const { texts } = page;
  const offered = outputs.filter(({ name }) => view?.outputs.includes(name));
  const blank = outputs.filter((output) => output.blank);
  return [
    view?.results &&
      make(
        "div",
        { class: "row" },
        button("print", texts.print, () => window.print()),
      ),
    offered.length > 0 && make("h3", {}, texts.outputs),
    offered.length > 0 && saveButtons(page, offered),
    folded("templates", texts.templates, saveButtons(page, blank)),
  ];
}
