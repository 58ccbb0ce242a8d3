package pack

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/machine"
	"acton/semantics/internal/vm"
)

func TestAFieldThatGrowsKeepsEveryOlderState(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	l := &Layout{store: &local.Store{}, plans: make([]Plan, 1)}
	const fields = 7
	var states [][]uint64
	var values [][fields]uint64
	for range 200 {
		l.extend(0, r.IntN(fields), r.IntN(1+len(states)/3))
		state, own := make([]uint64, l.Words()), [fields]uint64{}
		for i, segments := range l.plans[0].Fields {
			f := newField(segments)
			own[i] = r.Uint64() & f.max
			f.flip(state, own[i])
		}
		states, values = append(states, state), append(values, own)
	}
	for s, state := range states {
		state = space.Widen(nil, state, len(state), l.Words())
		for i, segments := range l.plans[0].Fields {
			if f := newField(segments); f.get(state) != values[s][i] {
				t.Fatalf("field %d of state %d reads %d, want %d", i, s, f.get(state), values[s][i])
			}
		}
	}
	if l.Words() < 4 {
		t.Errorf("the fields never grew past %d words", l.Words())
	}
}

func TestEveryWordHasADistanceFromEveryBase(t *testing.T) {
	words := []ir.Value{0, 1, -1, 7, math.MaxInt64, math.MinInt64}
	for _, base := range words {
		for _, value := range words {
			if got := atDistance(distance(value, base), base); got != value || (distance(value, base) == 0) != (value == base) {
				t.Errorf("%d from %d reads back as %d", value, base, got)
			}
		}
	}
}

// newCodec lays a model out in the arbitrary way that a seed picks, and returns its first state.
func newCodec(t *testing.T, path string, adjust func(*ir.Settings), seed uint64) (*Codec, *local.Node) {
	t.Helper()
	text, err := os.ReadFile("../../../" + path)
	if err != nil {
		t.Fatal(err)
	}
	p, diagnostics := frontend.Compile(path, text, frontend.Options{})
	if p == nil {
		t.Fatal(diagnostics)
	}
	o := local.Options{Settings: p.Defaults, Memory: 1 << 30}
	adjust(&o.Settings)
	run, err := machine.New(p, o.Settings).Begin(t.Context(), func(int) int { return 0 })
	if err != nil {
		t.Fatal(err)
	}
	trial := local.NewStore(p, o).NewTrial()
	sample := Scrambled(seed, trial, trial.Import(run.Config()))
	o.ByValue = sample.ByValue()
	s := local.NewStore(p, o).NewStepper(t.Context())
	return NewLayout(s, sample).NewCodec(s), s.Import(run.Config())
}

// retry repeats some packing until states are wide enough for it.
func retry(c *Codec, pack func(words int)) {
	for done := false; !done; done = !c.Outgrown {
		words := c.layout.Words()
		c.Fit(words)
		pack(words)
	}
}

// This is the invariant of the package: packing loses nothing, gives equal states equal words
// whenever it is done, and steps the words just as the rules step the unpacked state.
func TestPackedStepsAreThoseOfTheRules(t *testing.T) {
	for name, c := range map[string]struct {
		path   string
		adjust func(*ir.Settings)
	}{
		"sends":       {"examples/commit.act", func(*ir.Settings) {}},
		"drops":       {"examples/full_mailbox.act", func(s *ir.Settings) { s.Overflow = ir.OverflowDrop }},
		"kept slots":  {"examples/token_ring.rebeca", func(s *ir.Settings) { s.Step = ir.StepSend }},
		"made actors": {"bench/dynamic/philosophers.rebeca", func(*ir.Settings) {}},
		"time":        {"bench/timed/tellers.rebeca", func(*ir.Settings) {}},
		"clocks":      {"bench/timed/tellers.rebeca", func(s *ir.Settings) { s.Time = ir.TimeFloating }},
		"faults": {"examples/commit.act", func(s *ir.Settings) {
			s.Network, s.Faults = ir.NetworkUnordered, ir.Faults{Lose: 1, Duplicate: ir.Any, Crash: 1, Restart: 1}
		}},
	} {
		for seed := range uint64(6) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				codec, first := newCodec(t, c.path, c.adjust, seed)
				walk(t, codec, first, rand.New(rand.NewPCG(seed, 1)))
			})
		}
	}
}

func walk(t *testing.T, c *Codec, first *local.Node, r *rand.Rand) {
	start := c.Export(first)
	packed := func(config ir.Config) (state []uint64) {
		retry(c, func(words int) {
			state = make([]uint64, words)
			c.Repack(state, nil, c.Import(config))
		})
		return state
	}
	now, branched := start, false
	for range 300 {
		var want []ir.Config
		failed := 0
		c.Rules.Successors(c.Import(now), func(n *local.Node) {
			if n.Fault == vm.NoFault {
				want = append(want, c.Export(n))
			} else {
				failed++
			}
		})
		state, out := packed(now), &space.Batch{}
		retry(c, func(words int) {
			out.Reset(words)
			c.Step(space.Widen(nil, state, len(state), words), 0, out)
		})
		got := slices.Collect(slices.Chunk(out.Next, out.Words))
		if len(got) != len(want) || out.Failed != failed {
			t.Fatalf("%d successors and %d failures, want %d and %d, of %+v", len(got), out.Failed, len(want), failed, now)
		}
		for i, words := range got {
			if again := packed(want[i]); !slices.Equal(again, words) || !reflect.DeepEqual(c.Export(c.Unpack(again)), want[i]) {
				t.Fatalf("successor %d of %+v is %+v, want %+v", i, now, c.Export(c.Unpack(words)), want[i])
			}
		}
		if now, branched = start, branched || len(want) > 1; len(want) > 0 {
			now = want[r.IntN(len(want))]
		}
	}
	if !branched {
		t.Error("the walk met no state with two successors")
	}
}
