#!/usr/bin/env node
// Verifies a proof or a receipt with Node alone, through the modules that the verifier page uses.

import { webcrypto } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { parseArgs } from "node:util";

import {
  MAX_DOCUMENT_BYTES,
  verify,
} from "../layers/core/counterfoil/web/static/verify/documents.js";
import { Unverifiable, decode, parse } from "../layers/core/counterfoil/web/static/verify/json.js";
import { RSA, readKey, readRegistry } from "../layers/core/counterfoil/web/static/verify/keys.js";

const USAGE = `Usage: node verify_proof.js --proof FILE (--public-key PEM | --signers REGISTRY.json)

  --proof FILE             a proof, a receipt or a checkpoint, bare or as the API returned it
  --public-key PEM         the RSA key that must have signed a proof
  --signers REGISTRY.json  the answer of GET /audit/signers, which a receipt or a checkpoint needs

Exit status: 0 verified, 1 does not verify or cannot be read, 2 wrong usage.`;

const TEXT = { type: "string" };
const OPTIONS = {
  proof: TEXT,
  "public-key": TEXT,
  signers: TEXT,
  help: { type: "boolean", short: "h" },
};

// Node 18 has WebCrypto, but not as a global.
globalThis.crypto ??= webcrypto;

/** Any of the text may come from the file that is being checked. */
const plain = (text) => text.slice(0, 1000).replace(/\p{C}/gu, " ");

async function read(path, interpret) {
  try {
    if ((await stat(path)).size > MAX_DOCUMENT_BYTES) throw new Unverifiable("this is too large");
    return await interpret(decode(await readFile(path)));
  } catch (error) {
    if (!(error instanceof Unverifiable || error.syscall)) throw error;
    throw new Unverifiable(`${path}: ${error.message}`);
  }
}

async function check({ proof, signers, "public-key": pem }) {
  const trusted = {
    signers: signers && (await read(signers, (text) => readRegistry(parse(text)))),
    publicKey: pem && (await read(pem, (text) => readKey(text, RSA, "the given key"))),
  };
  const report = await read(proof, (text) => verify(parse(text), trusted));
  const lines = [
    `${report.ok ? "Verified" : "Does not verify"}: the ${report.kind} in ${proof}.`,
    ...report.checks.map(({ ok, text }) => `  ${ok ? "ok    " : "FAILED"}  ${text}`),
    ...[...report.keys].map(({ kid, fingerprint }) => `SHA-256 of ${kid}: ${fingerprint}`),
    ...report.notes.map((note) => `Not checked: ${note}.`),
  ];
  console.log(lines.map(plain).join("\n"));
  return report.ok ? 0 : 1;
}

function misused(message) {
  console.error(`verify_proof.js: ${message}\n\n${USAGE}`);
  return 2;
}

async function main() {
  try {
    const { values } = parseArgs({ options: OPTIONS });
    if (values.help) {
      console.log(USAGE);
      return 0;
    }
    if (!values.proof) return misused("--proof is required");
    if (!values["public-key"] && !values.signers) return misused("give --public-key or --signers");
    return await check(values);
  } catch (error) {
    if (error.code?.startsWith("ERR_PARSE_ARGS")) return misused(error.message);
    if (!(error instanceof Unverifiable)) throw error;
    console.error(plain(`verify_proof.js: ${error.message}`));
    return 1;
  }
}

process.exitCode = await main();
