// Payment plans, each drawn as its batches in the order in which they are paid.

import { money } from "../../ui/amounts.js";
import { h } from "../../ui/dom.js";
import { counted } from "../../ui/words.js";
import { post } from "../api.js";
import { empty, heading, statusBadge } from "../layout.js";
import { link } from "../links.js";
import { moreButton } from "../lists.js";

const PAGE_SIZE = 20;

export async function flowsOf(search) {
  return (await post("billing/payment-flows/search", search)).data;
}

export async function plans() {
  const pages = async (after) => {
    const found = await flowsOf({ page_info: { limit: PAGE_SIZE + 1, after } });
    const items = found.slice(0, PAGE_SIZE);
    return { items, next: found.length > PAGE_SIZE ? items.at(-1).id : null };
  };
  const { items, next } = await pages();
  const list = h("div", { class: "stack" }, items.map(plan));
  return [
    heading("Payment plans", {
      lead: "Who pays in, and who is then paid, to settle a billing invoice.",
    }),
    items.length
      ? list
      : empty("No payment plans", "Those made with POST /billing/payment-flows appear here."),
    moreButton(pages, next, (more) => list.append(...more.map(plan))),
  ];
}

export function plan({ external_id: name, invoice, status, payment_plan: { batches } }) {
  return h(
    "article",
    { class: "card plan" },
    h(
      "header",
      {},
      h("h2", {}, name),
      h("span", { class: "quiet" }, "for ", link("billing", invoice.id, invoice.external_id)),
      statusBadge(status),
    ),
    h("ol", { class: "batches" }, batches.map(batch)),
  );
}

function batch({ label, status, depends_on: earlier, payments }) {
  const settled = payments.filter((each) => each.status === "settled").length;
  const progress = `${settled} of ${counted(payments.length, "payment")} settled`;
  const payment = (each) =>
    h(
      "li",
      {},
      h("span", {}, each.user.external_id),
      money(each.amount, each.currency),
      statusBadge(each.status),
    );
  return h(
    "li",
    { class: earlier.length ? "batch after" : "batch" },
    h("header", {}, h("h3", {}, label), statusBadge(status)),
    h(
      "p",
      { class: "quiet" },
      earlier.length ? `After the ${earlier.join(" and ")}. ${progress}` : progress,
    ),
    h("progress", { max: payments.length || 1, value: settled, "aria-label": progress }),
    h("ul", {}, payments.map(payment)),
  );
}
