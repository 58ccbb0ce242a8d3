package format1

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"maps"
	"slices"

	"acton/internal/ir"
)

// Digest is the name that format 1 gives a program. It is the hash of a listing, whose
// numbers are those of the constants in package ir, so those may only be added to.
// Whatever the release could not express adds a line that no stored listing has.
func Digest(p *ir.Program) string {
	type param struct {
		Kind ir.Kind
		Dims []int
	}
	type message struct {
		Name   string
		Params []param
	}
	l, messages := listing{sha256.New()}, make([]message, len(p.Messages))
	for i, m := range p.Messages {
		messages[i].Name = m.Name
		for _, t := range m.Params {
			messages[i].Params = append(messages[i].Params, param{t.Kind, t.Dims})
		}
		l.newIf(m.Timeout)
	}
	l.line(fmt.Sprintf("%t %q %v", p.KeepsSlot, p.Strings, messages))
	l.newIf(p.MustEnd || p.MaxCalls != 0 || p.Defaults.Time != "")
	for _, class := range p.Classes {
		l.line(fmt.Sprint("class", class.Capacity, pairs(class.Handlers)))
		l.newIf(class.Deaf)
		l.vars(class.Vars)
		for _, f := range class.Funcs {
			l.function(f)
		}
	}
	for _, instance := range p.Instances {
		l.line(fmt.Sprint("instance", instance.Class, pairs(instance.Bindings)))
		if l.newIf(instance.Unborn); instance.Start != nil {
			l.function(instance.Start)
		}
	}
	return hex.EncodeToString(l.Sum(nil))
}

// DigestProperties is the name that format 1 gives a list of properties.
func DigestProperties(properties []ir.Property) string {
	l := listing{sha256.New()}
	for _, p := range properties {
		l.line(string(p.Kind))
		for _, atom := range p.Atoms() {
			l.expr(atom)
		}
	}
	return hex.EncodeToString(l.Sum(nil))
}

type listing struct{ hash.Hash }

func (l listing) line(text string) { l.Write([]byte(text + "\n")) }

func (l listing) newIf(used bool) {
	if used {
		l.line("new")
	}
}

func pairs[V int | ir.Value](m map[int]V) [][2]int64 {
	var list [][2]int64
	for _, key := range slices.Sorted(maps.Keys(m)) {
		list = append(list, [2]int64{int64(key), int64(m[key])})
	}
	return list
}

func (l listing) vars(vars []ir.Var) {
	for _, v := range vars {
		l.line(fmt.Sprint("var", v.Type.Kind, v.Type.Dims))
	}
}

func (l listing) function(f *ir.Func) {
	l.line(fmt.Sprint("func", f.Params))
	l.vars(f.Locals)
	for _, in := range f.Code {
		l.line(fmt.Sprint("instr", in.Code, in.Index, in.Targets))
		if l.newIf(in.Quiet || len(in.Tickets) > 0); in.Dst != nil {
			l.expr(in.Dst)
		}
		for _, e := range in.Reads() {
			l.expr(e)
		}
	}
}

func (l listing) expr(e ir.Expr) {
	ir.Walk(e, func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Const:
			l.line(fmt.Sprint("const", e.Kind, e.Value))
		case *ir.Load:
			l.line(fmt.Sprint("load", e.Space, e.Instance, e.Var, len(e.Indexes)))
		case *ir.Self:
			l.line("self")
		case *ir.Sender:
			l.line("sender")
		case *ir.Unary:
			l.line(fmt.Sprint("unary", e.Op))
		case *ir.Binary:
			l.line(fmt.Sprint("binary", e.Op))
		case *ir.Cond:
			l.line("cond")
		case *ir.Convert:
			l.line(fmt.Sprint("convert", e.To))
		case *ir.Is:
			l.line(fmt.Sprint("is", e.Classes))
		default:
			l.line("new")
		}
	})
}
