// The parts that the console's pages are laid out with.

import { h } from "../ui/dom.js";
import { facts } from "../ui/parts.js";
import { label } from "../ui/words.js";
import { isObject } from "../verify/json.js";
import { Numeral } from "./api.js";

const TONES = {
  good: "completed paid settled FUNDS_RELEASED HITL_APPROVED AUTO_RELEASE_ELIGIBLE",
  warn: "partially_paid partially_settled PARTIALLY_RELEASED PROOF_SUBMITTED HITL_REQUIRED",
  bad: "failed overdue DISPUTED REJECTED HITL_REJECTED",
  busy: "running generating open ESCROW_FUNDED",
};
const WORDS = new Map([
  ["partially_paid", "Partly paid"],
  ["partially_settled", "Partly settled"],
  ["PARTIALLY_RELEASED", "Partly released"],
  ["HITL_REQUIRED", "Awaiting review"],
  ["HITL_APPROVED", "Approved by a person"],
  ["HITL_REJECTED", "Rejected by a person"],
  ["AUTO_RELEASE_ELIGIBLE", "Approved by the policy"],
  ["REJECTED", "Rejected by the policy"],
]);

/** `above` is a link to the list that the page's subject is in. */
export function heading(title, { above, lead, actions = [] } = {}) {
  return h(
    "header",
    { class: "heading" },
    h(
      "div",
      {},
      above && h("p", { class: "above" }, above),
      h("h1", { tabindex: -1 }, title),
      lead && h("p", { class: "quiet" }, lead),
    ),
    h("div", { class: "actions" }, actions),
  );
}

export const card = (...children) => h("div", { class: "card padded stack" }, children);
export const factCard = (values) => card(facts(values));
export const small = (text) => text && h("small", {}, text);
export const notice = (tone, ...text) => h("div", { class: `notice ${tone}` }, h("p", {}, text));

export function empty(title, hint) {
  return h(
    "div",
    { class: "card empty" },
    h("strong", {}, title),
    h("p", { class: "quiet" }, hint),
  );
}

/** Headline figures, as pairs of a name and a value. */
export function tiles(figures) {
  const tile = ([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value));
  return h("dl", { class: "card tiles" }, figures.map(tile));
}

export const statusName = (status) => WORDS.get(status) ?? label(status);
export const badge = (tone, text) => h("span", { class: `badge ${tone}` }, text);

export function statusBadge(status) {
  const tone = Object.keys(TONES).find((name) => TONES[name].split(" ").includes(status));
  return badge(tone ?? "", statusName(status));
}

export const isFilled = (object) => Object.keys(object ?? {}).length > 0;
export const jsonBlock = (value) => h("pre", { tabindex: 0 }, indented(value, ""));

/** A user's free-form fields: plain values as they are, and the rest as JSON. */
export function freeFacts(object) {
  const text = (value) => (typeof value === "string" ? value : indented(value, ""));
  return facts(
    Object.fromEntries(Object.entries(object).map(([name, value]) => [name, text(value)])),
  );
}

function indented(value, margin) {
  if (value instanceof Numeral) return value.digits;
  if (!(Array.isArray(value) || isObject(value)) || !isFilled(value)) return JSON.stringify(value);
  const [opening, closing] = Array.isArray(value) ? "[]" : "{}";
  const lines = Object.entries(value).map(([key, item]) => {
    const name = Array.isArray(value) ? "" : `${JSON.stringify(key)}: `;
    return `${margin}  ${name}${indented(item, `${margin}  `)}`;
  });
  return `${opening}\n${lines.join(",\n")}\n${margin}${closing}`;
}
