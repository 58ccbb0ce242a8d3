// Draws one message of a sequence diagram.
import { svg, tint } from "views/dom.js";
/** @import {Arrow} from "views/layout.js" */

/**
 * The horizontal measures of a diagram, in rem.
 * @typedef {{left: number, lane: number, card: number}} Lanes
 */

/**
 * @param {Lanes} lanes
 * @param {number} actor
 */
export function centre(lanes, actor) {
  return lanes.left + (actor + 0.5) * lanes.lane;
}

/**
 * @param {Arrow} arrow
 * @param {Lanes} lanes
 * @param {number} at the current step
 * @param {{top: number, bottom: number}} sight the heights that are drawn; the picture's origin is at its top
 */
export function drawArrow(arrow, lanes, at, sight) {
  const { message } = arrow;
  /** @type {(y: number) => number} cuts a long arrow off just out of sight */
  const within = (y) => Math.min(Math.max(y, sight.top - 2), sight.bottom + 2) - sight.top;
  const top = within(arrow.top);
  const bottom = within(arrow.bottom);
  const track = lanes.left + arrow.channel * lanes.lane + arrow.offset * (lanes.lane - lanes.card - 0.6);
  const out = Math.sign(track - centre(lanes, message.from));
  const start = centre(lanes, message.from) + (out * lanes.card) / 2;
  const turn = Math.sign(centre(lanes, message.to) - track);
  const end = centre(lanes, message.to) - (turn * lanes.card) / 2;
  const r = 0.3;
  const down = `M${start} ${top}H${track - out * r}q${out * r} 0 ${out * r} ${r}`;
  const across = `${down}V${bottom - r}q0 ${r} ${turn * r} ${r}H`;

  const middle = centre(lanes, message.to);
  const fate = arrow.copy ? "copy" : message.fate;
  let line = across + middle;
  /** @type {SVGElement} */
  let tip = svg("circle", { cx: middle, cy: bottom, r: 0.27 });
  if (arrow.top === arrow.bottom) {
    const x = message.from === message.to ? track : middle;
    line = `M${start} ${top}H${x}`;
    tip = fate === "taken" ? head(x, top, out) : cross(x, top);
  } else if (fate === "lost" || fate === "cleared") {
    // The arrow is cut short of its receiver.
    line = `${down}V${bottom}`;
    tip = cross(track, bottom);
  } else if (fate !== "waiting") {
    line = across + (end - turn * 0.3);
    tip = head(end, bottom, turn);
  }
  const shown = arrow.end > at && fate === "taken" ? "waiting" : fate;
  const when = message.sent > at ? " future" : message.sent === at || arrow.end === at ? " now" : "";
  return svg("g", { class: `arrow ${shown}${message.reply ? " reply" : ""} ${tint(message.from)}${when}` },
    svg("path", { class: "shaft", d: line }), arrow.copy && svg("path", { class: "core", d: line }), tip);
}

/**
 * Draws the arrow from a creator's lifeline to the card of the actor that it makes.
 * @param {Lanes} lanes
 * @param {number} creator
 * @param {number} made
 * @param {number} y
 */
export function drawBirth(lanes, creator, made, y) {
  const way = Math.sign(made - creator);
  const end = centre(lanes, made) - (way * lanes.card) / 2;
  return svg("g", { class: `arrow birth ${tint(creator)}` },
    svg("path", { class: "shaft", d: `M${centre(lanes, creator)} ${y}H${end - way * 0.3}` }), head(end, y, way));
}

/**
 * @param {number} x
 * @param {number} y
 * @param {number} way 1 to point right, or -1
 */
function head(x, y, way) {
  return svg("path", { class: "head", d: `M${x} ${y}l${-way * 0.48} -.27v.54z` });
}

/**
 * @param {number} x
 * @param {number} y
 */
export function cross(x, y) {
  return svg("path", { class: "cross", d: `M${x - 0.4} ${y - 0.4}l.8 .8m0 -.8l-.8 .8` });
}
