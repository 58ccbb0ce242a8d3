package batch

import (
	"math/rand/v2"
	"slices"
	"testing"

	"acton/internal/exchange/huffman"
	"acton/internal/space"
)

func asSet(states []uint64, words int) [][]uint64 {
	return slices.CompactFunc(slices.SortedFunc(slices.Chunk(states, words), slices.Compare), slices.Equal)
}

func TestABatchGivesBackItsSetAtAnyWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	coder := Coder{Compressor: huffman.New()}
	for trial := range 120 {
		words, mask := 1+trial%3, []uint64{0, 7, 1<<63 | 0xf0f, random.Uint64(), ^uint64(0)}[trial%5]
		states := make([]uint64, words*[]int{1, 40, 900, Words / words}[trial%4])
		for i := range states {
			states[i] = random.Uint64() & mask
		}
		wider := words + random.IntN(2)
		want := asSet(space.Widen(nil, states, words, wider), wider)
		code := coder.Append(nil, states, words)
		got, err := coder.Decode(nil, code, wider)
		if err != nil || !slices.EqualFunc(asSet(got, wider), want, slices.Equal) || len(code) > 330_000 {
			t.Fatalf("trial %d: %d states came back as %d, from %d bytes: %v", trial, len(want), len(got)/wider, len(code), err)
		}
	}
}

func TestABatchThatIsCutShortOrTooWideIsAnError(t *testing.T) {
	for words := 1; words <= 2; words++ {
		code := new(Coder).Append(nil, []uint64{1 << 40, 1 << 50}, words)
		if _, err := new(Coder).Decode(nil, code[:len(code)-1], words); err == nil {
			t.Errorf("a cut batch of %d words was read", words)
		}
		if _, err := new(Coder).Decode(nil, code, words-1); err == nil {
			t.Errorf("a batch of %d words was read as narrower", words)
		}
	}
}
