package lower

import (
	"cmp"
	"slices"

	"acton/internal/ir"
)

// reset is a local that must be zero when control comes to a label.
type reset struct {
	at    Label
	local *ir.Load
}

// Reset makes a local zero at a label, for a jump that can pass over its declaration. The
// instruction is added only if the old value could be read, so that code which always assigns
// first is not touched.
func (b *Builder) Reset(at Label, local *ir.Load) { b.resets = append(b.resets, reset{at, local}) }

// insertResets runs while the targets of instructions are still labels.
func (b *Builder) insertResets() {
	const mostWork = 20_000_000 // past this, a local is cleared without asking
	work := 0
	needed := slices.DeleteFunc(b.resets, func(r reset) bool {
		work += len(b.fn.Code)
		return work < mostWork && !b.live(b.labels[r.at], r.local.Var)
	})
	if len(needed) == 0 {
		return
	}
	slices.SortStableFunc(needed, func(x, y reset) int { return cmp.Compare(b.labels[x.at], b.labels[y.at]) })
	var code []ir.Instr
	moved := make([]int, len(b.fn.Code)+1)
	for pc, in := range b.fn.Code {
		moved[pc] = len(code)
		for ; len(needed) > 0 && b.labels[needed[0].at] == pc; needed = needed[1:] {
			code = append(code, ir.Instr{Code: ir.Clear, Span: needed[0].local.Span, Dst: needed[0].local})
		}
		code = append(code, in)
	}
	moved[len(b.fn.Code)] = len(code)
	for label, pc := range b.labels {
		b.labels[label] = moved[pc]
	}
	b.fn.Code = code
}

// live reports whether some path from an instruction reads a local before it assigns all of it.
func (b *Builder) live(from, local int) bool {
	names := func(e ir.Expr) bool {
		v, ok := e.(*ir.Load)
		return ok && v != nil && v.Space == ir.Local && v.Var == local
	}
	seen := make([]bool, len(b.fn.Code))
	for open := []int{from}; len(open) > 0; {
		pc := open[len(open)-1]
		if open = open[:len(open)-1]; pc == len(seen) || seen[pc] {
			continue
		}
		seen[pc] = true
		in, read := &b.fn.Code[pc], false
		for _, e := range in.Reads() {
			ir.Walk(e, func(part ir.Expr) { read = read || names(part) })
		}
		switch {
		case read:
			return true
		case names(in.Dst) && len(in.Dst.Indexes) == 0:
		case len(in.Targets) == 0:
			open = append(open, b.fn.Next(pc)...)
		default:
			for _, label := range in.Targets {
				open = append(open, b.labels[label])
			}
		}
	}
	return false
}
