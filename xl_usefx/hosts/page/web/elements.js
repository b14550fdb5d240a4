// Making elements. Every text goes in as a text node, so nothing in a user's file can become markup.

/** @typedef {Node | string | false | null | undefined} Child */

/** @param {string} id */
export function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {Child[]} children */
function present(children) {
  return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...present(children));
  return element;
}

/**
 * @param {string} id
 * @param {string} label
 * @param {() => void} press
 * @param {Record<string, string>} attributes
 */
export function button(id, label, press, attributes = {}) {
  const element = make("button", { id, type: "button", ...attributes }, label);
  element.onclick = press;
  return element;
}

/**
 * @param {Record<string, string>} attributes
 * @param {Menu} menu
 * @param {(value: string) => void} choose
 */
export function dropDown(attributes, { choices, value }, choose) {
  const options = choices.map((choice) => make("option", { value: choice.value }, choice.label));
  const element = make("select", attributes, ...options);
  element.value = value;
  element.onchange = () => choose(element.value);
  return element;
}

/** @param {Child[]} items @param {Record<string, string>} attributes */
export function list(items, attributes = {}) {
  return items.length > 0 && make("ul", attributes, ...items.map((item) => make("li", {}, item)));
}

/** @param {string} id @param {string} title @param {Child[]} children */
export function folded(id, title, ...children) {
  const summary = make("summary", { id: `${id}-title` }, title);
  return children.some(Boolean) && make("details", { id }, summary, ...children);
}

/** A table that the keyboard can scroll sideways. @param {string} id @param {string} title @param {Child[]} parts */
export function wideTable(id, title, ...parts) {
  const attributes = { id, class: "wide", tabindex: "0", role: "region", "aria-label": title };
  return make("div", attributes, make("table", {}, ...parts));
}

/**
 * Replace what an element holds. What was open stays open, and the focus stays, or else goes to the step's heading.
 * @param {HTMLElement} parent
 * @param {Child[]} children
 */
export function redraw(parent, children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
  const before = [...parent.querySelectorAll("details, .wide")].map((element) => ({
    id: element.id,
    open: element.hasAttribute("open"),
    left: element.scrollLeft,
  }));
  parent.replaceChildren(...present(children));
  for (const { id, open, left } of before) {
    part(id)?.toggleAttribute("open", open);
    part(id)?.scrollTo(left, 0);
  }
  if (focused === undefined) return;
  const same = document.getElementById(focused);
  (same ?? parent.closest("section")?.querySelector("h2"))?.focus({ preventScroll: Boolean(same) });
}
