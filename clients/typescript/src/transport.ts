import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";

export interface Options {
  /** The service's address, without `/api/v1`. By default `COUNTERFOIL_URL`. */
  url?: string;
  /** A tenant's key. By default `COUNTERFOIL_API_KEY`. */
  apiKey?: string;
  /** How often a request is sent again after a fault that may pass. By default 4. */
  retries?: number;
  /** For each attempt. By default 30,000. */
  timeoutMs?: number;
}

/** A refusal by the API, or the lack of an answer. */
export class CounterfoilError extends Error {
  override name = "CounterfoilError";

  constructor(
    message: string,
    /** The API's code, `NO_ANSWER`, or `UNEXPECTED_ANSWER` for one that is not the API's. */
    readonly code: string,
    /** Null if there was no answer. */
    readonly status: number | null,
    readonly requestId: string | null,
    /** If a write's outcome is unknown, send it again with this as `idempotencyKey`. */
    readonly idempotencyKey: string | null,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

const PASSING_STATUSES = [429, 502, 503, 504];
const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 10_000;

/** A call that needs no key. */
export async function get<Answer>(options: Options, path: string): Promise<Answer> {
  return send(options, path, { method: "GET" }, null);
}

/** Every attempt has the same idempotency key, so a write lands at most once. */
export async function post<Answer>(
  options: Options,
  path: string,
  body: { idempotencyKey?: string },
): Promise<Answer> {
  const idempotencyKey = body.idempotencyKey ?? randomUUID();
  const headers = {
    "content-type": "application/json",
    "x-ledger-api-key": keyOf(options),
  };
  const request = { method: "POST", headers, body: JSON.stringify({ ...body, idempotencyKey }) };
  return send(options, path, request, idempotencyKey);
}

async function send<Answer>(
  options: Options,
  path: string,
  init: RequestInit,
  idempotencyKey: string | null,
): Promise<Answer> {
  // A redirect would carry the key to wherever it points.
  const request = new Request(`${baseOf(options)}${path}`, { ...init, redirect: "manual" });
  for (let tried = 0; ; tried++) {
    const outcome = await attempt(request.clone(), options.timeoutMs ?? 30_000, idempotencyKey);
    if ("answer" in outcome) {
      return outcome.answer as Answer;
    }
    if (tried >= (options.retries ?? 4) || !mayPass(outcome.error)) {
      throw outcome.error;
    }
    const backoffMs = FIRST_WAIT_MS * 2 ** tried * (0.5 + Math.random() / 2);
    await sleep(Math.min(Math.max(backoffMs, outcome.retryAfterMs), LONGEST_WAIT_MS));
  }
}

type Outcome = { answer: unknown } | { error: CounterfoilError; retryAfterMs: number };

async function attempt(request: Request, timeoutMs: number, key: string | null): Promise<Outcome> {
  let response: Response;
  let text: string;
  try {
    response = await fetch(request, { signal: AbortSignal.timeout(timeoutMs) });
    text = await response.text();
  } catch (cause) {
    const message = `${new URL(request.url).origin} did not answer`;
    const error = new CounterfoilError(message, "NO_ANSWER", null, null, key, { cause });
    return { error, retryAfterMs: 0 };
  }

  const { status, headers } = response;
  const answer = parsed(text);
  if (response.ok && answer?.success === true) {
    return { answer };
  }
  const [message, code] =
    answer?.success === false
      ? [answer.error, answer.code]
      : [`the answer, with status ${status}, is not the settlement API's`, "UNEXPECTED_ANSWER"];
  return {
    error: new CounterfoilError(message, code, status, headers.get("x-request-id"), key),
    retryAfterMs: Number(headers.get("retry-after")) * 1000 || 0,
  };
}

function parsed(text: string): { success?: boolean; error: string; code: string } | null {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function mayPass({ status, code }: CounterfoilError): boolean {
  return status === null || PASSING_STATUSES.includes(status) || code === "SIGNING_FAILURE";
}

function baseOf(options: Options): string {
  const url = setting(options.url, "url", "COUNTERFOIL_URL");
  if (!/^https?:\/\//i.test(url)) {
    throw new TypeError("the URL must start with http:// or https://");
  }
  return url.replace(/(\/api\/v1)?\/*$/, "/api/v1");
}

function keyOf(options: Options): string {
  const key = setting(options.apiKey, "apiKey", "COUNTERFOIL_API_KEY").trim();
  // fetch's own message would quote the key.
  if (!/^[!-~]+$/.test(key)) {
    throw new TypeError("the key is malformed: it has white space, or is not ASCII");
  }
  return key;
}

function setting(given: string | undefined, name: string, variable: string): string {
  const value = given ?? process.env[variable];
  if (!value) {
    throw new TypeError(`set ${variable}, or give ${name} to configure() or createClient()`);
  }
  return value;
}
