package record

import (
	"acton/internal/ir"
	"acton/internal/trace"
)

// Format is the version of every JSON object that acton writes.
const Format = 1

// File is a trace file.
type File struct {
	Header
	Run
	Violation *Violation `json:"violation,omitempty"`
}

// Header says which model ran, and how.
type Header struct {
	Format   int       `json:"format"`
	Model    string    `json:"model"`
	Language string    `json:"language"`
	Settings *Settings `json:"settings"`
	Sources  []Source  `json:"sources,omitempty"`
}

// Source is another file that the model was read from.
type Source struct {
	File   string `json:"file"`
	SHA256 string `json:"sha256"` // of its text
}

// Run is what the constructors did, each step, and the last state.
type Run struct {
	Start *Effects `json:"start,omitempty"`
	Trace []Step   `json:"trace,omitzero"`
	State []Actor  `json:"state,omitzero"`
}

// Step is one step of one actor, or else the passing of time.
type Step struct {
	Time int64 `json:"time,omitempty"` // how much passes; such a step has no Turn
	*Turn
	Effects
}

// Turn says who takes a step, and what for.
type Turn struct {
	Actor    string       `json:"actor"`
	Action   trace.Action `json:"action,omitempty"`
	Offer    int          `json:"offer,omitempty"` // which of the things that the actor could do, from 0
	Handler  string       `json:"handler"`
	Args     []string     `json:"args,omitempty"`
	Sender   string       `json:"sender"`
	Resumed  bool         `json:"resumed,omitempty"`
	Finished bool         `json:"finished"`
	Line     int          `json:"line"`
	EndLine  int          `json:"end_line"`
	At       int64        `json:"at,omitempty"` // the time at which it began
	Elapsed  int64        `json:"elapsed,omitempty"`
}

// Effects are what a step or the constructors did.
type Effects struct {
	Choices []Choice `json:"choices,omitempty"`
	Changes []Change `json:"changes,omitempty"`
	Sends   []Send   `json:"sends,omitempty"`
	Prints  []string `json:"prints,omitempty"`
	Unended bool     `json:"unended,omitempty"` // the last of Prints has no line end
	Made    []string `json:"made,omitempty"`
	Gone    []string `json:"gone,omitempty"`
	Fault   string   `json:"fault,omitempty"` // its kind
}

// Choice is one alternative taken, or one read.
type Choice struct {
	Line  int    `json:"line"`
	Index int    `json:"index"`
	Of    int    `json:"of"`
	Text  string `json:"text"`
	Read  bool   `json:"read,omitempty"`
	Bytes []byte `json:"bytes,omitempty"` // what was read, if Text cannot hold it
}

// Input returns what a read gave.
func (c Choice) Input() string {
	if c.Bytes != nil {
		return string(c.Bytes)
	}
	return c.Text
}

// Change is a variable that a step left with another value.
type Change struct {
	Actor    string `json:"actor"`
	Variable string `json:"variable"`
	Old      string `json:"old"`
	New      string `json:"new"`
}

// Message is a message in a mailbox.
type Message struct {
	Handler  string   `json:"handler"`
	Args     []string `json:"args,omitempty"`
	Sender   string   `json:"sender"`
	Request  bool     `json:"request,omitempty"`
	Reply    bool     `json:"reply,omitempty"`
	Arrival  *int64   `json:"arrival,omitempty"`
	Deadline *int64   `json:"deadline,omitempty"`
}

// Send is a message on its way.
type Send struct {
	Message
	To       string `json:"to"`
	Line     int    `json:"line"`
	Lost     bool   `json:"lost,omitempty"`
	Vanished bool   `json:"vanished,omitempty"` // its receiver had ended or crashed
}

// Actor is an instance's state.
type Actor struct {
	Name      string    `json:"name"`
	Class     string    `json:"class"`
	Variables []Value   `json:"variables"`
	Capacity  int       `json:"capacity"`
	Mailbox   []Message `json:"mailbox"`
	Handling  string    `json:"handling,omitempty"`
	Line      int       `json:"line,omitempty"`
	Life      string    `json:"life,omitempty"` // "absent" or "crashed", unless it is alive
	Waits     []Wait    `json:"waits,omitempty"`
	Clock     int64     `json:"clock,omitempty"`
	Resumes   int64     `json:"resumes,omitempty"`
}

// Wait says that an actor waits for another's reply.
type Wait struct {
	Actor string `json:"actor"`
	For   string `json:"for"`
	Place
}

// Call is a function that is running, and where it is.
type Call struct {
	Function string `json:"function"`
	Place
}

// Value is a variable and what it holds, as a literal.
type Value struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Place is where something is written. Parts that are not known are left out.
type Place struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

// Violation is what is wrong. In a trace file its Run is empty, because the file holds it.
type Violation struct {
	Kind     string `json:"kind"`
	Message  string `json:"message"`
	Property string `json:"property,omitempty"`
	Place
	Source     string      `json:"source,omitempty"`
	Hints      []string    `json:"hints,omitempty"`
	Values     []Value     `json:"values,omitempty"`
	Stack      []Call      `json:"stack,omitempty"`
	Cycle      []Wait      `json:"cycle,omitempty"`
	Definition *Definition `json:"definition,omitempty"`
	Shortest   bool        `json:"shortest"`
	Loop       *int        `json:"loop,omitempty"`
	Forgotten  bool        `json:"forgotten,omitempty"`
	Run
}

// Definition is all that it takes to check the violated property again.
type Definition struct {
	Kind       ir.PropertyKind `json:"kind"`
	Expression string          `json:"expression"`
	File       string          `json:"file,omitempty"`
	FileText   string          `json:"file_text,omitempty"`
}
