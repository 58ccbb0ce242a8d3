package ir

import (
	"testing"

	"acton/internal/source"
)

func TestTheDigestFollowsMeaningAndNotLayout(t *testing.T) {
	digest := func(change func(*Program, *Instr)) string {
		f := &Func{Code: []Instr{{Code: Perform, X: &Builtin{Func: &Primitive{Name: "add"}, Args: []Expr{&Self{}}}}}}
		p := &Program{Messages: []Message{{Name: "m"}}, Classes: []*Class{{Funcs: []*Func{f}, Handlers: map[int]int{0: 0}}}, Instances: []Instance{{}}}
		change(p, &f.Code[0])
		return Digest(p)
	}
	plain := digest(func(*Program, *Instr) {})
	seen := map[string]int{plain: -1}
	for i, change := range []func(*Program, *Instr){
		func(_ *Program, in *Instr) { in.X.(*Builtin).Func.Name = "remove" },
		func(_ *Program, in *Instr) { in.X.(*Builtin).Args[0] = &Sender{} },
		func(_ *Program, in *Instr) { in.After = &Const{} },
		func(_ *Program, in *Instr) { in.Deadline = &Const{} },
		func(_ *Program, in *Instr) { in.Tickets = []int{0} },
		func(_ *Program, in *Instr) { in.Quiet = true },
		func(p *Program, _ *Instr) { p.Instances[0].Priority = new(0) },
		func(p *Program, _ *Instr) { p.Messages[0].Timeout = true },
		func(p *Program, _ *Instr) { p.Classes[0].Handlers = map[int]int{1: 0} },
		func(p *Program, _ *Instr) { p.Defaults.Time = TimeGlobal },
	} {
		got := digest(change)
		if other, clash := seen[got]; clash {
			t.Errorf("change %d has the digest of change %d", i, other)
		}
		seen[got] = i
	}
	moved := digest(func(p *Program, in *Instr) {
		p.File = source.NewFile("other.act", "text")
		in.Span, in.Targets = source.Span{File: p.File, End: 2}, []int{}
	})
	if moved != plain {
		t.Error("a place in the file changes the digest")
	}
}
