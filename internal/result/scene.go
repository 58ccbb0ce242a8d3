package result

import (
	"acton/internal/ir"
	"acton/internal/trace"
)

// Position is a place in a run that a user schedules by hand.
type Position struct {
	Schedule []string // the moves, as Scene.Schedule writes them
	At       int      // how many of the schedule's steps are taken
	Narrow   string   // a next move whose first choices are made, or empty
}

// Scene is a run, and what is true at one of its steps.
type Scene struct {
	Trace    *trace.Trace
	Schedule []string // the moves that fit the model
	Misfit   string   // why the rest do not, or empty
	At       int

	Violation  *Violation
	Stopped    bool // no step but a fault can be taken
	Full       bool // the run may grow no longer
	Offers     []Offer
	Properties []PropertyValue
	Nearby     Nearby
}

// Past returns the run up to the scene's step.
func (s *Scene) Past() *trace.Trace {
	return &trace.Trace{Start: s.Trace.Start, Steps: s.Trace.Steps[:s.At]}
}

// The values of Offer.Actor that are no index of a state.
const (
	StartOffer = -1 // the ways in which the run can start
	TimeOffer  = -2 // letting time pass
)

// Offer is what one actor can do next.
type Offer struct {
	Actor   int
	Ways    []Way
	Faults  []Way
	Line    int // of the first choice that is open
	Omitted int // how many alternatives of that choice are not listed
}

// Way is one step that can be taken, or the start of several.
type Way struct {
	Move    string
	Action  trace.Action
	Step    *trace.Step // nil if there was no time to try it
	Choices int         // how many of the step's choices the move makes
}

// Partial reports whether more choices may follow the move's.
func (w Way) Partial() bool { return w.Step == nil || w.Choices < len(w.Step.Choices) }

// PropertyValue is a property's conditions in one state. Only an LTL formula has more than one.
type PropertyValue struct {
	Name       string
	Kind       ir.PropertyKind
	Text       string
	Conditions []ConditionValue
}

// ConditionValue is a condition in one state.
type ConditionValue struct {
	Text   string
	Holds  bool
	Fault  string // why it cannot be evaluated
	Values []trace.Var
}

// Nearby is the state graph a few steps ahead, without faults. States[0] is the current state.
type Nearby struct {
	States []NearbyState
	Steps  []NearbyStep
}

// NearbyState is a state, and the first way to it.
type NearbyState struct {
	Path      []string    // the moves that lead here
	Step      *trace.Step // the last of them
	Violation *Violation
	Stopped   bool
	Seen      int  // the first step of the run so far that was in this state, or -1
	More      bool // it has steps that are not listed
}

// NearbyStep is a step between two of the states.
type NearbyStep struct {
	From, To int
	Name     string // its move, without the choices
	Step     *trace.Step
}

// Finding is what a search for the violation nearest to a position came to.
type Finding struct {
	*Result
	// Whole says that no bad state lies ahead, so that the result is for the whole model.
	Whole bool
	// Ahead says that the violation's run goes on from the position.
	Ahead bool
	// Schedule is that run. It is nil if there is none, or if it is too long for a scene.
	Schedule []string
}
