// Dates, counts and the API's names, as a person reads them. Every time is in UTC, as the books are.

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const STEPS = new Map([
  ["create", "Created"],
  ["fund", "Escrow funded"],
  ["cancel", "Cancelled"],
  ["complete_milestone", "Milestone completed"],
  ["release", "Funds released"],
  ["submit_proof", "Proof submitted"],
  ["verify", "Proof judged by the policy"],
  ["override", "Proof judged by a person"],
  ["settle", "Settled"],
  ["dispute", "Disputed"],
  ["refund", "Refunded"],
  ["arbitrate", "Arbitrated"],
]);

/** A first word that is the name of a field, such as to_ts, stays as it is. */
const capitalised = (text) => text.replace(/^[a-z](?=[a-z]*\b)/, (first) => first.toUpperCase());
export const sentence = (text) => `${capitalised(text).replace(/\.$/, "")}.`;
export const label = (name) => capitalised(name.toLowerCase().replaceAll("_", " "));
export const counted = (n, one, many = `${one}s`) =>
  `${n.toLocaleString("en")} ${n === 1 ? one : many}`;

/** For a contract's action or for its event's type. */
export const stepName = (name) => STEPS.get(name.replace(/^contract\./, "")) ?? name;

export function day(ts) {
  const [year, month, date] = ts.slice(0, 10).split("-");
  return `${Number(date)}\u00a0${MONTHS[month - 1]}\u00a0${year}`;
}

export const moment = (ts) => `${day(ts)}, ${ts.slice(11, 16)}\u00a0UTC`;

export function period(from, to) {
  if (from && to) return day(from) === day(to) ? day(from) : `${day(from)} to ${day(to)}`;
  if (from) return `From ${day(from)}`;
  return to ? `Until ${day(to)}` : "All time";
}

/** The date, as `YYYY-MM-DD`, some days after a date or after today. */
export function shifted(days, date = new Date()) {
  return new Date(new Date(date).getTime() + days * 86_400_000).toISOString().slice(0, 10);
}
