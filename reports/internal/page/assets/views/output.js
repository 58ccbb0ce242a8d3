// What the program has printed up to the current step.
import { count, fill, h, isolated, tint } from "views/dom.js";
import { leading } from "views/timeline.js";
/** @import {Timeline} from "views/timeline.js" */

const shownLines = 500;

/**
 * @param {HTMLElement} box
 * @param {Timeline} timeline
 * @param {number} at
 */
export function showOutput(box, timeline, at) {
  const end = leading(timeline.prints, (p) => p.step <= at);
  const start = Math.max(0, end - shownLines);
  fill(box,
    end === 0 && h("p", { class: "empty" }, "Nothing printed."),
    start > 0 && h("p", { class: "empty" }, `${count(start, "earlier line")}: go back to see them.`),
    joined(timeline.prints.slice(start, end)).map((p) =>
      h("div", { class: `printed ${tint(p.actor)}${p.step === at ? " fresh" : ""}` },
        h("samp", {}, isolated(p.text)), h("small", {}, timeline.name(p.actor)))));
  box.style.setProperty("--lines", String(Math.min(timeline.prints.length, 4)));
  box.scrollTop = box.scrollHeight;
}

/**
 * Lets a print go on with the line that the one before it left open.
 * @param {Timeline["prints"]} prints
 */
function joined(prints) {
  /** @type {Timeline["prints"]} */
  const lines = [];
  for (const print of prints) {
    const open = lines.at(-1)?.unended ? lines.pop() : undefined;
    lines.push({ ...print, text: (open?.text ?? "") + print.text });
  }
  return lines;
}
