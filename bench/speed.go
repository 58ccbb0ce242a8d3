package main

import (
	"fmt"
	"path/filepath"
)

// yardstick is the model that the others' times are held against.
const yardstick = "philosophers6"

// search compares numbers of workers and search orders, and a narrow model with a wide one.
func (b *bench) search() error {
	models, err := b.models(append(peerModels(), "chain")...)
	if err != nil || len(models) == 0 {
		return err
	}
	t := table{{"Model", "BFS, 1 worker", "BFS, 2 workers", "2 over 1", "DFS, 1 worker", "DFS, 2 workers", "DFS time over BFS"}}
	var gains, depthFirst []float64
	times := map[string]float64{}
	for _, m := range models {
		r, err := b.race(b.unreduced(m, "--workers", "1"), b.unreduced(m),
			b.unreduced(m, "--search", "dfs", "--workers", "1"), b.unreduced(m, "--search", "dfs"))
		if err != nil {
			return err
		}
		gain, slower := r[0].seconds/r[1].seconds, r[3].seconds/r[1].seconds
		t.add(m.name, cost(r[0]), cost(r[1]), ratio(gain), cost(r[2]), cost(r[3]), ratio(slower))
		if times[m.name] = r[1].seconds; m.name != "chain" {
			gains, depthFirst = append(gains, gain), append(depthFirst, slower)
		}
	}
	s := summary()
	if len(gains) > 0 {
		s.add(fmt.Sprintf("2 workers over 1, BFS, geometric mean of %d peer models", len(gains)), ratio(geometricMean(gains)))
		s.add("DFS time over BFS, the same mean", ratio(geometricMean(depthFirst)))
	}
	if times["chain"] > 0 && times[yardstick] > 0 {
		s.add("Time of chain over "+yardstick, ratio(times["chain"]/times[yardstick]))
	}
	b.print("Workers and search orders", t, s)
	return nil
}

// scale measures a large search, with all the memory that it wants and with little.
func (b *bench) scale() error {
	small, err := b.model(yardstick)
	if err != nil {
		return err
	}
	large, err := b.model("large/philosophers7")
	if err != nil {
		return err
	}
	const budget = 200 << 20
	r, err := b.race(b.unreduced(small), b.unreduced(large), b.unreduced(large, "--memory", "200MiB"))
	if err != nil {
		return err
	}
	b.print("Scale", searches([]string{small.name, large.name, large.name + ", `--memory 200MiB`"}, r), summary(
		"Peak memory on "+large.name, fmt.Sprintf("%.1f bytes a state", float64(r[1].peak)/float64(r[1].States)),
		"Time per transition there, over "+small.name, ratio(r[1].perTransition()/r[0].perTransition()),
		"Peak memory under `--memory 200MiB`, over that budget", ratio(float64(r[2].peak)/budget),
		"Time under that budget, over the time without", ratio(r[2].seconds/r[1].seconds),
	))
	return nil
}

// bridge measures a small model with its properties, where start-up is all the cost.
func (b *bench) bridge() error {
	m := model{name: "bridge", path: filepath.Join(b.root, "examples", "bridge.act"), want: outcome{Verdict: "verified"}}
	r, err := b.race(b.verify(m))
	if err != nil {
		return err
	}
	b.print("A small model", summary("Wall time and peak memory of `acton verify examples/bridge.act`", cost(r[0])))
	return nil
}

func (b *bench) ltl() error {
	m, err := b.model("large/philosophers7")
	if err != nil {
		return err
	}
	const formula = "G(F(p0.eating))"
	r, err := b.race(b.unreduced(m), b.unreduced(m, "--ltl", formula), b.unreduced(m, "--ltl", formula, "--memory", "600MiB"))
	if err != nil {
		return err
	}
	b.print("Liveness", searches([]string{m.name, m.name + ", `--ltl '" + formula + "'`", "The same, `--memory 600MiB`"}, r), summary(
		"Time with the property, over the plain search", ratio(r[1].seconds/r[0].seconds),
		"The same under that budget", ratio(r[2].seconds/r[0].seconds),
	))
	return nil
}

func searches(names []string, measures []measure) table {
	t := table{{"Search", "States", "Transitions", "Time and peak memory", "Per transition"}}
	for i, m := range measures {
		t.add(names[i], count(m.States), count(m.Transitions), cost(m), fmt.Sprintf("%.1f ns", m.perTransition()*1e9))
	}
	return t
}
