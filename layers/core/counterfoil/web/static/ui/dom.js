// Building elements. A string becomes a text node here, and no other module writes to the page.

/** An attribute that is false or absent is left out, and a function named `onX` listens for X. */
export function h(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Replace an element's children. Lists are flattened, and null and false are passed over. */
export function show(element, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of children.flat(Infinity).filter(isPresent)) fragment.append(child);
  element.replaceChildren(fragment);
  return element;
}

const isPresent = (value) => value !== null && value !== undefined && value !== false;

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? "" : value);
  }
  return show(element, children);
}

/** Have the browser download an address: a link to S3, or a `blob:`. */
export function download(address, filename) {
  h("a", { href: address, download: filename }).click();
}

export function save(blob, filename) {
  const address = URL.createObjectURL(blob);
  download(address, filename);
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
