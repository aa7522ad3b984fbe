// Escrow contracts and agent tasks, with their milestones and history.

import { major } from "../../ui/amounts.js";
import { h } from "../../ui/dom.js";
import { fromMajor } from "../../ui/money.js";
import { section } from "../../ui/parts.js";
import { table } from "../../ui/table.js";
import { day, moment, stepName } from "../../ui/words.js";
import { get, path, withQuery } from "../api.js";
import { choice, downloadButton, filterForm } from "../forms.js";
import {
  badge,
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
import { review } from "./reviews.js";

const ADDRESS = "api/v1/ledger/contracts";
const STATES =
  "DRAFT ESCROW_FUNDED PROOF_SUBMITTED PARTIALLY_RELEASED DISPUTED FUNDS_RELEASED REFUNDED CANCELLED";
const MOVED = {
  funded: "fundedAmount",
  released: "releasedAmount",
  fee: "platformFeeAmount",
  refunded: "refundedAmount",
};

const COLUMNS = [
  { title: "Created", kind: "date minor", cell: ({ createdAt }) => day(createdAt) },
  {
    title: "Contract",
    cell: (c) => [link("contracts", c.contractId), small(`${c.partyAId} → ${c.partyBId}`)],
  },
  { title: "State", cell: standing },
  { title: "Released", kind: "number minor", cell: (c) => major(c.releasedAmount, c.currency) },
  { title: "Escrow", kind: "number", cell: (c) => major(c.escrowAmount, c.currency) },
];

export async function contracts({ filter: { state } }) {
  const options = [["", "All"], ...STATES.split(" ").map((name) => [name, statusName(name)])];
  const hint = state
    ? "None is in this state."
    : "Those made through the settlement API appear here.";
  return [
    heading("Contracts", { actions: filterForm(choice("State", "state", options, state)) }),
    await pagedTable(pagesOf(ADDRESS, "data", { state }), COLUMNS, empty("No contracts", hint)),
  ];
}

export async function contract({ id, above }) {
  const { data: shown } = await get(`${ADDRESS}/${encodeURIComponent(id)}`);
  const { contractId, currency } = shown;
  const sums = {
    Escrow: shown.escrowAmount,
    Released: shown.releasedAmount,
    "Of which fees": shown.platformFeeAmount,
    Refunded: shown.refundedAmount,
  };
  const escrow = `liability:escrow:${contractId}`;
  const pdf = path`api/v1/ledger/invoices/${contractId}`;
  return [
    heading(contractId, {
      above,
      lead: standing(shown),
      actions: [
        h(
          "a",
          { class: "button", href: withQuery("verifier", { contractId }) },
          "Verify in public",
        ),
        shown.state === "FUNDS_RELEASED" &&
          downloadButton("Download the PDF", pdf, `${contractId}.pdf`, { class: "primary" }),
      ],
    }),
    tiles(Object.entries(sums).map(([name, amount]) => [name, major(amount, currency)])),
    factCard({
      Payer: shown.partyAId,
      Payee: shown.partyBId,
      Policy: shown.policyId,
      Account:
        fromMajor(shown.fundedAmount, currency) > 0n && link("accounts", escrow, "Escrow postings"),
      Template: shown.templateId,
      "Buyer’s e-mail": shown.buyerEmail,
    }),
    shown.proofString && review(shown),
    shown.milestones.length > 0 && section("Milestones", milestones(shown)),
    section("History", history(shown)),
    isFilled(shown.metadata) && section("Metadata", card(freeFacts(shown.metadata))),
  ];
}

function standing({ state, reviewStatus }) {
  return statusBadge(state === "PROOF_SUBMITTED" && reviewStatus ? reviewStatus : state);
}

function milestones({ milestones: list, currency }) {
  const status = ({ releasedAmount, completed }) =>
    releasedAmount ? badge("good", "Released") : statusBadge(completed ? "completed" : "pending");
  const columns = [
    { title: "Milestone", cell: ({ title }) => title },
    { title: "Status", cell: status },
    { title: "Amount", kind: "number", cell: ({ amount }) => amount && major(amount, currency) },
  ];
  return table(columns, list);
}

function history({ history: steps, currency }) {
  const moved = (step) =>
    Object.entries(MOVED)
      .filter(([, name]) => fromMajor(step[name], currency) > 0n)
      .map(([verb, name]) =>
        h("div", {}, h("span", { class: "quiet" }, `${verb} `), major(step[name], currency)),
      );
  const journals = ({ journalIds }) => journalIds.map((id) => h("div", {}, link("journals", id)));
  const columns = [
    { title: "When", kind: "date minor", cell: ({ at }) => moment(at) },
    {
      title: "Step",
      cell: (step) => [stepName(step.action), small(step.reason), small(step.paymentReference)],
    },
    { title: "By", kind: "minor", cell: ({ actor }) => actor },
    { title: "Journal", kind: "minor", cell: journals },
    { title: "Moved", kind: "number", cell: moved },
  ];
  return table(columns, steps);
}
