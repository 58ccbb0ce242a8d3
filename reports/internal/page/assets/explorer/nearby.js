// The states a few steps ahead, a column for each distance. Orders that lead to one state meet in one node.
import { fill, h, svg, tint } from "views/dom.js";
/** @import {GraphEdge, GraphNode, Nearby} from "types.js" */

/** The first column is wider, because its edges have labels. */
const firstShare = 0.48;

/** @typedef {{x: number, y: number, radius: number}} Point */

export class NearbyGraph {
  #picture = h("div", { class: "picture" });
  #caption = h("p", { class: "caption" });
  element = h("div", {}, this.#picture, this.#caption);
  /** @type {Nearby | undefined} */
  #graph;
  #visit;

  /** @param {(path: string[]) => void} visit takes the moves that lead to a node */
  constructor(visit) {
    this.#visit = visit;
    new ResizeObserver(() => this.#draw()).observe(this.#picture);
  }

  /** @param {Nearby} graph */
  show(graph) {
    this.#graph = graph;
    this.#draw();
  }

  #draw() {
    if (!this.#graph) return;
    const { nodes, edges = [] } = this.#graph;
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const width = this.#picture.clientWidth / rem;
    const height = this.#picture.clientHeight / rem;
    const points = place(nodes, width, height);
    fill(this.#picture, svg("svg", { viewBox: `0 0 ${width} ${height}` },
      edges.map((edge) => drawEdge(edge, points[edge.from], points[edge.to], height)),
      nodes.map((node, i) => node.depth === 1 && label(edges.filter((e) => e.from === 0 && e.to === i), points[i], points[0])),
      nodes[0].mark && edges.length === 0 && !nodes[0].more && svg("text", { x: 3.4, y: points[0].y + 0.22 }, "The run ends here."),
      nodes.map((node, i) => this.#node(node, points[i]))));
    this.#explain();
  }

  /** @param {GraphNode} [node] */
  #explain(node) {
    fill(this.#caption, node?.note ?? [
      h("i", { class: "key violation" }), "violation", h("i", { class: "key stop" }), "proper end",
      h("i", { class: "key seen" }), "visited"]);
  }

  /**
   * @param {GraphNode} node
   * @param {Point} point
   */
  #node(node, { x, y, radius }) {
    const { path } = node;
    const element = svg("g", {
      class: `node ${node.mark ?? ""}${node.seen >= 0 ? " seen" : ""}${path ? "" : " here"}`,
      transform: `translate(${x} ${y})`, tabindex: path && 0, role: path && "button", "aria-label": node.note,
    },
    node.more && svg("path", { class: "more", d: `M${radius + 0.3} 0h.7` }),
    svg("circle", { r: radius }),
    !path && svg("text", { y: 0.22, "text-anchor": "middle" }, "now"));
    for (const type of ["mouseenter", "focusin"]) element.addEventListener(type, () => this.#explain(node));
    for (const type of ["mouseleave", "focusout"]) element.addEventListener(type, () => this.#explain());
    if (path) {
      element.addEventListener("click", () => this.#visit(path));
      element.addEventListener("keydown", ({ key }) => (key === "Enter" || key === " ") && this.#visit(path));
    }
    return element;
  }
}

/**
 * @param {GraphNode[]} nodes in the order of a breadth-first walk, which keeps crossings few
 * @param {number} width
 * @param {number} height
 * @returns {Point[]}
 */
function place(nodes, width, height) {
  const deepest = Math.max(2, ...nodes.map((n) => n.depth));
  const span = width - 3.8;
  return nodes.map((node) => {
    const column = nodes.filter((n) => n.depth === node.depth);
    const share = node.depth === 0 ? 0 : firstShare + ((1 - firstShare) * (node.depth - 1)) / (deepest - 1);
    const y = 0.3 + ((height - 0.3) * (column.indexOf(node) + 0.5)) / column.length;
    return { x: 1.7 + span * share, y, radius: node.depth === 0 ? 0.95 : 0.45 };
  });
}

/**
 * @param {GraphEdge} edge
 * @param {Point} a
 * @param {Point} b
 * @param {number} height
 */
function drawEdge(edge, a, b, height) {
  const title = svg("title", {}, edge.label);
  if (b.x > a.x) {
    const end = b.x - b.radius - 0.05;
    const bend = Math.min(end - 0.4, a.x + (edge.from === 0 ? 2.4 : Infinity));
    const middle = (a.x + bend) / 2;
    return svg("g", { class: `edge ${tint(edge.actor)}` }, title,
      svg("path", { d: `M${a.x} ${a.y}C${middle} ${a.y} ${middle} ${b.y} ${bend} ${b.y}H${end - 0.3}` }),
      svg("path", { class: "head", d: `M${end} ${b.y}l-.42 -.22v.44z` }));
  }
  // An edge that leads back arches over or under, and lands on top of its target or beneath it.
  const side = a.y + b.y > height + 0.4 ? 1 : -1;
  const land = b.y + side * (b.radius + 0.1);
  const crest = Math.min(Math.max(side * Math.max(side * a.y, side * land) + side * 2.4, -0.4), height + 0.6);
  return svg("g", { class: `edge back ${tint(edge.actor)}` }, title,
    svg("path", { d: `M${a.x} ${a.y}C${a.x + (a.x === b.x ? 3 : 0)} ${crest} ${b.x} ${crest} ${b.x} ${land + side * 0.3}` }),
    svg("path", { class: "head", d: `M${b.x} ${land}l-.22 ${side * 0.42}h.44z` }));
}

/**
 * @param {GraphEdge[]} edges those from the current state to one node
 * @param {Point} to
 * @param {Point} from
 */
function label([edge], to, from) {
  const room = Math.floor((to.x - from.x - 2.4) / 0.47);
  // Where room is short, the colour alone names the actor.
  const short = edge.label.length > room ? edge.label.replace(/^[^. ]*[. ]/, "") : edge.label;
  const text = short.length > room ? `${short.slice(0, room - 1)}…` : short;
  return svg("text", { class: tint(edge.actor), x: to.x - to.radius - 0.45, y: to.y - 0.28, "text-anchor": "end" }, text);
}
