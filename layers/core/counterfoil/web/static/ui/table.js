// A table. A column is {title, cell, kind}; kinds are "number", "date", and "minor", which a phone
// leaves out.

import { h } from "./dom.js";

export function table(columns, items, totals = []) {
  const heading = ({ title, kind }) => h("th", { scope: "col", class: kind }, title);
  const total = (cells) =>
    h(
      "tr",
      {},
      cells.map((cell, at) => h("td", { class: columns[at].kind }, cell)),
    );
  return h(
    "div",
    { class: "card table" },
    h(
      "table",
      {},
      h("thead", {}, h("tr", {}, columns.map(heading))),
      h(
        "tbody",
        {},
        items.map((item) => row(columns, item)),
      ),
      totals.length > 0 && h("tfoot", {}, totals.map(total)),
    ),
  );
}

export function row(columns, item) {
  return h(
    "tr",
    {},
    columns.map(({ cell, kind }) => h("td", { class: kind }, cell(item))),
  );
}
