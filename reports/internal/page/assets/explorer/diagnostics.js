// Compile errors, as the terminal shows them: the place, the message and the line.
import { code, count, h } from "views/dom.js";
/** @import {Diagnostic} from "types.js" */

const shownErrors = 100;

/** @param {Diagnostic} diagnostic */
function entry({ severity, message, place }) {
  const characters = [...place.source];
  const start = place.column - 1;
  const end = start + Math.max(place.width, 1);
  return h("li", { class: severity },
    h("p", {}, h("span", { class: "where" }, place.line > 0 ? `${place.file}:${place.line}:${place.column}` : place.file),
      h("strong", {}, severity), " ", code(message)),
    place.source && h("pre", {},
      characters.slice(0, start).join(""), h("mark", {}, characters.slice(start, end).join("") || " "), characters.slice(end).join("")));
}

/** @param {Diagnostic[]} diagnostics */
export function errorSheet(diagnostics) {
  const errors = diagnostics.filter((d) => d.severity === "error").length;
  return h("div", {},
    h("h2", {}, count(errors, "error")),
    h("p", { class: "empty" }, "Save the file, and the page goes on from where you were."),
    h("ul", {}, diagnostics.slice(0, shownErrors).map(entry)));
}
