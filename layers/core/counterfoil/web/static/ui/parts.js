// The small parts that the console and the verifier share.

import { h } from "./dom.js";
import { sentence } from "./words.js";

export const code = (text) => h("code", {}, text);
export const quiet = (...children) => h("p", { class: "quiet" }, children);
export const loading = (text = "Loading…") => h("p", { class: "loading", role: "status" }, text);

export function problem(error, ...more) {
  return h(
    "div",
    { class: "notice bad", role: "alert" },
    h("p", {}, sentence(error.message)),
    more,
  );
}

export function section(title, ...children) {
  return h("section", {}, h("h2", {}, title), children);
}

/** Names with their values. One whose value is empty is left out. */
export function facts(values) {
  const row = ([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value));
  const given = Object.entries(values).filter(([, value]) => value || value === 0);
  return h("dl", { class: "facts" }, given.map(row));
}

/** Takes a file that is dropped on it, or picked by mouse or keyboard. */
export function dropZone(title, hint, take) {
  const input = h("input", { type: "file", class: "unseen", "aria-label": title });
  const zone = h("label", { class: "drop" }, input, h("strong", {}, title), h("span", {}, hint));
  input.addEventListener("change", () => {
    const [file] = input.files;
    // Otherwise the same file, once edited, could not be picked again.
    input.value = "";
    if (file) take(file);
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    zone.addEventListener(type, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length) take(event.dataTransfer.files[0]);
    });
  }
  return zone;
}

/** A file that misses its drop zone would replace the page. */
export function ignoreStrayDrops() {
  const ignore = (event) => event.dataTransfer.types.includes("Files") && event.preventDefault();
  for (const type of ["dragover", "drop"]) addEventListener(type, ignore);
}
