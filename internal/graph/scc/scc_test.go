package scc

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime/debug"
	"testing"
)

// randomGraph also returns which nodes each reaches by one arc or more, as bits.
func randomGraph(r *rand.Rand) (out [][]Arc, reaches []uint32) {
	n := 1 + r.IntN(12)
	out, reaches = make([][]Arc, n), make([]uint32, n)
	for range r.IntN(2 * n) {
		from, arc := r.IntN(n), Arc{To: r.Uint32N(uint32(n)), Marks: 1 << r.IntN(32)}
		out[from], reaches[from] = append(out[from], arc), reaches[from]|1<<arc.To
	}
	for via := range n {
		for from := range n {
			if reaches[from]>>via&1 == 1 {
				reaches[from] |= reaches[via]
			}
		}
	}
	return out, reaches
}

func TestComponentsAgreeWithTheTransitiveClosure(t *testing.T) {
	for seed := range uint64(3000) {
		out, reaches := randomGraph(rand.New(rand.NewPCG(seed, 0)))
		arcs := func(arcs []Arc, node uint32) []Arc { return append(arcs, out[node]...) }
		together := func(a, b uint32) bool { return a == b || reaches[a]>>b&1 == 1 && reaches[b]>>a&1 == 1 }
		numbers, err := Number(t.Context(), len(out), arcs)
		if err != nil {
			t.Fatal(err)
		}
		for a := range uint32(len(out)) {
			for b := range uint32(len(out)) {
				if together(a, b) != (numbers[a] == numbers[b]) || reaches[a]>>b&1 == 1 && numbers[b] > numbers[a] {
					t.Fatalf("seed %d: nodes %d and %d have the numbers %v", seed, a, b, numbers)
				}
			}
		}
		var s *Search
		s, _ = New(Graph{
			Nodes: len(out),
			Arcs:  func(list []Arc, node uint32) ([]Arc, error) { return arcs(list, node), nil },
			Found: func(c Component) (uint32, error) {
				var marks uint32
				for _, node := range c.Nodes {
					for _, arc := range out[node] {
						if s.Inside(arc.To) != together(node, arc.To) {
							t.Fatalf("seed %d: Inside is wrong from %d to %d", seed, node, arc.To)
						} else if s.Inside(arc.To) {
							marks |= arc.Marks
						}
					}
				}
				if c.Marks != marks || c.Cyclic != (marks != 0) {
					t.Fatalf("seed %d: got %+v, want the marks %b", seed, c, marks)
				}
				return 0, nil
			},
		})
		if err := s.All(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestALongCycleNeedsNoDeepStackAndCanBeInterrupted(t *testing.T) {
	const size = 300_000
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	ring := func(arcs []Arc, node uint32) []Arc { return append(arcs, Arc{To: (node + 1) % size}) }
	if numbers, err := Number(t.Context(), size, ring); err != nil || numbers[0] != numbers[size-1] {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Number(ctx, size, ring); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
