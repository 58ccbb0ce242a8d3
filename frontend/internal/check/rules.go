package check

import "acton/internal/ir"

// Rules are a language's static rules and defaults.
type Rules struct {
	// Program holds what every program of the language starts with: its Language,
	// Words, Defaults and KeepsSlot.
	Program ir.Program
	// Class, Known and Constructor are the language's words, for messages.
	Class, Known, Constructor string

	Types    map[string]ir.Kind
	AnyActor string // the name of the type of all actors, if it has one
	List     string // the name of the type that AllActors gives
	Timer    string // the name of the type of timers, if it has one
	Builtins map[string]Builtin
	Clocks   map[string]ir.Reading // the names that read a time
	// Unsupported says why a name that the model does not declare is refused.
	Unsupported map[string]string
	// Keywords are suggested for an unknown name that is close to one.
	Keywords []string

	Printable  func(ir.Type) bool
	PrintsWhat string // completes "only ... can be printed"

	Promotes    bool // numbers of different kinds mix, as in Java
	IntLogic    bool // truth values are ints
	CharArrays  bool // a string is an array of chars
	Overloads   bool // functions may share a name
	Overrides   bool // a child may declare an inherited name again
	BareCalls   bool // m() means self.m()
	OwnBindings bool // main may leave out the inherited known actors
	HidesParams bool // a local may have the name of a parameter
	WideCasts   bool // other tools let a cast take all that follows it, which earns a warning
}

// Builtin is a function that a language provides.
type Builtin uint8

// The built-in functions.
const (
	Assert Builtin = iota
	Pow
	Sqrt
	AllActors
	Min
	Max
	Abs
	Crashed
	Delay
	StartTimer
	StopTimer
	ReadTimer
)
