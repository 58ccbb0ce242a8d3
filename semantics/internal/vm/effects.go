package vm

import (
	"unicode/utf8"

	"acton/internal/ir"
)

// maxLostSends bounds the record of a loop that floods a mailbox.
const maxLostSends = 1000

func (x *Exec) send(in *instr) bool {
	to := int(x.regs[in.a]) - 1
	if to < 0 {
		return x.fail(Fault{Cause: SendToNobody, Message: int(in.c)})
	}
	if !x.code.accepts[to][in.c] {
		return x.fail(Fault{Cause: NoHandler, To: to, Message: int(in.c)})
	}
	lost := x.sent[to] >= x.Room[to]
	if !lost {
		x.sent[to]++
		x.accepted++
	} else if x.refused[to] && len(x.Sends)-x.accepted >= maxLostSends {
		return true
	}
	x.refused[to] = lost
	from := int32(len(x.args))
	if in.d > 0 {
		if from > maxSavedWords {
			return x.giveUp(TooMuchData)
		}
		x.Passes += int(in.d / bulkWords)
		x.args = append(x.args, x.regs[in.b:][:in.d]...)
	}
	x.Sends = append(x.Sends, Send{})
	s := &x.Sends[len(x.Sends)-1]
	s.To, s.Message, s.Lost, s.At, s.from, s.to = int32(to), in.c, lost, x.pc-1, from, from+in.d
	if lost && !x.drops {
		return x.fail(Fault{Cause: FullMailbox, To: to, Message: int(in.c)})
	}
	return true
}

// unsend takes back all but the first n sends.
func (x *Exec) unsend(n int) {
	for i := len(x.Sends) - 1; i >= n; i-- {
		s := &x.Sends[i]
		if x.refused[s.To] = false; !s.Lost {
			x.sent[s.To]--
			x.accepted--
		}
	}
	if n < len(x.Sends) {
		x.args, x.Sends = x.args[:x.Sends[n].from], x.Sends[:n]
	}
}

func (x *Exec) print(in *instr) bool {
	if !x.records {
		return true
	}
	if len(x.Prints) == maxLines {
		return x.giveUp(TooMuchData)
	}
	t := x.class.Instr(x.site()).X.Type()
	x.Prints = append(x.Prints, x.code.Program.Printed(t, x.regs[x.regs[in.b]:][:t.Size()]))
	return true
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

func (x *Exec) read(in *instr) bool {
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

// goesOn reports whether the step outlasts the send or print that just ran.
func (x *Exec) goesOn() bool {
	if !x.atomic {
		at := x.site()
		x.suspend(Site{Func: at.Func, PC: at.PC + 1})
	}
	return x.atomic
}

// suspend ends the step before an instruction, or ends the handler if nothing is left of it.
func (x *Exec) suspend(at Site) {
	x.resume = at
	x.Suspended = !x.class.funcs[at.Func].tail[at.PC]
	for stack := x.stack; len(stack) > 0 && !x.Suspended; {
		at, _, stack = x.caller(stack)
		x.Suspended = x.class.Instr(at).Dst != nil || !x.class.funcs[at.Func].tail[at.PC+1]
	}
}
