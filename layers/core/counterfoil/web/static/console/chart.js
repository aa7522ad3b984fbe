// An account's balance over time, as steps. Only positions are floats; every label is exact.

import { h, svg } from "../ui/dom.js";
import { figure, magnitude, roundFigure } from "../ui/money.js";
import { day, moment } from "../ui/words.js";

const WIDTH = 1000;
const HEIGHT = 100;
const MOST_INTERVALS = 4n;

/** `points` are {ts, balance} in order. A balance that is mostly in credit is drawn upwards. */
export function balanceChart(opening, points, currency) {
  const sign = points.reduce((sum, { balance }) => sum + balance, 0n) < 0n ? -1n : 1n;
  const values = [opening, ...points.map(({ balance }) => balance)].map((value) => sign * value);
  const ticks = ticksFor(values);
  const [low, high] = [ticks[0], ticks.at(-1)];
  const times = points.map(({ ts }) => Date.parse(ts));
  const span = times.at(-1) - times[0];

  // The margins show the opening and the closing balance, even if all postings share a moment.
  const x = (time) => WIDTH * (span ? 0.015 + (0.97 * (time - times[0])) / span : 0.5);
  const y = (value) => HEIGHT * (1 - Number(value - low) / Number(high - low));
  const steps = times.map((time, at) => `H${x(time).toFixed(1)}V${y(values[at + 1]).toFixed(2)}`);
  const line = `M0 ${y(values[0])}${steps.join("")}H${WIDTH}`;

  const title = `${sign < 0n ? "Credit" : "Debit"} balance in ${currency}`;
  const reading = h("span", { class: "quiet" });
  const cursor = svg("path", { class: "cursor" });
  const point = (event) => {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    const across = (WIDTH * (event.clientX - left)) / width;
    const at = Math.max(
      0,
      times.findLastIndex((time) => x(time) <= across),
    );
    cursor.setAttribute("d", `M${x(times[at])} 0V${HEIGHT}`);
    reading.textContent = `${figure(values[at + 1], currency)} on ${moment(points[at].ts)}`;
  };
  const leave = () => {
    cursor.removeAttribute("d");
    reading.textContent = "";
  };

  const plot = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": `${title}; the table of postings has the figures`,
      onpointermove: point,
      onpointerleave: leave,
    },
    ticks.map((tick) =>
      svg("path", { class: tick ? "grid" : "zero", d: `M0 ${y(tick)}H${WIDTH}` }),
    ),
    svg("path", { class: "area", d: `${line}V${y(0n)}H0Z` }),
    svg("path", { class: "line", d: line }),
    cursor,
  );
  const dates = new Set(
    [0, 0.5, 1].map((part) => day(new Date(times[0] + part * span).toISOString())),
  );
  const labels = (name, texts) =>
    h(
      "div",
      { class: name, "aria-hidden": "true" },
      texts.map((text) => h("span", {}, text)),
    );
  return h(
    "figure",
    { class: "card padded chart" },
    h("figcaption", {}, h("h2", {}, title), reading),
    labels(
      "values",
      ticks.map((tick) => roundFigure(tick, currency)),
    ),
    plot,
    labels("dates", [...dates]),
  );
}

/** Evenly spaced round amounts, lowest first, that take in every value and zero. */
function ticksFor(values) {
  const low = values.reduce((least, value) => (value < least ? value : least), 0n);
  const high = values.reduce((most, value) => (value > most ? value : most), low ? 0n : 1n);
  const power = 10n ** BigInt(String((high - low) / MOST_INTERVALS).length - 1);
  const step = [1n, 2n, 5n, 10n]
    .map((n) => n * power)
    .find((n) => n * MOST_INTERVALS >= high - low);
  const stepsTo = (value) => (magnitude(value) + step - 1n) / step;
  const length = Number(stepsTo(low) + stepsTo(high)) + 1;
  return Array.from({ length }, (_, at) => (BigInt(at) - stepsTo(low)) * step);
}
