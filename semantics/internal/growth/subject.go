package growth

import (
	"math"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/space"
)

// subject is a part of a state that may grow. The made actors of one class share their subjects.
type subject struct {
	instance int // or madeActors
	class    int
	part     int // an index of the class's variables, or one of the parts below
}

const madeActors = -1

const (
	mailbox    = -1 - iota // its size is that of its largest argument
	locals                 // the data that no named variable leads to
	population             // the live made actors of the class
)

// meter measures the subjects of a program.
type meter struct {
	program *ir.Program
	offsets [][]int // by class
}

func newMeter(p *ir.Program) *meter {
	m := &meter{program: p}
	for _, class := range p.Classes {
		m.offsets = append(m.offsets, ir.Offsets(class.Vars))
	}
	return m
}

func (m *meter) name(s subject) string {
	class := m.program.Classes[s.class]
	owner := class.Name
	if s.instance != madeActors {
		owner = m.program.Instances[s.instance].Name
	}
	switch s.part {
	case mailbox:
		return owner + "'s mailbox"
	case locals:
		return owner + "'s local data"
	case population:
		return "the number of " + owner + " actors"
	}
	return owner + "." + class.Vars[s.part].Name
}

// read visits each subject of a state with a hash of its value, and its size: the magnitude of a
// number, or the words of a container. A subject of made actors is visited once for each of them.
func (m *meter) read(config ir.Config, visit func(s subject, hash uint64, size float64)) {
	made := make([]int, len(m.program.Classes))
	for i := range config {
		actor := &config[i]
		if actor.Actor == ir.Environment || actor.Life == ir.Absent {
			continue
		}
		owner := subject{instance: actor.Actor, class: m.program.ClassIndex(actor.Actor)}
		if ir.IsMade(actor.Actor) {
			owner.instance = madeActors
			made[owner.class]++
		}
		m.readActor(actor, owner, visit)
	}
	for class, n := range made {
		if n > 0 {
			visit(subject{madeActors, class, population}, uint64(n), float64(n))
		}
	}
}

func (m *meter) readActor(actor *ir.ActorState, s subject, visit func(subject, uint64, float64)) {
	vars, offsets := m.program.Classes[s.class].Vars, m.offsets[s.class]
	encoded := actor.Vars[offsets[len(vars)]:]
	h, named, unnamed := heap.Decoded(encoded), map[ir.Value]bool{}, len(encoded)+len(actor.Frame)
	for v, variable := range vars {
		if s.part = v; variable.Name == "" {
			continue
		}
		words := actor.Vars[offsets[v]:offsets[v+1]]
		if variable.Type.Kind != ir.Object {
			visit(s, space.MixAll(0, words), magnitude(variable.Type.Kind, words))
			continue
		}
		w := walk{heap: h, seen: named}
		w.follow(words[0])
		visit(s, w.hash, w.size)
		unnamed -= w.words
	}
	s.part = locals
	visit(s, uint64(unnamed), float64(unnamed))

	var hash uint64
	var size float64
	for _, message := range actor.Mailbox {
		hash = space.MixAll(space.Mix(space.Mix(hash, uint64(message.Index)), uint64(message.Sender)), message.Args)
		size = max(size, m.argumentSize(message))
	}
	s.part = mailbox
	visit(s, hash, size)
}

func (m *meter) argumentSize(e ir.Envelope) (size float64) {
	if e.Index < 0 {
		return 0
	}
	message, words := &m.program.Messages[e.Index], e.Args
	w := walk{heap: heap.Decoded(words[message.Size():]), seen: map[ir.Value]bool{}}
	for _, t := range message.Params {
		if t.Kind == ir.Object {
			w.follow(words[0])
		}
		size, words = size+magnitude(t.Kind, words[:t.Size()]), words[t.Size():]
	}
	return size + w.size
}

// magnitude adds up how far numbers are from zero. Other kinds have none.
func magnitude(kind ir.Kind, words []ir.Value) (sum float64) {
	for _, word := range words {
		switch kind {
		case ir.Byte, ir.Short, ir.Int, ir.Long:
			sum += math.Abs(float64(word))
		case ir.Float, ir.Double:
			sum += math.Abs(ir.Real(word))
		}
	}
	return sum
}

// cellHeader is how many words an encoded heap has before the items of each cell.
const cellHeader = 2

// walk hashes and sizes what a value leads to, whatever its addresses. A cell counts once.
type walk struct {
	heap  *heap.Heap
	seen  map[ir.Value]bool
	hash  uint64
	size  float64
	words int // that its cells take in an encoded heap
}

func (w *walk) follow(root ir.Value) {
	for stack := []ir.Value{root}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case heap.IsInt(v):
			w.hash, w.size = space.Mix(w.hash, uint64(v)), w.size+math.Abs(float64(heap.Payload(v)))
		case !heap.IsCell(v):
			w.hash = space.Mix(w.hash, uint64(v))
		case !w.seen[v]:
			cell := w.heap.At(v)
			w.seen[v], w.hash, w.size = true, space.Mix(w.hash, uint64(len(cell.Items))), w.size+float64(1+len(cell.Items))
			w.words += cellHeader + len(cell.Items)
			if cell.Form == heap.Raw {
				w.hash = space.MixAll(w.hash, cell.Items)
			} else {
				stack = append(stack, cell.Items...)
			}
		}
	}
}
