// The JSON that Go sends: packages page and explore hold the same shapes, with comments.
// Only the type checker reads this file.

/**
 * @typedef {{name: string, source: string, flags: string, time?: string, prints: string}} Model
 * @typedef {{file: string, line: number, column: number, width: number, source: string}} Place
 * @typedef {{name: string, value: string}} Value
 * @typedef {{kind: string, message: string, place: Place, details?: string[], hints?: string[], values?: Value[],
 *   loop: number, forgotten?: boolean}} Violation
 *
 * @typedef {{actors: Actor[], steps: Step[], messages: Message[], values: string[]}} Run
 * @typedef {{name: string, class: string, capacity: number, vars: string[]}} Actor
 * @typedef {"waiting" | "taken" | "full" | "vanished" | "lost" | "cleared"} Fate
 * @typedef {{call: string, from: number, to: number, sent: number, fate: Fate, left: number, copies?: number[],
 *   request?: boolean, reply?: boolean, answers?: number, times?: Times}} Message
 * @typedef {{sent: number, arrival: number, deadline?: number}} Times
 * @typedef {"timeout" | "time" | "lose" | "duplicate" | "crash" | "restart"} Action
 * @typedef {{actor: number, action?: Action, message: number, call?: string, resumed?: boolean, line: number, endLine: number,
 *   choices?: string[], changes?: Change[], sends?: number[], replies?: number[], prints?: string[], unended?: boolean,
 *   made?: number[], gone?: number[], holding?: string[], time?: number, elapsed?: number, states?: State[]}} Step
 * @typedef {{actor: number, name: string, new: number}} Change
 * @typedef {{actor: number, life?: "absent" | "crashed", vars?: number[], handling?: string, line?: number,
 *   status?: string[]}} State
 *
 * @typedef {{model: Model, run: Run, violation: Violation | null}} Report
 */

/**
 * @typedef {{version: string, name: string, diagnostics?: Diagnostic[], scene?: Scene}} Answer
 * @typedef {{severity: string, message: string, place: Place}} Diagnostic
 * @typedef {{model: Model, run: Run, schedule: string[], at: number, misfit?: string,
 *   violation: Violation | null, stopped?: boolean, full?: boolean, offers?: Offer[], properties?: Property[],
 *   nearby: Nearby}} Scene
 * @typedef {{actor: number, ways: Way[], faults?: Way[], line?: number, omitted?: number}} Offer
 * @typedef {{move: string, action?: Action, label?: string, choices?: string[], partial?: boolean, effect: string}} Way
 * @typedef {{name: string, kind: string, text: string, conditions: Condition[]}} Property
 * @typedef {{text: string, holds: boolean, fault?: string, values?: Value[]}} Condition
 * @typedef {{nodes: GraphNode[], edges?: GraphEdge[]}} Nearby
 * @typedef {{depth: number, path?: string[], mark?: "violation" | "stop", seen: number, more?: boolean,
 *   note: string}} GraphNode
 * @typedef {{from: number, to: number, actor: number, label: string}} GraphEdge
 * @typedef {{verdict: string, summary: string, schedule?: string[], ahead?: boolean, violation?: Violation}} Finding
 */

export {};
