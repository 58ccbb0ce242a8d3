package main

import (
	"slices"
)

// maxStates ends the searches that no machine would finish. It is above every count in a header.
const maxStates = "30000000"

// reductions measures each reduction on the models whose steps are whole handlers.
func (b *bench) reductions() error {
	models, err := b.models(append(peerModels(), "chain", "large/philosophers7", "reduced/clients20")...)
	if err != nil || len(models) == 0 {
		return err
	}
	tables, _, err := b.reduce(models)
	if err != nil {
		return err
	}
	b.print("Reductions under `--step handler`", tables...)
	return nil
}

// send does the same under the default steps, and shows what those cost without reduction.
func (b *bench) send() error {
	models, err := b.models("reduced/philosophers5", "reduced/election8", "reduced/commit6")
	if err != nil || len(models) == 0 {
		return err
	}
	tables, unreduced, err := b.reduce(models)
	if err != nil {
		return err
	}
	var names []string
	for _, m := range models {
		names = append(names, m.name+", `--reduce none`")
	}
	b.print("Reductions under `--step send`", append(tables, searches(names, unreduced))...)
	return nil
}

// reduce returns tables of the states and the times under each reduction, and the searches without any.
func (b *bench) reduce(models []model) (tables []table, unreduced []measure, err error) {
	reductions := []string{"none", "sender", "dead", "order", "symmetry", "auto"}
	states := table{slices.Concat([]string{"States"}, reductions, []string{"none over auto"})}
	times := table{slices.Concat([]string{"Time"}, reductions, []string{"auto over none"})}
	worst := 0.0
	for _, m := range models {
		var contenders []contender
		for _, reduction := range reductions {
			c := b.verify(m, "--reduce", reduction, "--timeout", b.limit.String(), "--max-states", maxStates)
			if c.mayStop = true; reduction != "none" {
				c.want = outcome{Verdict: m.want.Verdict}
			}
			contenders = append(contenders, c)
		}
		r, err := b.race(contenders...)
		if err != nil {
			return nil, nil, err
		}
		stateRow, timeRow := []string{m.name}, []string{m.name}
		for _, each := range r {
			over := ""
			if each.stopped() {
				over = "over "
			}
			stateRow, timeRow = append(stateRow, over+count(each.States)), append(timeRow, over+seconds(each.seconds))
		}
		none, auto := r[0], r[len(r)-1]
		fewer, slower := "", ""
		if !none.stopped() && !auto.stopped() {
			fewer, slower = ratio(float64(none.States)/float64(auto.States)), ratio(auto.seconds/none.seconds)
		}
		if !none.stopped() {
			worst = max(worst, auto.seconds/none.seconds)
		}
		states.add(append(stateRow, fewer)...)
		times.add(append(timeRow, slower)...)
		unreduced = append(unreduced, none)
	}
	s := summary()
	if worst > 0 {
		s.add("The worst time of auto over none", ratio(worst))
	}
	return []table{states, times, s}, unreduced, nil
}
