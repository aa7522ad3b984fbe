// The public API, called with the signed-in key. The key stays in this tab, and goes nowhere else.

import { download, save } from "../ui/dom.js";
import { Refusal, ask } from "../ui/ledger.js";
import { loadCurrencies } from "../ui/money.js";
import { parse } from "../verify/json.js";

const STORED_KEY = "counterfoil.key";
const ROLES = ["auditor", "service", "operator"];

/** A number that a JavaScript number would not hold exactly, kept as it was written. */
export class Numeral {
  constructor(digits) {
    this.digits = digits;
  }

  toString() {
    return this.digits;
  }
}

/** `me` is the answer of `GET /me`. `onRefused` is called when the key has stopped working. */
export const session = { key: sessionStorage.getItem(STORED_KEY), me: null, onRefused: () => {} };

export async function signIn(key) {
  const headers = { Authorization: `Bearer ${headerValue(key)}` };
  const [answer] = await Promise.all([ask("me", { headers }), loadCurrencies()]);
  Object.assign(session, { key, me: await answer.json() });
  sessionStorage.setItem(STORED_KEY, key);
}

export function signOut() {
  Object.assign(session, { key: null, me: null });
  sessionStorage.removeItem(STORED_KEY);
}

/** Only decides what is offered. The API refuses what a role may not do. */
export const may = (role) => ROLES.indexOf(session.me.role) >= ROLES.indexOf(role);

/** A template tag for a path, which escapes each id. */
export const path = (parts, ...ids) => String.raw({ raw: parts }, ...ids.map(encodeURIComponent));

export function withQuery(address, query = {}) {
  const text = String(new URLSearchParams(Object.entries(query).filter(([, value]) => value)));
  return text ? `${address}?${text}` : address;
}

export async function getText(address) {
  const response = await send(address);
  if (response.status !== 204) return response.text();
  throw new Refusal(`this is too large to show here; fetch /${address} through the API`, 400);
}

export const get = async (address, query) => exact(await getText(withQuery(address, query)));

/** `body` is JSON or a file. */
export async function post(address, body) {
  return exact(await (await send(address, posting(body))).text());
}

/** For the one call that takes a platform key, which is not kept. */
export function postAsPlatform(address, body, key) {
  return ask(address, { ...posting(body), headers: { "x-flomisma-api-key": headerValue(key) } });
}

export async function fetchFile(address, filename) {
  const response = await send(address);
  if (response.status === 204) download(response.headers.get("Location"), filename);
  else save(await response.blob(), filename);
}

function posting(body) {
  return { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
}

async function send(address, options = {}) {
  const { key } = session;
  const settlement = address.startsWith("api/v1/");
  const credential = settlement ? { "x-ledger-api-key": key } : { Authorization: `Bearer ${key}` };
  // A page cannot read a redirect, so this asks for a 204 with the file's address in its place.
  const headers = { ...credential, Prefer: "return=minimal" };
  try {
    return await ask(address, { ...options, headers });
  } catch (error) {
    if (error.status === 401 && key && key === session.key) session.onRefused(error);
    throw error;
  }
}

function exact(text) {
  const isSafe = (digits) => /^-?\d{1,15}$/.test(digits);
  return parse(text, (digits) => (isSafe(digits) ? Number(digits) : new Numeral(digits)));
}

function headerValue(key) {
  if (/^[!-~]+$/.test(key)) return key;
  throw new Refusal("that is not a key; paste it alone, with nothing around it", 401);
}
