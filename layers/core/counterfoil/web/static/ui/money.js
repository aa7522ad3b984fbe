// Amounts as text, exact at any size and in each currency's own decimals.

import { currencyDecimals } from "./ledger.js";

let decimals = null;

export async function loadCurrencies() {
  decimals ??= await currencyDecimals();
}

/** Minor units, from an integer or from its digits. */
export const cents = (value) => BigInt(String(value));

/** Minor units, from the settlement API's major units. */
export function fromMajor(value, currency) {
  const [whole, fraction = ""] = String(value).split(".");
  const places = decimals.get(currency);
  return BigInt(whole + fraction.padEnd(places, "0").slice(0, places));
}

export const magnitude = (amount) => (amount < 0n ? -amount : amount);

export function figure(value, currency) {
  const [amount, places] = [cents(value), decimals.get(currency) ?? 0];
  const unit = 10n ** BigInt(places);
  const whole = (magnitude(amount) / unit).toLocaleString("en");
  const fraction = places ? `.${String(magnitude(amount) % unit).padStart(places, "0")}` : "";
  return `${amount < 0n ? "−" : ""}${whole}${fraction}`;
}

/** For an axis: `figure`, without a fraction that is all zeros. */
export const roundFigure = (value, currency) => figure(value, currency).replace(/\.0+$/, "");
