package product

import (
	"acton/internal/graph"
	"acton/properties/internal/buchi"
	"acton/properties/internal/fair"
)

// needs tells what a set of product edges lacks to be fair and accepting.
type needs struct {
	*fair.Tally
	moved     bool
	postponed []int32 // by every move so far
}

func (n *needs) reset() {
	n.Reset()
	n.moved, n.postponed = false, nil
}

func (n *needs) move(m buchi.Move) {
	if !n.moved {
		n.moved, n.postponed = true, m.Postponed
	} else if len(n.postponed) > 0 {
		n.postponed = buchi.Common(n.postponed, m.Postponed)
	}
}

func (n *needs) accepting() bool { return n.moved && len(n.postponed) == 0 }

func (n *needs) wants(e graph.Edge, m buchi.Move) bool {
	return len(buchi.Common(n.postponed, m.Postponed)) < len(n.postponed) || n.Wants(e)
}
