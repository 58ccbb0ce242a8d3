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

  let line = across + centre(lanes, message.to);
  /** @type {SVGElement} */
  let tip = svg("circle", { cx: centre(lanes, message.to), cy: bottom, r: 0.27 });
  let fate = "waiting";
  if (message.lost) {
    const x = message.from === message.to ? track : centre(lanes, message.to);
    line = `M${start} ${top}H${x}`;
    tip = svg("path", { class: "cross", d: `M${x - 0.4} ${top - 0.4}l.8 .8m0 -.8l-.8 .8` });
    fate = "lost";
  } else if (message.taken) {
    line = across + (end - turn * 0.3);
    tip = svg("path", { class: "head", d: `M${end} ${bottom}l${-turn * 0.48} -.27v.54z` });
    if (message.taken <= at) fate = "taken";
  }
  const when = message.sent > at ? " future" : message.sent === at || message.taken === at ? " now" : "";
  return svg("g", { class: `arrow ${fate} ${tint(message.from)}${when}` }, svg("path", { class: "shaft", d: line }), tip);
}
