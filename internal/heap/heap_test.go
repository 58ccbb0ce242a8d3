package heap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func encoded(h *Heap, roots ...Value) []Value {
	pointers := make([]*Value, len(roots))
	for i := range roots {
		pointers[i] = &roots[i]
	}
	words := h.Encode(nil, pointers)
	return append(roots, words...)
}

func TestValuesKeepTheirPayloads(t *testing.T) {
	for _, n := range []int64{0, 1, -1, 1<<47 - 1, -1 << 47} {
		atom := Atom(FirstAtomType+5, n)
		if Payload(Int(n)) != n || Payload(atom) != n || TypeOfAtom(atom) != FirstAtomType+5 || IsCell(atom) || IsCell(Int(n)) {
			t.Errorf("%d does not come back", n)
		}
	}
	if FitsInt(1<<61) || !FitsInt(-1<<61) || Actor(0) != Null || Payload(Actor(1<<54)) != 1<<54 {
		t.Error("the bounds are wrong")
	}
}

func TestAliasingCountsOnlyForCellsThatCanChange(t *testing.T) {
	for form, same := range map[Form]bool{Mutable: false, Frozen: true, Raw: true} {
		var h Heap
		a, b := h.New(1, form, []Value{Int(7)}), h.New(1, form, []Value{Int(7)})
		if got := slices.Equal(encoded(&h, a, a), encoded(&h, a, b)); got != same {
			t.Errorf("form %d: one cell twice equals two equal cells: %t", form, got)
		}
	}
}

// build makes the graph that a seed picks. The noise adds garbage, and copies what cannot change.
func build(seed uint64, noise *rand.Rand) []Value {
	h, r := &Heap{}, rand.New(rand.NewPCG(seed, 0))
	values, mutables := []Value{Null, Int(3), Actor(2)}, []Value{}
	pick := func() Value {
		v := values[r.IntN(len(values))]
		if IsCell(v) && h.At(v).Form != Mutable && noise.IntN(2) == 0 {
			return h.New(h.At(v).Type, h.At(v).Form, h.At(v).Items)
		}
		return v
	}
	for range 12 {
		for noise.IntN(3) == 0 {
			h.New(9, Mutable, []Value{values[noise.IntN(len(values))]})
		}
		form, items := Form(r.IntN(3)), []Value{4, 8}
		if form != Raw {
			items = []Value{pick(), pick()}
		}
		if values = append(values, h.New(int32(r.IntN(2)), form, items)); form == Mutable {
			mutables = append(mutables, values[len(values)-1])
		}
	}
	for _, cell := range mutables {
		h.At(cell).Items[0] = pick()
	}
	return encoded(h, pick(), pick())
}

func TestAddressesGarbageAndCopiesLeaveNoTrace(t *testing.T) {
	noise := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(500) {
		words := build(seed, noise)
		if other := build(seed, noise); !slices.Equal(words, other) || !Valid(words[2:], words[:2]) {
			t.Fatalf("seed %d: %v and %v", seed, words, other)
		}
		h := &Heap{}
		h.NewText(0, "older")
		offset := h.Decode(words[2:])
		if again := encoded(h, Moved(words[0], offset), Moved(words[1], offset)); !slices.Equal(words, again) {
			t.Fatalf("seed %d: %v reads back as %v", seed, words, again)
		}
	}
}

func TestWordsFromOutsideAreChecked(t *testing.T) {
	for _, words := range [][]Value{{0}, {0, 1}, {0, -1}, {3, 0}, {0, 1, pointer(1)}} {
		if Valid(words, nil) {
			t.Errorf("%v passes", words)
		}
	}
}
