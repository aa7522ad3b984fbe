// The verifier page: takes an id from the address or a file from the reader, and shows the result.

import { h, show } from "../ui/dom.js";
import { signers } from "../ui/ledger.js";
import { loadCurrencies } from "../ui/money.js";
import { code, dropZone, ignoreStrayDrops, loading, problem } from "../ui/parts.js";
import { SUMMARIES, contents } from "../ui/signed.js";
import { verdict } from "../ui/verdict.js";
import { sha256, toHex } from "../verify/bytes.js";
import { MAX_DOCUMENT_BYTES, verify } from "../verify/documents.js";
import { Unverifiable, decode, parse } from "../verify/json.js";
import { issued, lookUp } from "./history.js";

const byId = (id) => document.getElementById(id);
let latest = null;

async function present(work) {
  latest = work;
  show(byId("result"), loading("Checking…"));
  const result = await work.catch(problem);
  if (latest === work) show(byId("result"), result);
}

async function checkFile(file) {
  const start = await file.slice(0, 4).text();
  if (start === "%PDF") return comparePdf(file);
  if (file.name.endsWith(".gz")) {
    throw new Unverifiable("this looks like an export; check one with counterfoil verify");
  }
  if (file.size > MAX_DOCUMENT_BYTES) {
    throw new Unverifiable("this is over 8 MiB, which no receipt or proof is");
  }
  byId("subject").value = "";
  const value = parse(decode(new Uint8Array(await file.arrayBuffer())));
  const [keys] = await Promise.all([signers(), loadCurrencies()]);
  const report = await verify(value, { signers: keys });
  const summary = `${file.name}: ${SUMMARIES[report.kind]}`;
  return [verdict(report, summary), report.ok && contents(report)];
}

async function comparePdf(file) {
  if (issued.size === 0) {
    throw new Unverifiable("first verify the contract id or the audit hash that the PDF shows");
  }
  const hash = toHex(await sha256(new Uint8Array(await file.arrayBuffer())));
  const [tone, verb] = issued.has(hash) ? ["good", "issued"] : ["bad", "did not issue"];
  return h(
    "div",
    { class: `notice ${tone}` },
    h("h2", {}, `The ledger ${verb} this PDF`),
    h("p", {}, `${file.name}, compared with the files of ${typed}. Its SHA-256 is `, code(hash)),
  );
}

const take = (file) => present(checkFile(file));
show(
  byId("drop"),
  dropZone("Or drop a receipt or a proof", "A JSON file. Click to choose one.", take),
);
ignoreStrayDrops();

// The form loads this page again with what was typed, so each result has an address to share.
const given = new URLSearchParams(location.search);
const typed = (given.get("contractId") ?? given.get("hash") ?? "").trim();
if (typed) {
  byId("subject").value = typed;
  present(lookUp(typed));
}
