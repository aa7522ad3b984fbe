// What a verified receipt, proof or checkpoint says, taken only from its signed part.

import { linesTable, money } from "./amounts.js";
import { h } from "./dom.js";
import { code, facts, quiet, section } from "./parts.js";
import { table } from "./table.js";
import { counted, moment } from "./words.js";

const JOURNALS_UNFOLDED = 3;

export const SUMMARIES = {
  receipt: "This event is signed, sealed in the ledger’s log, and unchanged.",
  proof: "The ledger signed these totals, and they are unchanged.",
  checkpoint: "The ledger signed this head of its log.",
};

export const contents = ({ kind, document }) => ({ receipt, proof, checkpoint })[kind](document);

const card = (values) => h("div", { class: "card padded" }, facts(values));

function receipt({ event: { payload, hash } }) {
  const journals = payload.data.journals.map(({ journal_id: id, ts, entries }) =>
    section(`Journal ${id}, dated ${moment(ts)}`, linesTable(entries)),
  );
  const folded = journals.splice(JOURNALS_UNFOLDED);
  const summary = h("summary", {}, counted(folded.length, "more journal"));
  return [
    card({
      Tenant: payload.tenant,
      Event: payload.event_type,
      By: payload.actor_id,
      Recorded: moment(payload.created_at),
      Hash: code(hash),
    }),
    journals,
    folded.length > 0 && h("details", {}, summary, h("div", { class: "stack" }, folded)),
  ];
}

function proof({ canonical_payload: payload }) {
  const columns = [
    { title: "Currency", cell: ([currency]) => currency },
    {
      title: "Debits",
      kind: "number",
      cell: ([currency, sum]) => money(sum.debits_cents, currency),
    },
    {
      title: "Credits",
      kind: "number",
      cell: ([currency, sum]) => money(sum.credits_cents, currency),
    },
  ];
  const totals = Object.entries(payload.totals);
  return [
    card({
      Tenant: payload.tenant,
      Journal: payload.journal_id,
      Invoice: payload.invoice_id,
      "Posted from": moment(payload.range.from_ts),
      "Posted until": moment(payload.range.to_ts),
      Journals: payload.journal_count,
      Signed: moment(payload.ts),
      "Root of its events": code(payload.events_root),
    }),
    totals.length ? table(columns, totals) : quiet("Nothing was posted in this range."),
  ];
}

function checkpoint({ note, size, root }) {
  return card({ Events: size, Log: code(note.split("\n")[0]), Root: code(root) });
}
