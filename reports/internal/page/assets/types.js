// The JSON that Go sends: packages view and explore hold the same shapes, with comments.
// Only the type checker reads this file.

/**
 * @typedef {{name: string, source: string, step: string, overflow: string, prints: string}} Model
 * @typedef {{file: string, line: number, column: number, width: number, source: string}} Place
 * @typedef {{name: string, value: string}} Value
 * @typedef {{kind: string, message: string, place: Place, hints?: string[], values?: Value[],
 *   loop: number, forgotten?: boolean}} Violation
 *
 * @typedef {{actors: Actor[], steps: Step[], messages: Message[], values: string[]}} Run
 * @typedef {{name: string, class: string, capacity: number, vars: string[]}} Actor
 * @typedef {{call: string, from: number, to: number, sent: number, taken?: number, lost?: boolean}} Message
 * @typedef {{actor: number, message: number, resumed?: boolean, line: number, endLine: number,
 *   choices?: string[], changes?: Change[], sends?: number[], prints?: string[], states?: State[]}} Step
 * @typedef {{actor: number, name: string, old: number, new: number}} Change
 * @typedef {{actor: number, vars?: number[], handling?: string, line?: number}} State
 *
 * @typedef {{model: Model, run: Run, violation: Violation | null}} Report
 */

/**
 * @typedef {{version: string, name: string, diagnostics?: Diagnostic[], scene?: Scene}} Answer
 * @typedef {{severity: string, message: string, place: Place}} Diagnostic
 * @typedef {{model: Model, run: Run, schedule: string[], at: number, misfit?: string,
 *   violation: Violation | null, stopped?: boolean, full?: boolean, offers?: Offer[], properties?: Property[],
 *   nearby: Nearby}} Scene
 * @typedef {{actor: number, ways: Way[], line?: number, omitted?: number}} Offer
 * @typedef {{move: string, choices?: string[], partial?: boolean, effect: string}} Way
 * @typedef {{name: string, kind: string, text: string, conditions: Condition[]}} Property
 * @typedef {{text: string, holds: boolean, fault?: string, values?: Value[]}} Condition
 * @typedef {{nodes: GraphNode[], edges?: GraphEdge[]}} Nearby
 * @typedef {{depth: number, path?: string[], mark?: "violation" | "stop", seen: number, more?: boolean,
 *   note: string}} GraphNode
 * @typedef {{from: number, to: number, actor: number, label: string}} GraphEdge
 * @typedef {{verdict: string, summary: string, schedule?: string[], ahead?: boolean, violation?: Violation}} Finding
 */

export {};
