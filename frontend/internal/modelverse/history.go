package modelverse

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
)

// Each actor's first variables record what it has sent: main its outputs, and user the inputs.
// They are ir.Var.History, so they are written only if a property reads them.
const (
	allValues = iota
	lastValue
	// turns changes with each request in main, and with each reply in user. The two differ
	// while main waits for a value, and neither actor has to touch the other's state.
	turns
	historySize
)

func historyVars() []ir.Var {
	return []ir.Var{
		allValues: {Type: objectType(), History: true},
		lastValue: {Type: objectType(), History: true},
		turns:     {Type: ir.Type{Kind: ir.Bool}, History: true},
	}
}

func history(index int) *ir.Load {
	return &ir.Load{Space: ir.State, Var: index, VarType: historyVars()[index].Type}
}

func parity() *ir.Load { return history(turns) }

func newNode() ir.Expr { return &ir.Builtin{Func: library.NewNode()} }

// remember records a value that the actor is about to send.
func remember(code *lower.Builder, value ir.Expr) {
	code.Store(history(lastValue), value)
	code.Emit(ir.Instr{Code: ir.Perform, Dst: history(allValues), X: apply(library.Append(), code.At, history(allValues), value)})
}
