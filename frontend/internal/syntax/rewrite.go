package syntax

// Rewritten returns a copy of e in which each operand has been replaced by what change gives
// for it. Names of members, functions and types are not operands, and a Quantifier is left as it is.
func Rewritten(e Expr, change func(Expr) Expr) Expr {
	all := func(list []Expr) []Expr {
		changed := make([]Expr, len(list))
		for i, x := range list {
			changed[i] = change(x)
		}
		return changed
	}
	switch e := e.(type) {
	case *Unary:
		return &Unary{e.Node, e.Op, e.Text, change(e.X)}
	case *Binary:
		return &Binary{e.Node, e.Operator, e.Text, change(e.X), change(e.Y)}
	case *Step:
		return &Step{e.Node, e.Op, e.Text, e.Postfix, change(e.X)}
	case *Conditional:
		return &Conditional{e.Node, change(e.If), change(e.Then), change(e.Else)}
	case *Choice:
		return &Choice{e.Node, all(e.Alternatives)}
	case *Index:
		return &Index{e.Node, change(e.X), change(e.At)}
	case *Member:
		return &Member{e.Node, change(e.X), e.Name}
	case *Cast:
		return &Cast{Node: e.Node, To: e.To, X: change(e.X)}
	case *InstanceOf:
		return &InstanceOf{e.Node, change(e.X), e.Class}
	case *Array:
		return &Array{e.Node, all(e.Items)}
	case *Call:
		call := *e
		if e.Target != nil {
			call.Target = change(e.Target)
		}
		call.Args = all(e.Args)
		return &call
	}
	return e
}
