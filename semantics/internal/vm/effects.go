package vm

import (
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"acton/internal/heap"
	"acton/internal/ir"
)

// maxLostSends bounds the record of a loop that floods a mailbox.
const maxLostSends = 1000

// receiver counts a step's sends to one actor.
type receiver struct {
	actor   int
	sent    int // that had room
	refused bool
}

// receiverOf returns the index in receivers of an actor that was made at run time.
func (x *Exec) receiverOf(actor int) int {
	for i := len(x.code.classOf); i < len(x.receivers); i++ {
		if x.receivers[i].actor == actor {
			return i
		}
	}
	x.receivers = append(x.receivers, receiver{actor: actor})
	return len(x.receivers) - 1
}

func (x *Exec) send(in *instr) bool {
	to, message := int(x.regs[in.a])-1, int(in.c)
	if to < 0 {
		return x.fail(Fault{Cause: SendToNobody, Message: message})
	}
	class, index := x.code.ClassOf(to), to
	if message >= 0 && class.handlers[message] < 0 && !class.Deaf {
		return x.fail(Fault{Cause: NoHandler, To: to, Message: message})
	}
	if ir.IsMade(to) {
		index = x.receiverOf(to)
	}
	r, room, full := &x.receivers[index], class.room, class.Full
	if x.Room != nil {
		if room = x.Room(to); room == Gone {
			room, full = 0, NoFault
		}
	}
	lost := message >= 0 && r.sent >= room
	if !lost {
		r.sent += int(ir.Truth(message >= 0))
		x.accepted++
	} else if r.refused && len(x.Sends)-x.accepted >= maxLostSends {
		return true
	}
	r.refused = lost
	from := len(x.args)
	if in.d > 0 {
		if from > maxSavedWords {
			return x.giveUp(TooMuchData)
		}
		if x.args = append(x.args, x.regs[in.b:][:in.d]...); x.code.heaps {
			x.args = class.params(message).encode(&x.heap, x.args, from)
		}
		x.Passes += (len(x.args) - from) / bulkWords
	}
	x.Sends = append(x.Sends, Send{})
	s := &x.Sends[len(x.Sends)-1]
	s.To, s.Message, s.Lost, s.At = to, in.c, lost, x.pc-1
	if x.code.timed {
		s.Sent, s.Arrival, s.Deadline = x.Elapsed, x.after, x.expires
	}
	s.receiver, s.from, s.to = int32(index), int32(from), int32(len(x.args))
	if lost && full != NoFault {
		return x.fail(Fault{Cause: full, To: to, Message: message})
	}
	return true
}

// unsend takes back all but the first n sends.
func (x *Exec) unsend(n int) {
	for i := len(x.Sends) - 1; i >= n; i-- {
		s := &x.Sends[i]
		r := &x.receivers[s.receiver]
		if r.refused = false; !s.Lost {
			r.sent -= int(ir.Truth(s.Message >= 0))
			x.accepted--
		}
	}
	if n < len(x.Sends) {
		x.args, x.Sends = x.args[:x.Sends[n].from], x.Sends[:n]
	}
}

func (x *Exec) print(in *instr) bool {
	if !x.records || x.code.options.ForgetDead { // what it would print may be forgotten
		return true
	}
	if len(x.Prints) == maxLines {
		return x.giveUp(TooMuchData)
	}
	printed := x.class.Instr(x.site())
	t := printed.X.Type()
	words := x.regs[x.regs[in.b]:][:t.Size()]
	if t.Kind == ir.Object {
		x.Prints = append(x.Prints, Print{Text: x.code.Program.Notation.Text(&x.heap, words[0])})
	} else {
		x.Prints = append(x.Prints, Print{Text: x.code.Program.Printed(t, words)})
	}
	x.Prints[len(x.Prints)-1].Unended = printed.Unended
	return true
}

func (x *Exec) refuse(in *instr) bool {
	f := Fault{Cause: Refused}
	if x.class.Instr(x.site()).Code == ir.Assert {
		f.Cause = FailedAssertion
	}
	if in.a >= 0 && x.records && !x.code.options.ForgetDead {
		f.Err = errors.New(x.code.Program.Notation.Text(&x.heap, x.regs[in.a]))
	}
	return x.fail(f)
}

// Fitting returns the inputs that a read of n characters can give.
func Fitting(inputs []string, n int) []string {
	var fitting []string
	for _, input := range inputs {
		if utf8.RuneCountInString(input) == n {
			fitting = append(fitting, input)
		}
	}
	return fitting
}

// WholeLine is what Exec.Input is given in place of a number of characters, to read a line.
const WholeLine = -1

// readLine gives an Object the next line of input, or Null at its end. The choice that
// records it holds the line with its end, and nothing at the end of the input.
func (x *Exec) readLine(in *instr) bool {
	if x.Input == nil {
		return x.giveUp(NoInput)
	}
	line, err := x.Input(WholeLine)
	if err != nil && !errors.Is(err, io.EOF) {
		return x.fail(Fault{Cause: NoInput, Err: err})
	}
	if x.regs[in.a] = heap.Null; err == nil {
		line = strings.TrimSuffix(line, "\n")
		x.regs[in.a] = x.heap.NewText(int32(x.class.Instr(x.site()).Index), line)
		line += "\n"
	}
	x.Choices = append(x.Choices, Choice{Site: x.site(), Index: x.Pick(1), Of: 1, Input: line})
	return true
}

func (x *Exec) read(in *instr) bool {
	if x.class.Instr(x.site()).Dst.VarType.Kind == ir.Object {
		return x.readLine(in)
	}
	if x.Input == nil {
		n := len(Fitting(x.code.options.Settings.Inputs, int(in.d)))
		if n == 0 {
			return x.giveUp(NoInput)
		}
		return x.choose(n)
	}
	text, err := x.Input(int(in.d))
	if err != nil {
		return x.fail(Fault{Cause: NoInput, Err: err})
	}
	x.Choices = append(x.Choices, Choice{Site: x.site(), Index: x.Pick(1), Of: 1})
	x.store(in, text)
	return true
}

// store ends a read. Text that is not the right number of characters is raw bytes.
func (x *Exec) store(in *instr, text string) {
	x.Choices[len(x.Choices)-1].Input = text
	to := x.regs[in.a:][:in.d]
	clear(to)
	if chars := []rune(text); len(chars) == len(to) && utf8.ValidString(text) {
		for i, char := range chars {
			to[i] = ir.Value(char)
		}
		return
	}
	for i := range min(len(to), len(text)) {
		to[i] = ir.Value(text[i])
	}
}

// goesOn reports whether the step outlasts the visible action that just ran.
func (x *Exec) goesOn() bool {
	if !x.atomic {
		x.suspend(x.following())
	}
	return x.atomic
}

// suspend ends the step before an instruction. If nothing is left of the handler, or
// nothing but an End, that takes no step of its own.
func (x *Exec) suspend(at Site) {
	x.resume, x.wait = at, Ready
	f := &x.class.funcs[at.Func]
	for stack := x.stack; f.tail[at.PC] && len(stack) > 0; at.PC++ {
		if at, _, stack = x.caller(stack); x.class.Instr(at).Dst != nil {
			x.Suspended = true
			return
		}
		f = &x.class.funcs[at.Func]
	}
	x.Ended = f.ends[at.PC]
	x.Suspended = !f.tail[at.PC] && !x.Ended
}
