// Builds elements. Every string becomes a text node, so a model's text is never markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes false and undefined leave one out
 * @param {(Child | Child[])[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  return fill(element, ...children);
}

/**
 * Replaces what an element holds.
 * @template {Element} E
 * @param {E} element
 * @param {...(Child | Child[])} children
 */
export function fill(element, ...children) {
  const content = document.createDocumentFragment();
  for (const child of children.flat()) if (child) content.append(child);
  element.replaceChildren(content);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function h(tag, attributes, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {...(Child | Child[])} children
 */
export function svg(tag, attributes, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Attributes} attributes
 * @param {() => void} action
 * @param {...(Child | Child[])} children
 */
export function button(attributes, action, ...children) {
  const element = h("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", action);
  return element;
}

/**
 * Shows a model's text so that a right-to-left script cannot reorder what stands around it.
 * @param {string} text
 */
export function isolated(text) {
  return h("bdi", {}, visible(text));
}

/**
 * Shows a piece of code left to right, with each string in it in its own direction.
 * @param {string} text
 */
export function code(text) {
  return text.split('"').flatMap((part, i) => (i % 2 ? ['"', isolated(part)] : [i > 0 ? '"' + visible(part) : visible(part)]));
}

/**
 * Gives control characters their pictures.
 * @param {string} text
 */
function visible(text) {
  return text.replace(/[\0-\x08\x0b-\x1f]/g, (c) => String.fromCharCode(0x2400 + c.charCodeAt(0)));
}

/**
 * The class that gives an element an actor's colour.
 * @param {number} actor
 */
export function tint(actor) {
  return actor < 0 ? "tint-none" : `tint-${actor % 8}`;
}

/**
 * @param {string} id
 * @param {Child | Child[]} title
 * @param {HTMLElement} body
 */
export function panel(id, title, body) {
  body.classList.add("body");
  return h("section", { id, class: "panel" }, h("h2", {}, title), body);
}

/**
 * Scrolls a box, and nothing around it, until an element inside is in sight.
 * @param {Element} box
 * @param {Element} element
 */
export function reveal(box, element) {
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    box.scrollTop += inner.top - outer.top - Math.max(0, (outer.height - inner.height) / 2);
  }
}

/**
 * @param {number} n
 * @param {string} noun
 */
export function count(n, noun) {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}
