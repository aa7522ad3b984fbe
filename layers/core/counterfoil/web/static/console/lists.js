// Lists that come a page at a time, and parts of a page that come late or keep changing.

import { h, show } from "../ui/dom.js";
import { loading, problem } from "../ui/parts.js";
import { row, table } from "../ui/table.js";
import { get } from "./api.js";
import { action } from "./forms.js";

const FIRST_PAUSE_MS = 300;
const LONGEST_PAUSE_MS = 5000;

/** Pages of a finance or a settlement list, as a function from a cursor to {items, next}. */
export function pagesOf(address, name, query = {}) {
  return async (cursor) => {
    const answer = await get(address, { ...query, cursor });
    return { items: answer[name], next: answer.next_cursor ?? answer.nextCursor, answer };
  };
}

/** A table of `first` or else of the first page, with a button for the rest. */
export async function pagedTable(pages, columns, whenEmpty, { first, totals } = {}) {
  const page = first ?? (await pages());
  if (page.items.length === 0 && !page.next) return whenEmpty;
  const element = table(columns, page.items, totals);
  const add = (items) =>
    element.querySelector("tbody").append(...items.map((item) => row(columns, item)));
  return [element, moreButton(pages, page.next, add)];
}

/** `add` gets each further page's items, and whether there are still more. */
export function moreButton(pages, cursor, add) {
  let next = cursor;
  const button = action(
    "Show more",
    async () => {
      const page = await pages(next);
      next = page.next;
      add(page.items, Boolean(next));
      button.hidden = !next;
    },
    { class: "more" },
  );
  return next ? button : null;
}

/** Shows what `load` gives. If `load` calls its argument, it is run again after a pause. */
export function later(load, waiting) {
  const region = h("div", { class: "stack" }, loading(waiting));
  async function fill(pause) {
    let again = false;
    try {
      const fresh = show(region.cloneNode(), await load(() => (again = true)));
      // Drawing the same thing again would lose the keyboard's place.
      if (!fresh.isEqualNode(region)) show(region, [...fresh.childNodes]);
    } catch (error) {
      show(
        region,
        problem(
          error,
          action("Try again", () => fill(FIRST_PAUSE_MS)),
        ),
      );
    }
    const longer = Math.min(2 * pause, LONGEST_PAUSE_MS);
    if (again) setTimeout(() => region.isConnected && fill(longer), pause);
  }
  fill(FIRST_PAUSE_MS);
  return region;
}
