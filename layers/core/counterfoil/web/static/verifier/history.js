// A contract's history, or the event behind an invoice: fetched, checked here, and shown.

import { h } from "../ui/dom.js";
import { ask, signers } from "../ui/ledger.js";
import { code, facts, quiet, section } from "../ui/parts.js";
import { checks, mark, verdict } from "../ui/verdict.js";
import { counted, label, moment, stepName } from "../ui/words.js";
import { verifyHistory } from "../verify/documents.js";

const ON_TRUST =
  "that these hashes are this record’s, of these types and times. The events are private, so " +
  "that is the server’s word; a receipt proves it";

/** The SHA-256 of the PDFs that the ledger issued for the record on show. */
export const issued = new Set();

export async function lookUp(typed) {
  // A hash that is copied from a PDF may come in pieces.
  const text = typed.replace(/\s/g, "");
  const query = /^[0-9a-f]{64}$/i.test(text) ? { hash: text } : { contractId: text.toUpperCase() };
  const address = `api/v1/pipeline/verify?${new URLSearchParams(query)}`;
  const told = await ask(address).then(
    async (response) => (await response.json()).data,
    (error) => ([400, 404].includes(error.status) ? null : Promise.reject(error)),
  );
  if (!told) return notFound(typed);

  const report = await verifyHistory(told, await signers());
  for (const text of told.problems) report.check(false, "", `the server says that ${text}`);
  report.check(
    told.verified,
    "the server finds the stored record to be what was signed",
    "the server finds the stored record damaged",
  );
  if (query.hash) {
    const same = told.events[0]?.hash === query.hash.toLowerCase();
    report.check(same, "it is the event with your hash", "the server showed some other event");
  }
  report.notes.push(ON_TRUST);
  if (report.ok) for (const sha256 of told.files) issued.add(sha256);

  return [
    verdict(report, summaryOf(told)),
    section(
      "History",
      h(
        "ol",
        { class: "card steps" },
        told.events.map((event, at) => step(event, report.steps[at])),
      ),
    ),
    told.files.length > 0 && files(told.files),
    quiet(
      "To check it elsewhere, take ",
      h("a", { href: address }, "this report as JSON"),
      " and the ",
      h("a", { href: "audit/signers" }, "public keys"),
      ".",
    ),
  ];
}

function notFound(typed) {
  return h(
    "div",
    { class: "notice warn" },
    h("h2", {}, "Not found"),
    h(
      "p",
      {},
      `This ledger has no record of “${typed}”. An id is LEDGER- or AGENT- and eight characters; a hash is 64 hex digits.`,
    ),
  );
}

function summaryOf({ contractId, state, events }) {
  if (!contractId)
    return "The event behind this invoice is signed, and sealed in the ledger’s log.";
  return `${contractId}: ${label(state).toLowerCase()}, in ${counted(events.length, "step")}, signed and sealed.`;
}

function step(event, report) {
  const found = [...report.checks, ...event.problems.map((text) => ({ ok: false, text }))];
  const ok = found.every((check) => check.ok);
  return h(
    "li",
    { class: ok ? "good" : "bad" },
    h(
      "details",
      { open: !ok },
      h(
        "summary",
        {},
        mark(ok),
        h("strong", {}, stepName(event.event_type)),
        h("time", {}, moment(event.created_at)),
      ),
      h("div", { class: "stack" }, checks(found), facts({ Hash: code(event.hash) })),
    ),
  );
}

function files(hashes) {
  return section(
    "Invoice files",
    quiet(
      "A PDF that this ledger issued has one of these SHA-256 hashes. Drop yours above to compare.",
    ),
    h(
      "div",
      { class: "card padded" },
      hashes.map((sha256) => h("p", {}, code(sha256))),
    ),
  );
}
