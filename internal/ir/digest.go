package ir

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"maps"
	"slices"
)

// Digest identifies what a program means. Comments, layout and the file's name play no part.
func Digest(p *Program) string {
	h := sha256.New()
	write(h, fmt.Sprintf("%t %q %v", p.KeepsSlot, p.Strings, p.Messages))
	for _, class := range p.Classes {
		write(h, fmt.Sprint("class", class.Capacity, pairs(class.Handlers)))
		digestVars(h, class.Vars)
		for _, f := range class.Funcs {
			digestFunc(h, f)
		}
	}
	for _, instance := range p.Instances {
		write(h, fmt.Sprint("instance", instance.Class, pairs(instance.Bindings)))
		if instance.Start != nil {
			digestFunc(h, instance.Start)
		}
	}
	return hex.EncodeToString(h.Sum(nil))
}

// DigestProperties identifies what a list of properties evaluates in a state.
func DigestProperties(properties []Property) string {
	h := sha256.New()
	for _, p := range properties {
		write(h, string(p.Kind))
		for _, atom := range p.Atoms() {
			digestExpr(h, atom)
		}
	}
	return hex.EncodeToString(h.Sum(nil))
}

func write(h hash.Hash, line string) { h.Write([]byte(line + "\n")) }

func pairs[V int | Value](m map[int]V) [][2]int64 {
	var list [][2]int64
	for _, key := range slices.Sorted(maps.Keys(m)) {
		list = append(list, [2]int64{int64(key), int64(m[key])})
	}
	return list
}

func digestVars(h hash.Hash, vars []Var) {
	for _, v := range vars {
		write(h, fmt.Sprint("var", v.Type.Kind, v.Type.Dims))
	}
}

func digestFunc(h hash.Hash, f *Func) {
	write(h, fmt.Sprint("func", f.Params))
	digestVars(h, f.Locals)
	for _, in := range f.Code {
		write(h, fmt.Sprint("instr", in.Code, in.Index, in.Targets))
		if in.Dst != nil {
			digestExpr(h, in.Dst)
		}
		for _, e := range in.Reads() {
			digestExpr(h, e)
		}
	}
}

func digestExpr(h hash.Hash, e Expr) {
	Walk(e, func(e Expr) {
		switch e := e.(type) {
		case *Const:
			write(h, fmt.Sprint("const", e.Kind, e.Value))
		case *Load:
			write(h, fmt.Sprint("load", e.Space, e.Instance, e.Var, len(e.Indexes)))
		case *Self:
			write(h, "self")
		case *Sender:
			write(h, "sender")
		case *Unary:
			write(h, fmt.Sprint("unary", e.Op))
		case *Binary:
			write(h, fmt.Sprint("binary", e.Op))
		case *Cond:
			write(h, "cond")
		case *Convert:
			write(h, fmt.Sprint("convert", e.To))
		case *Is:
			write(h, fmt.Sprint("is", e.Classes))
		}
	})
}
