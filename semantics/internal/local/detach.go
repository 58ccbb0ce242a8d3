package local

import "slices"

// Detach returns a copy of a node's state that outlives the stepper's Reset.
func (n *Node) Detach() *Node {
	own := &Node{Actors: slices.Clone(n.Actors)}
	for i := range own.Actors {
		own.Actors[i].Box = slices.Clip(slices.Clone(own.Actors[i].Box))
	}
	return own
}
