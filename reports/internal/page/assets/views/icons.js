// Line icons on a 24-unit grid, drawn here because fonts differ in which symbols they have.
import { svg } from "views/dom.js";

const paths = {
  first: "M6 5v14M18 5l-8 7 8 7",
  back: "M15 5l-8 7 8 7",
  forward: "M9 5l8 7-8 7",
  last: "M18 5v14M6 5l8 7-8 7",
  undo: "M9 14L4 9l5-5M4 9h10a6 6 0 010 12h-3",
  redo: "M15 14l5-5-5-5M20 9H10a6 6 0 000 12h3",
  play: "M7 4l13 8-13 8z",
  pause: "M8 5v14M16 5v14",
  dice: "M6 3h12a3 3 0 013 3v12a3 3 0 01-3 3H6a3 3 0 01-3-3V6a3 3 0 013-3zM8 8h.2M16 8h.2M12 12h.2M8 16h.2M16 16h.2",
  target: "M12 4a8 8 0 100 16 8 8 0 000-16zM12 1v6M12 17v6M1 12h6M17 12h6",
  link: "M10 14a4.5 4.5 0 006.4 0l3.3-3.3a4.5 4.5 0 00-6.4-6.4L12 5.6M14 10a4.5 4.5 0 00-6.4 0l-3.3 3.3a4.5 4.5 0 006.4 6.4l1.3-1.3",
  theme: "M12 3a9 9 0 100 18 9 9 0 000-18zM12 3v18M12 8l6-2M12 13l8.5-3M12 18l8.5-3",
  help: "M12 3a9 9 0 100 18 9 9 0 000-18zM9.5 9.5a2.5 2.5 0 114 2c-1 .7-1.5 1-1.5 2M12 17h.1",
  close: "M6 6l12 12M18 6L6 18",
};

/** @param {keyof typeof paths} name */
export function icon(name) {
  return svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: paths[name] }));
}
