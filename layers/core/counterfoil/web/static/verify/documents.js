// Verifying a receipt, a proof, a checkpoint or a public report, in a browser or in Node.
//
// Each gives a report: {ok, checks: [{ok, text}], keys, notes}. `keys` are those whose signatures
// held, and `notes` say what was not checked.

import { fromBase64, fromHex, isHash, joined, sha256, toHex, utf8 } from "./bytes.js";
import { readCheckpoint, signerOf } from "./checkpoints.js";
import { Unverifiable, canonical, isObject } from "./json.js";
import { RSA, signed, signedHash } from "./keys.js";
import { includes, leafHash } from "./merkle.js";

export const MAX_DOCUMENT_BYTES = 8 * 1024 * 1024;

const EVENT_VERSION = 1;
const EVENT_COPIES = ["actor_id", "event_type", "created_at"];
const PROOF_COPIES = ["proof_id", "range", "ts"];
const PROOF_FIELDS = [
  ...PROOF_COPIES,
  "tenant",
  "journal_count",
  "totals",
  "events_root",
  "checkpoint",
];
const SIGNS = new Map([
  ["debit", 1n],
  ["credit", -1n],
]);

export class Report {
  checks = [];
  keys = new Set();
  notes = [];

  get ok() {
    return this.checks.length > 0 && this.checks.every((check) => check.ok);
  }

  check(ok, held, failed) {
    this.checks.push({ ok: Boolean(ok), text: ok ? held : failed });
  }
}

/**
 * A receipt, a proof or a checkpoint, bare or as the API answered with it. With `publicKey`, that
 * key must have signed the proof. The report also has the `kind` and the bare `document`.
 */
export async function verify(value, { signers = [], publicKey = null }) {
  const [report, document] = [new Report(), unwrapped(value)];
  const kind = kindOf(document);
  if (kind !== "proof" && publicKey) {
    throw new Unverifiable(`a ${kind} takes the registry; a public key alone checks only a proof`);
  }
  const check = { proof: checkProof, receipt: checkReceipt, checkpoint: checkCheckpoint }[kind];
  await check(report, document, signers, publicKey);
  return Object.assign(report, { kind, document });
}

/** An answer of the public verifier. `steps` has a report for each of its events. */
export async function verifyHistory({ checkpoint: published, events }, signers) {
  const report = new Report();
  const checkpoint = await checkCheckpoint(report, published, signers);
  const steps = [];
  for (const event of events) {
    const step = Object.assign(new Report(), { keys: report.keys });
    const holds = (key, signature) => isHash(event.hash) && signedHash(key, event.hash, signature);
    await checkSignature(step, event, rsaKey(signers, event), holds);
    await checkInclusion(step, event.hash, event, checkpoint);
    steps.push(step);
  }
  const failed = steps.filter((step) => !step.ok).length;
  report.check(
    steps.length > 0 && failed === 0,
    "every step is signed, and has its place under that checkpoint",
    steps.length
      ? `the signature or the path fails for ${failed} of ${steps.length} steps`
      : "there is no step to check",
  );
  return Object.assign(report, { steps });
}

function unwrapped(value) {
  if (!isObject(value)) throw new Unverifiable("this is not a JSON object");
  if (value.ok === false) {
    throw new Unverifiable("this is an error that the API answered with; fetch it again");
  }
  if ("event" in value || "canonical_payload" in value) return value;
  // A receipt holds a checkpoint too, and what is left of one must not pass as that.
  const alone = Object.keys(value).every((key) => key === "ok" || key === "checkpoint");
  const wrappers = alone ? ["checkpoint"] : ["proof", "receipt", "manifest"];
  const [name, other] = wrappers.filter((each) => each in value);
  if (other) throw new Unverifiable(`this holds a ${name} and a ${other}; verify each by itself`);
  if (name && !isObject(value[name])) {
    throw new Unverifiable(`this answer holds no ${name}; fetch it once its status is completed`);
  }
  return name ? value[name] : value;
}

function kindOf(document) {
  if (isObject(document.canonical_payload) && "export_id" in document.canonical_payload) {
    throw new Unverifiable("this is an export's manifest; check an export with counterfoil verify");
  }
  if ("canonical_payload" in document || "proof_id" in document) return "proof";
  if ("event" in document) return "receipt";
  if ("note" in document) return "checkpoint";
  throw new Unverifiable("this is not a receipt, a proof or a checkpoint");
}

async function checkProof(report, proof, signers, publicKey) {
  const payload = proof.canonical_payload;
  const lacking = isObject(payload) ? PROOF_FIELDS.find((name) => !(name in payload)) : "fields";
  if (lacking)
    throw new Unverifiable(`this is not a proof: its canonical_payload has no ${lacking}`);
  if (!isSigned(proof)) throw new Unverifiable("this is not a proof: it has no signature");

  const copies = Object.keys(payload).filter((name) => Object.hasOwn(proof, name));
  const message = utf8(canonical(payload));
  await checkContent(report, proof, message, payload, [...PROOF_COPIES, ...copies]);
  const key = publicKey ?? rsaKey(signers, proof);
  await checkSignature(report, proof, key, (by, signature) => signed(by, message, signature));
  if (signers.length) await checkCheckpoint(report, payload.checkpoint, signers);
  else report.notes.push("who signed the checkpoint inside the proof; that takes the registry");
  report.notes.push("that the totals are right; an export of the same range shows that");
}

async function checkReceipt(report, receipt, signers) {
  const { event } = receipt;
  if (!isEvent(event)) {
    throw new Unverifiable("this is not a receipt: a field of its event is missing or of another type");
  }
  const { payload } = event;
  if (payload.v !== EVENT_VERSION) {
    throw new Unverifiable(`the event has format ${payload.v}, which this verifier does not know`);
  }
  const message = joined(utf8(canonical(payload)), fromHex(event.prev_hash ?? ""));
  await checkContent(report, event, message, payload, EVENT_COPIES);
  if ((event.private ?? null) !== null) {
    report.check(
      toHex(await sha256(utf8(canonical(event.private)))) === payload.private_hash,
      "its private part gives the signed private_hash",
      "its private part was edited: it does not give private_hash",
    );
  }
  const key = rsaKey(signers, event);
  await checkSignature(report, event, key, (by, signature) => signed(by, message, signature));
  const { journals } = payload.data;
  const balanced = Array.isArray(journals) && journals.every(balances);
  report.check(balanced, "debits equal credits in each currency", "a journal does not balance");
  const checkpoint = await checkCheckpoint(report, receipt.checkpoint, signers);
  await checkInclusion(report, event.hash, receipt, checkpoint);
}

async function checkContent(report, outer, message, payload, copies) {
  const intact = toHex(await sha256(message)) === outer.hash;
  const differing = copies.find((name) => canonical(outer[name]) !== canonical(payload[name]));
  const flaw = intact
    ? `its outer ${differing} differs from the signed one`
    : "it was edited: its content does not give its hash";
  report.check(intact && !differing, "its content gives its hash", flaw);
}

async function checkSignature(report, { signature, signer_kid: kid }, key, holds) {
  const ok = key && (await holds(key, fromBase64(signature)));
  if (ok) report.keys.add(key);
  const flaw = key
    ? `its signature is not one that ${key.kid} made for it`
    : `its signer ${kid} is not in the registry`;
  report.check(ok, `it is signed by ${key?.kid}`, flaw);
}

async function checkCheckpoint(report, published, signers) {
  const checkpoint = readCheckpoint(published);
  const key = checkpoint && (await signerOf(checkpoint, signers));
  if (key) report.keys.add(key);
  const flaw = checkpoint
    ? "the checkpoint is not signed by a key in the registry"
    : "the checkpoint is missing, or its size or root differs from its signed note";
  report.check(key, `the checkpoint of size ${checkpoint?.size} is signed by ${key?.kid}`, flaw);
  return checkpoint;
}

async function checkInclusion(report, hash, { index, path }, checkpoint) {
  const leaf = checkpoint && isHash(hash) && (await leafHash(hash));
  report.check(
    leaf && (await includes(checkpoint.root, checkpoint.size, index, leaf, path)),
    `its Merkle path leads from leaf ${index} to the checkpoint's root`,
    "its Merkle path does not lead to the checkpoint's root",
  );
}

const rsaKey = (signers, { signer_kid: kid }) =>
  signers.find((key) => key.kid === kid && key.algorithm === RSA);

const isSigned = (value) =>
  ["hash", "signature", "signer_kid"].every((name) => typeof value[name] === "string");

function isEvent(event) {
  const payload = event?.payload;
  return (
    isObject(payload) &&
    isObject(payload.data) &&
    ["v", "lane", "seq"].every((name) => Number.isInteger(payload[name])) &&
    ["tenant", ...EVENT_COPIES].every((name) => typeof payload[name] === "string") &&
    isSigned(event) &&
    (event.prev_hash === null || isHash(event.prev_hash))
  );
}

function balances(journal) {
  const isLine = (line) =>
    SIGNS.has(line?.side) && /^\d+$/.test(canonical(line.amount_cents)?.replaceAll('"', ""));
  if (!Array.isArray(journal?.entries) || !journal.entries.every(isLine)) return false;
  const net = new Map();
  for (const { side, amount_cents: cents, currency } of journal.entries) {
    net.set(currency, (net.get(currency) ?? 0n) + SIGNS.get(side) * BigInt(cents));
  }
  return [...net.values()].every((cents) => cents === 0n);
}
