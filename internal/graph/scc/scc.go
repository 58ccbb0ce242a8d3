// Package scc finds the strongly connected components of a directed graph.
//
// The graphs are large, deep, and often not stored, so the search keeps its own stacks and
// asks for each node's arcs only once. It is the path-based algorithm (Dijkstra, Gabow),
// with marks on arcs as in Couvreur's emptiness check.
//
// A depth-first search keeps the open nodes, whose component is not yet known, on a stack in
// the order of their discovery. The stack is divided into segments, and the first node of a
// segment is its root. The invariant: each segment is strongly connected, and an arc leads
// from each segment to the root of the next. So an arc from the top segment to an open node
// closes a cycle, and merges all the segments from that node's upward. When the top segment
// has no arcs left to follow, nothing can join it any more, and it is a component.
package scc

import (
	"context"
	"errors"
	"unsafe"

	"acton/internal/host"
)

// MaxNodes bounds the number of nodes, and the labels of components.
const MaxNodes = 1<<31 - 1

// ErrTooLarge says that a graph has more than MaxNodes nodes.
var ErrTooLarge = errors.New("the graph has more than 2 billion nodes")

// Arc leads to a node. Its marks are a set of bits that mean what the caller likes.
type Arc struct{ To, Marks uint32 }

// Component is a greatest set of nodes that can all reach each other.
type Component struct {
	Nodes  []uint32 // good only during the call of Found
	Cyclic bool     // there is an arc inside it, so it is not a lone node without a loop
	Marks  uint32   // the union of the marks of the arcs inside it
}

// Graph is what a search needs of its caller. An error from any function ends the search for good.
type Graph struct {
	Nodes int
	// Arcs appends the arcs that leave a node.
	Arcs func(arcs []Arc, node uint32) ([]Arc, error)
	// Found is given each component after all those that it leads to, and returns a label for its nodes.
	Found func(Component) (label uint32, err error)
	// Spend, if set, is asked before the search takes more memory.
	Spend func(bytes int64) error
}

// A node's status is unseen, then its height on the stack from 1, and at last closed plus its label.
const (
	unseen = 0
	closed = 1 << 31
)

// segment is a strongly connected part of the stack of open nodes.
type segment struct {
	pending int    // how many of the pending arcs belong to the segments below
	height  uint32 // of its root
	entry   uint32 // the marks of the arc that led to its root
	marks   uint32
	cyclic  bool
}

// Search is a decomposition that is under way.
type Search struct {
	graph    Graph
	status   []uint32
	open     []uint32
	segments []segment
	pending  []Arc // still to be followed; their targets were unseen when they were listed
	arcs     []Arc
}

// New returns a search that has seen no node.
func New(g Graph) (*Search, error) {
	if g.Nodes > MaxNodes {
		return nil, ErrTooLarge
	}
	s := &Search{graph: g}
	if err := s.spend(4 * g.Nodes); err != nil {
		return nil, err
	}
	s.status = host.Huge[uint32](g.Nodes)
	return s, nil
}

// All finds every component.
func (s *Search) All() error {
	for node := range uint32(s.graph.Nodes) {
		if err := s.From(node); err != nil {
			return err
		}
	}
	return nil
}

// From finds the components that a node leads to, apart from those already found.
func (s *Search) From(node uint32) error {
	if s.status[node] != unseen {
		return nil
	}
	err := s.enter(Arc{To: node})
	for err == nil && len(s.segments) > 0 {
		last := len(s.pending) - 1
		if last < s.segments[len(s.segments)-1].pending {
			err = s.close()
			continue
		}
		arc := s.pending[last]
		s.pending = s.pending[:last]
		if status := s.status[arc.To]; status == unseen {
			err = s.enter(arc)
		} else if status < closed {
			s.merge(status, arc.Marks)
		}
	}
	return err
}

// Inside reports, during a call of Found, whether an arc from that component to a node stays inside it.
func (s *Search) Inside(node uint32) bool { return s.status[node] < closed }

// Label returns the label of a node whose component has been found.
func (s *Search) Label(node uint32) uint32 { return s.status[node] - closed }

// Forget makes nodes unseen again, so that From can split them with fewer arcs.
func (s *Search) Forget(nodes []uint32) {
	for _, node := range nodes {
		s.status[node] = unseen
	}
}

func (s *Search) enter(by Arc) (err error) {
	if s.arcs, err = s.graph.Arcs(s.arcs[:0], by.To); err != nil {
		return err
	}
	if len(s.open) == cap(s.open) || len(s.segments) == cap(s.segments) || len(s.pending)+len(s.arcs) > cap(s.pending) {
		if err := errors.Join(reserve(s, &s.open, 1), reserve(s, &s.segments, 1), reserve(s, &s.pending, len(s.arcs))); err != nil {
			return err
		}
	}
	s.open = append(s.open, by.To)
	height := uint32(len(s.open))
	s.status[by.To] = height
	s.segments = append(s.segments, segment{pending: len(s.pending), height: height, entry: by.Marks})
	for _, arc := range s.arcs {
		if status := s.status[arc.To]; status == unseen {
			s.pending = append(s.pending, arc)
		} else if status < closed {
			s.merge(status, arc.Marks)
		}
	}
	return nil
}

// merge follows an arc from the top segment to the open node at a height.
func (s *Search) merge(height, marks uint32) {
	top := len(s.segments) - 1
	for ; s.segments[top].height > height; top-- {
		marks |= s.segments[top].marks | s.segments[top].entry
	}
	s.segments = s.segments[:top+1]
	s.segments[top].marks |= marks
	s.segments[top].cyclic = true
}

func (s *Search) close() error {
	top := s.segments[len(s.segments)-1]
	nodes := s.open[top.height-1:]
	label, err := s.graph.Found(Component{Nodes: nodes, Cyclic: top.cyclic, Marks: top.marks})
	for _, node := range nodes {
		s.status[node] = closed + label
	}
	s.open, s.segments = s.open[:top.height-1], s.segments[:len(s.segments)-1]
	return err
}

func (s *Search) spend(bytes int) error {
	if s.graph.Spend == nil {
		return nil
	}
	return s.graph.Spend(int64(bytes))
}

// reserve makes room for more items on one of a search's stacks.
func reserve[T uint32 | segment | Arc](s *Search, stack *[]T, more int) error {
	need := len(*stack) + more
	if need <= cap(*stack) {
		return nil
	}
	var item T
	size := 2*need + 16
	if err := s.spend((size - cap(*stack)) * int(unsafe.Sizeof(item))); err != nil {
		return err
	}
	*stack = append(host.Huge[T](size)[:0], *stack...)
	return nil
}

// Number returns the number of each node's component. An arc never leads to a higher number.
// The error is ErrTooLarge, or the cause of the context's end.
func Number(ctx context.Context, nodes int, arcs func(arcs []Arc, node uint32) []Arc) ([]uint32, error) {
	var entered, found uint32
	s, err := New(Graph{
		Nodes: nodes,
		Arcs: func(list []Arc, node uint32) ([]Arc, error) {
			if entered++; entered%1024 == 1 && ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			return arcs(list, node), nil
		},
		Found: func(Component) (uint32, error) {
			found++
			return found - 1, nil
		},
	})
	if err == nil {
		err = s.All()
	}
	if err != nil {
		return nil, err
	}
	for node := range s.status {
		s.status[node] -= closed
	}
	return s.status, nil
}
