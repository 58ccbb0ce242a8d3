// Package result holds what a verification is asked and what it finds, as plain values.
package result

import (
	"time"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
)

// Verdict is an answer, spelled as JSON spells it.
type Verdict string

// The verdicts.
const (
	Verified     Verdict = "verified"
	Violated     Verdict = "violated"
	Inconclusive Verdict = "inconclusive"
)

// Result is the outcome of one verification.
type Result struct {
	Verdict Verdict
	Reason  string   // why it is inconclusive
	Advice  []string // what to do about that, a sentence each
	Counts  Counts
	Elapsed time.Duration

	Settings   ir.Settings
	Search     Search
	Workers    int
	Nodes      int // the worker processes of a cluster, or 0
	Fairness   ir.Fairness
	Reductions []string // those that the search used
	Resumed    bool     // the search went on from a checkpoint

	Random *RandomRuns // nil unless the search was random

	Violation  *Violation
	Properties []Property
	Warnings   []Warning
	Growth     []Growth  // for a search that was long or cut short; what keeps growing first, then the most varied
	Mailboxes  []Mailbox // after a complete search, if asked for
	FanIn      *FanIn    // for a verified result that rests on the order of the direct network
}

// FanIn is an actor that hears from two others.
type FanIn struct {
	Receiver string
	Senders  [2]string
}

// RandomPhase is the phase of a Progress whose count of states is that of a random search's steps.
const RandomPhase = "making random runs"

// RandomRuns is the size of a random search, which counts no states.
type RandomRuns struct{ Seed, Runs, Steps int64 }

// Counts are the sizes of a search.
type Counts struct {
	States, Transitions int64
	Depth               int // -1 where distances are not known, as in a depth-first search
}

// Violation is a fault and the way to it.
type Violation struct {
	trace.Fault
	Property string       // the property that fails, if any
	Values   []trace.Var  // what that property reads in the last state, named instance.variable
	Trace    *trace.Trace // nil for an unreachable condition
	Shortest bool         // no violation has a shorter trace
	// Loop, for a lasso, is the index of Trace.Steps at which the cycle starts; else -1.
	// It equals len(Trace.Steps) when the run stops and repeats its last state.
	Loop int
	// Forgotten says that the lasso closes only up to data that can have no effect.
	Forgotten bool
}

// Property is one property's own verdict. Inconclusive means that the search stopped first.
type Property struct {
	Name       string
	Kind       ir.PropertyKind
	Verdict    Verdict
	Reductions []string     // those that were used for it
	Witness    *trace.Trace // for a reachable condition, if asked for
	Violation  *Violation   // with Request.KeepGoing, if a search ended at this property
}

// Warning is something true that the verdict does not show.
type Warning struct {
	Kind    WarningKind
	Message string
	Place   source.Place // may be zero
}

// WarningKind lets programs tell warnings apart.
type WarningKind string

// The kinds of warning.
const (
	DroppedMessage WarningKind = "dropped"
	UnseenValue    WarningKind = "unseen-value"
	UnusedHandler  WarningKind = "unused-handler"
	UntestedFinal  WarningKind = "untested-final"
	Restarted      WarningKind = "checkpoint-restarted"
	NotChecked     WarningKind = "not-checked"
	DiskInMemory   WarningKind = "disk-in-memory"
	IdleActor      WarningKind = "idle-actor"
	VacuousFormula WarningKind = "vacuous"
)

// Dropped is the warning that a send can find a mailbox full.
func Dropped(message, receivers string, send source.Place) Warning {
	return Warning{
		Kind: DroppedMessage, Place: send,
		Message: "this " + message + " can be dropped, because the mailbox of " + receivers +
			" can be full; --overflow error shows a shortest trace to a full mailbox",
	}
}

// Growth says how many different values a part of the state was seen to take, at least.
type Growth struct {
	Name   string // "counter.n", "counter's mailbox", or "the number of Worker actors"
	Values int
	Grows  bool         // trial runs made it larger and larger
	Place  source.Place // where it grows, if it does
}

// Mailbox is a mailbox's greatest fill.
type Mailbox struct {
	Actor          string
	Fill, Capacity int
}
