// The page's three questions to its server.
/** @import {Answer, Finding} from "types.js" */

/**
 * A place in a run: its moves, how many of its steps are taken, and a move that is chosen in part.
 * @typedef {{schedule: string[], at: number, narrow?: string}} Position
 */

/**
 * @param {string} path
 * @param {RequestInit} [init]
 */
async function ask(path, init) {
  const response = await fetch(path, init);
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

/**
 * @param {string} path
 * @param {Position} position
 * @param {AbortSignal} [signal]
 */
function post(path, position, signal) {
  return ask(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(position), signal });
}

/**
 * @param {Position} position
 * @returns {Promise<Answer>}
 */
export async function fetchScene(position) {
  return (await post("api/scene", position)).json();
}

/**
 * @param {Position} position
 * @param {AbortSignal} signal
 * @returns {Promise<Finding>}
 */
export async function fetchNearest(position, signal) {
  return (await post("api/nearest", position, signal)).json();
}

/** Changes whenever the model or its properties do. */
export async function fetchVersion() {
  return (await ask("api/version")).text();
}
