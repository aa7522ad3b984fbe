// Reading JSON without losing a digit, and writing the canonical form of RFC 8785.

const MAX_DEPTH = 200;

const SPACE = /[ \t\n\r]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** What was given is not what it should be, so there is nothing to call true or false. */
export class Unverifiable extends Error {}

export const isObject = (value) =>
  Boolean(value) && Object.getPrototypeOf(value) === Object.prototype;

/** A number as the ledger hashes it: an integer beyond 2^53 is its decimal string. */
function hashable(digits) {
  const number = Number(digits);
  if (/^-?\d+$/.test(digits) && !Number.isSafeInteger(number)) return digits;
  if (Number.isFinite(number)) return number;
  throw new Unverifiable(`${digits.slice(0, 20)} is not a number that JSON can hold`);
}

/**
 * As `JSON.parse`, which would round large integers and let a repeated key pass. Readers differ on
 * which of two values counts, so one could be verified and the other be shown.
 */
export function parse(text, readNumber = hashable) {
  let at = 0;

  function refuse() {
    throw new Unverifiable(`this is not JSON (line ${text.slice(0, at).split("\n").length})`);
  }

  function match(pattern) {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  function takes(sign) {
    match(SPACE);
    if (text[at] !== sign) return false;
    at += 1;
    return true;
  }

  function string() {
    const start = at - 1;
    while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
    at += 1;
    try {
      return JSON.parse(text.slice(start, at));
    } catch {
      return refuse();
    }
  }

  function listed(closing, item) {
    const items = [];
    if (takes(closing)) return items;
    do items.push(item());
    while (takes(","));
    return takes(closing) ? items : refuse();
  }

  function object(depth) {
    const seen = new Set();
    const member = () => {
      const key = takes('"') ? string() : refuse();
      if (seen.has(key)) throw new Unverifiable(`an object has the key ${key.slice(0, 50)} twice`);
      seen.add(key);
      return [key, takes(":") ? value(depth) : refuse()];
    };
    return Object.fromEntries(listed("}", member));
  }

  function value(depth) {
    if (depth > MAX_DEPTH) throw new Unverifiable("this JSON is nested too deeply");
    if (takes('"')) return string();
    if (takes("[")) return listed("]", () => value(depth + 1));
    if (takes("{")) return object(depth + 1);
    const digits = match(NUMBER);
    return digits ? readNumber(digits) : JSON.parse(match(WORD) ?? refuse());
  }

  const whole = value(0);
  match(SPACE);
  return at === text.length ? whole : refuse();
}

/** A file's text, however it was saved: PowerShell redirects to UTF-16, and Notepad adds a mark. */
export function decode(bytes) {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  try {
    return new TextDecoder(encoding ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Unverifiable("this is not text in UTF-8 or UTF-16");
  }
}

export function canonical(value) {
  if (Array.isArray(value)) return `[${value.map(canonical).join(",")}]`;
  if (isObject(value)) {
    const member = (key) => `${canonical(key)}:${canonical(value[key])}`;
    return `{${Object.keys(value).sort().map(member).join(",")}}`;
  }
  if (typeof value === "string" && LONE_SURROGATE.test(value)) {
    throw new Unverifiable("this holds half of a character, which cannot be hashed");
  }
  return JSON.stringify(value);
}
