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

	// Quiet says that a Send, Reply, Print or New does not end a step under StepSend.
	Quiet bool
	// Unended says that a Print writes no line end.
	Unended bool
	// After and Deadline are the Ints that a Send in a timed model may have. Both count from the send.
	After, Deadline Expr
	// Tickets name replies. A front end gives each request that can be open at the same
	// time another ticket, and passes it and Self to the callee as hidden arguments.
	Tickets []int
	Func    int   // of a New: an index of the new actor's Class.Funcs
	Born    int   // of a New: the Unborn instance that it makes, plus one; else 0
	Classes []int // of a Peek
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
	// or a class with no handler for that message, is a runtime violation. A message to
	// an actor that has ended is lost. Objects are copied, with all that they lead to.
	// With one ticket it is a request, which traces pair with its reply.
	Send
	// Print writes X as one line.
	Print
	// Read fills Dst, a whole local array of Char, with input. If Dst is an Object, only
	// a single run can do it: it gets a line of standard input as heap.NewText makes it, with
	// the Type Index, or Null at the end.
	Read
	// Assert is an assertion violation if the Bool X is false. Text may be empty.
	// An Object in Args takes the place of Text, here and in a Fail.
	Assert
	// Fail is a runtime violation.
	Fail
	// Call runs function Index with Args. Dst is nil, or a whole local that takes
	// the result; a missing result is then a runtime violation.
	Call
	// Return leaves the function with X, which may be nil.
	Return
	// Perform evaluates the Builtin X, which may write. Dst is nil, or a whole variable that takes the result.
	Perform
	// ChooseRange sets Dst, a whole local Int, to each number from Args[0] to Args[1], one
	// step for each. An empty range is a runtime violation.
	ChooseRange
	// New makes an actor of class Index, and puts it in Dst, a whole local. Inside this same
	// step the new actor runs function Func with Args, as if the creator had sent them, to
	// its end or to a Yield. Like a send, New then ends the step.
	New
	// Yield ends the part of a function that New runs. The rest is the new actor's own steps.
	Yield
	// End ends the actor. Its waiting messages are lost. It takes no step of its own after a send.
	End
	// Peek copies the scalar variable Index of the actor X, which is of one of Classes and
	// not nobody, to Dst, a whole local. The step goes on.
	Peek
	// Reply sends the actor X the Object Args[1] under the Int ticket Args[0]. It takes no
	// slot of the mailbox. Like a send, it ends the step.
	Reply
	// Await ends the step. The strand goes on once the replies to all Tickets are in. Args
	// are the actors that owe them, from which a cycle of waiting is found.
	Await
	// Receive moves the reply to Tickets[0], which has been awaited, to Dst, a whole local Object.
	Receive
	// Fork starts function Index, which has no parameters, as another strand of the running
	// handler. It first waits as an Await with these Tickets and Args would. Strands share
	// only the state variables, and the actor is idle when all have returned. The step goes on.
	Fork
	// Delay keeps the actor busy for the Int X.
	Delay
	// Flush empties the mailbox, and prints each message as Message.Flushed says. It ends the
	// step as a Print does.
	Flush
	// AllActors sets Dst, a whole local Object, to a Frozen cell of Type Index that lists the
	// live actors, the instances first. A program that has one never collects an actor.
	AllActors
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
	reads = append(reads, in.Args...)
	for _, time := range []Expr{in.After, in.Deadline} {
		if time != nil {
			reads = append(reads, time)
		}
	}
	return reads
}

// Next returns where control can go after instruction pc.
func (f *Func) Next(pc int) []int {
	switch in := &f.Code[pc]; in.Code {
	case Jump, Branch, Choose:
		return in.Targets
	case Fail, Return, End:
		return nil
	default:
		return []int{pc + 1}
	}
}
