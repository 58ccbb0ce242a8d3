package ir

import "acton/internal/source"

// Instr is one instruction. Which fields it uses depends on its Code.
// Running past a function's last instruction is a Return without a value.
type Instr struct {
	Code    Code
	Span    source.Span
	Dst     *Load
	X       Expr
	Args    []Expr
	Index   int    // of Program.Messages for Send, of Class.Funcs for Call
	Targets []int  // indexes of Func.Code; its length is the function's end
	Text    string // the reason that Assert and Fail give
	// Alternatives are the source texts of a Choose's targets, for traces.
	Alternatives []string
}

// Code says what an instruction does.
type Code uint8

// The instructions. Operands have exactly the type that is expected of them.
const (
	// Assign checks Dst's indexes, evaluates X, and copies it to Dst.
	Assign Code = iota
	// Clear sets Dst, a whole variable, to zeros.
	Clear
	// Jump goes to Targets[0].
	Jump
	// Branch goes to Targets[0] if the Bool X is true, else to Targets[1].
	Branch
	// Choose goes to each of Targets, one step for each.
	Choose
	// Send evaluates the actor X and Args, and queues message Index there. Nobody,
	// or a class with no handler for that message, is a runtime violation.
	Send
	// Print writes X as one line.
	Print
	// Read fills Dst, a whole local array of Char, with input.
	Read
	// Assert is an assertion violation if the Bool X is false. Text may be empty.
	Assert
	// Fail is a runtime violation.
	Fail
	// Call runs function Index with Args. Dst is nil, or a whole local that takes
	// the result; a missing result is then a runtime violation.
	Call
	// Return leaves the function with X, which may be nil.
	Return
)

// Reads returns the expressions that the instruction evaluates.
func (in *Instr) Reads() []Expr {
	var reads []Expr
	if in.Dst != nil {
		reads = append(reads, in.Dst.Indexes...)
	}
	if in.X != nil {
		reads = append(reads, in.X)
	}
	return append(reads, in.Args...)
}

// Next returns where control can go after instruction pc.
func (f *Func) Next(pc int) []int {
	switch in := &f.Code[pc]; in.Code {
	case Jump, Branch, Choose:
		return in.Targets
	case Fail, Return:
		return nil
	default:
		return []int{pc + 1}
	}
}
