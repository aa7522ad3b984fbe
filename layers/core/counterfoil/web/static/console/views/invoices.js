// The finance API's invoices, their payments and their PDFs.

import { money } from "../../ui/amounts.js";
import { figure } from "../../ui/money.js";
import { quiet, section } from "../../ui/parts.js";
import { table } from "../../ui/table.js";
import { day, shifted } from "../../ui/words.js";
import { get, path } from "../api.js";
import { choice, downloadButton, filterForm } from "../forms.js";
import {
  card,
  empty,
  factCard,
  freeFacts,
  heading,
  isFilled,
  small,
  statusBadge,
  statusName,
  tiles,
} from "../layout.js";
import { link } from "../links.js";
import { pagedTable, pagesOf } from "../lists.js";

const STATUSES = [
  ["", "All"],
  ...["open", "partially_paid", "paid"].map((s) => [s, statusName(s)]),
];

const COLUMNS = [
  { title: "Invoice", cell: (each) => [link("invoices", each.invoice_id), small(each.payer.name)] },
  { title: "Issued", kind: "date minor", cell: ({ ts }) => day(ts) },
  { title: "Due", kind: "date minor", cell: (each) => each.due_date && day(each.due_date) },
  { title: "Status", cell: standing },
  {
    title: "Amount",
    kind: "number minor",
    cell: (each) => money(each.amount_cents, each.currency),
  },
  { title: "Owed", kind: "number", cell: (each) => money(each.due_cents, each.currency) },
];
const PAYMENTS = [
  { title: "Paid", kind: "date", cell: ({ payment }) => day(payment.paid_at) },
  {
    title: "Reference",
    cell: (s) => [link("journals", s.journal_id, s.payment.reference), small(s.payment.provider)],
  },
  { title: "Proof", kind: "minor", cell: (s) => link("proofs", s.proof_id) },
  {
    title: "Fee",
    kind: "number minor",
    cell: ({ payment }) => figure(payment.fee_cents, payment.currency),
  },
  {
    title: "Amount",
    kind: "number",
    cell: ({ payment }) => money(payment.amount_cents, payment.currency),
  },
];

export async function invoices({ filter: { status } }) {
  const hint = status ? "None has this status." : "Those issued with POST /invoices appear here.";
  return [
    heading("Invoices", { actions: filterForm(choice("Status", "status", STATUSES, status)) }),
    await pagedTable(
      pagesOf("invoices", "invoices", { status }),
      COLUMNS,
      empty("No invoices", hint),
    ),
  ];
}

export async function invoice({ id, above }) {
  const address = path`invoices/${id}`;
  const [{ invoice: shown }, payments] = await Promise.all([
    get(address),
    pagedTable(pagesOf(`${address}/settlements`, "settlements"), PAYMENTS, quiet("None yet.")),
  ]);
  const { currency, payer } = shown;
  const lines = [
    { title: "Description", cell: (line) => line.description },
    { title: "Quantity", kind: "number", cell: (line) => line.quantity.toLocaleString("en") },
    {
      title: "Unit price",
      kind: "number minor",
      cell: (line) => figure(line.unit_price_cents, currency),
    },
    { title: "Amount", kind: "number", cell: (line) => money(line.amount_cents, currency) },
  ];
  const sums = { Amount: shown.amount_cents, Paid: shown.paid_cents, Owed: shown.due_cents };
  if (shown.unapplied_cents) sums["Paid in excess"] = shown.unapplied_cents;
  return [
    heading(id, {
      above,
      lead: standing(shown),
      actions: downloadButton("Download the PDF", `${address}/pdf`, `${id}.pdf`, {
        class: "primary",
      }),
    }),
    tiles(Object.entries(sums).map(([name, amount]) => [name, money(amount, currency)])),
    factCard({
      Payer: payer.name,
      Address: payer.address,
      "Tax id": payer.tax_id,
      "E-mail": payer.email,
      Issued: day(shown.ts),
      Due: shown.due_date && day(shown.due_date),
      Journal: link("journals", shown.journal_id),
      Receivable: link("accounts", shown.receivable_account),
      Note: shown.note,
    }),
    shown.lines.length > 0 && section("Lines", table(lines, shown.lines)),
    section("Payments", payments),
    isFilled(shown.context) && section("Context", card(freeFacts(shown.context))),
  ];
}

function standing({ status, due_date: due }) {
  return statusBadge(status !== "paid" && due && due < shifted(0) ? "overdue" : status);
}
