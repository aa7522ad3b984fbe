// Fields, and forms and buttons that show when they are busy and why they failed.

import { h, show } from "../ui/dom.js";
import { problem } from "../ui/parts.js";
import { fetchFile } from "./api.js";
import { go, here } from "./links.js";

export function field(title, name, { long = false, ...attributes } = {}) {
  const input = h("input", { name, autocomplete: "off", spellcheck: "false", ...attributes });
  return h("label", { class: long ? "field long" : "field" }, h("span", {}, title), input);
}

export const dateField = (title, name, value, more) =>
  field(title, name, { type: "date", max: "9999-12-31", value, ...more });

/** Two dates. The browser refuses a form whose second is before its first. */
export function rangeFields({ from, to } = {}, more = {}) {
  const last = dateField("To", "to", to, { min: from, ...more });
  const oninput = ({ target }) => (last.control.min = target.value);
  return [dateField("From", "from", from, { oninput, ...more }), last];
}

/** `options` are pairs of a value and its text. */
export function choice(title, name, options, chosen) {
  const option = ([value, text]) => h("option", { value, selected: value === chosen }, text);
  const select = h("select", { name, "aria-label": title }, options.map(option));
  return h("label", { class: "field choice" }, h("span", {}, title), select);
}

export const primary = (text, attributes) => h("button", { class: "primary", ...attributes }, text);

/** `submit` gets the fields' values by name, with those of the button that was pressed. */
export function form(children, submit) {
  const element = h("form", { class: "fields" }, children);
  const run = guarded(element, (told) => element.append(told));
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    run(() => submit(Object.fromEntries(new FormData(element, event.submitter))));
  });
  return element;
}

/** A form whose values become the page's filter, so that the result has an address. */
export function filterForm(fields, ...buttons) {
  const { page, id } = here();
  return form([fields, h("button", {}, "Show"), buttons], (values) => go(page, id, values));
}

export function action(text, work, attributes = {}) {
  const button = h("button", { type: "button", ...attributes }, text);
  const run = guarded(button, (told) => (button.closest("header, .table") ?? button).after(told));
  button.addEventListener("click", () => run(work));
  return button;
}

export function downloadButton(text, address, filename, attributes) {
  return action(text, () => fetchFile(address, filename), attributes);
}

/** Runs one piece of work at a time. Disabling the button would lose the keyboard's place. */
function guarded(element, place) {
  const told = h("div", { class: "told" });
  return async (work) => {
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    told.remove();
    try {
      await work();
    } catch (error) {
      place(show(told, problem(error)));
    } finally {
      element.ariaBusy = null;
    }
  };
}
