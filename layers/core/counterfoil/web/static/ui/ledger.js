// What a page may ask the ledger without a key.

import { readRegistry } from "../verify/keys.js";

export class Refusal extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** The response, if it is a success. `path` is relative, so the API may stand under a prefix. */
export async function ask(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Refusal("the ledger did not answer; check your connection and try again", 0);
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  const told = error?.message ?? error ?? `the ledger answered with status ${response.status}`;
  throw new Refusal(told, response.status);
}

/** Fetch this after what it is to check, which a key made a moment ago may have signed. */
export async function signers() {
  return readRegistry(await (await ask("audit/signers")).json());
}

export async function currencyDecimals() {
  const { currencies } = await (await ask("currencies")).json();
  return new Map(currencies.map(({ currency, decimals }) => [currency, decimals]));
}
