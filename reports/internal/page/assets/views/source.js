// The model's text, with the lines of the current step marked.
import { fill, h, isolated, reveal, tint } from "views/dom.js";
/** @import {Step} from "types.js" */

// One pattern serves every language: colours only help reading, and decide nothing.
const keywords = `abstract actor actorvars and assert assertion begin boolean break byte case char continue default double
  else elseif end env extends float for foreach if implements in instanceof int interface knownactors knownrebecs main
  msghandler msgsrv not or print quit reactiveclass read receiver return self sender short statevars string switch void
  while write after class deadline def delay drop enum final fork func function import include linear
  new private public react receive static struct super this timeout aclass ainterface do event long message protected returns when
  Action Boolean Element Float Integer String Void elif input output`.split(/\s+/);
const tokens = new RegExp([
  String.raw`(?<comment>//.*|#.*|/\*[^]*?(?:\*/|$))`,
  String.raw`(?<string>"[^"\n]*"|'\\?.')`,
  String.raw`\b(?<literal>\d[\d.]*|[Tt]rue|[Ff]alse|null)\b`,
  String.raw`\b(?<keyword>${keywords.join("|")})\b`,
].join("|"), "g");

/** @param {string} text */
function highlight(text) {
  const lines = [h("code", {})];
  /** @type {(piece: string, kind?: string) => void} */
  const add = (piece, kind) => piece.split("\n").forEach((part, i) => {
    if (i > 0) lines.push(h("code", {}));
    if (part) lines[lines.length - 1].append(kind ? h("span", { class: kind }, directed(part, kind)) : part);
  });
  let done = 0;
  for (const match of text.matchAll(tokens)) {
    add(text.slice(done, match.index));
    add(match[0], Object.entries(match.groups ?? {}).find(([, found]) => found)?.[0]);
    done = match.index + match[0].length;
  }
  add(text.slice(done));
  return lines;
}

/**
 * Lets the inside of a string or a comment run in its own direction, while its marks stay put.
 * @param {string} part
 * @param {string} kind
 */
function directed(part, kind) {
  if (kind === "string") return [part[0], isolated(part.slice(1, -1)), part[0]];
  const mark = part.match(/^[/#*\s]*/)?.[0] ?? "";
  return kind === "comment" ? [mark, isolated(part.slice(mark.length))] : [part];
}

/**
 * How far a line's wrapped part hangs in.
 * @param {string} line
 */
function indent(line) {
  return Math.min(16, Math.max(0, line.replaceAll("\t", "    ").search(/\S/)));
}

export class Source {
  element = h("div", { class: "source", tabindex: 0, "aria-label": "source" });
  /** @type {string | undefined} */
  #text;
  /** @type {HTMLElement[]} */
  #lines = [];
  /** @type {HTMLElement[]} */
  #marked = [];

  /**
   * @param {string} text
   * @param {Step} step
   * @param {number} faultLine 0 for none
   */
  show(text, step, faultLine) {
    if (text !== this.#text) {
      this.#text = text;
      this.#lines = highlight(text.replace(/\n$/, "")).map((line, i) =>
        h("div", { class: "line", "data-line": i + 1, style: `--indent: ${indent(line.textContent)}ch` }, line));
      fill(this.element, this.#lines);
    }
    for (const line of this.#marked) line.className = "line";
    this.#marked = [];
    if (step.actor >= 0) {
      this.#mark(step.line, `entered ${tint(step.actor)}`);
      this.#mark(step.endLine, `current ${tint(step.actor)}`);
    }
    this.#mark(faultLine, "faulty");
    const focus = this.#marked.at(-1);
    if (focus) {
      reveal(this.element, this.#marked[0]);
      reveal(this.element, focus);
    }
  }

  /**
   * @param {number} number
   * @param {string} classes
   */
  #mark(number, classes) {
    const line = this.#lines[number - 1];
    if (!line) return;
    line.className += ` ${classes}`;
    this.#marked.push(line);
  }
}
