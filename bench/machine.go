package main

import "fmt"

// machine measures what actors made at run time and a network cost, each beside the same model without.
func (b *bench) machine() error {
	models, err := b.models(yardstick, "dynamic/philosophers", "islands7")
	if err != nil || len(models) < 3 {
		return err
	}
	// The islands have the same states under both networks. The philosophers have far more when messages overtake.
	const unordered = "--network=unordered"
	cut := b.unreduced(models[0], unordered, "--overflow", "drop", "--allow-stop", "--max-states", "10000000")
	cut.mayStop = true
	r, err := b.race(b.unreduced(models[0]), b.unreduced(models[1]), cut, b.unreduced(models[2]), b.unreduced(models[2], unordered))
	if err != nil {
		return err
	}
	names := []string{yardstick, "The same, made in a loop", yardstick + ", unordered, cut short", "islands7", "islands7, unordered"}
	b.print("Made actors and networks", searches(names, r), summary(
		"Time per transition with made actors, over that with instances", ratio(r[1].perTransition()/r[0].perTransition()),
		"Time per transition under `unordered`, over `direct`, with the same states", ratio(r[4].perTransition()/r[3].perTransition()),
		"The same where `unordered` has far more states, and wider ones", ratio(r[2].perTransition()/r[0].perTransition()),
	))
	return nil
}

// timed measures the timed models with one worker, in processor time, as RMC was measured.
func (b *bench) timed() error {
	models, err := b.models("timed/heartbeat", "timed/bus", "timed/tellers")
	if err != nil || len(models) == 0 {
		return err
	}
	plain, err := b.model(yardstick)
	if err != nil {
		return err
	}
	t := table{{"Model", "States", "Transitions", "Processor time", "Over " + yardstick, "Bytes a state"}}
	for _, m := range models {
		r, err := b.race(b.unreduced(m, "--workers", "1"), b.unreduced(plain, "--workers", "1"))
		if err != nil {
			return err
		}
		t.add(m.name, count(r[0].States), count(r[0].Transitions), seconds(r[0].processor), ratio(r[0].processor/r[1].processor),
			fmt.Sprintf("%.0f", float64(r[0].peak)/float64(r[0].States)))
	}
	b.print("Timed models", t)
	return nil
}

// heavy measures protocols as an engineer writes them, and the heavier beside Rumur with one thread each.
func (b *bench) heavy() error {
	models, err := b.models("heavy/soup", "heavy/raft")
	if err != nil || len(models) < 2 {
		return err
	}
	if err := findPeers(); err != nil {
		return err
	}
	soup, single := models[0], rumur()
	single.generate += " --threads 1"
	peer, err := b.compile(single, soup)
	if err != nil {
		return err
	}
	one := []string{"--workers", "1"}
	r, err := b.race(b.unreduced(soup, one...), b.unreduced(soup, "--workers", "1", "--memory", "200MiB"), peer, b.unreduced(models[1], one...))
	if err != nil {
		return err
	}
	b.print("Heavy actors", searches([]string{"soup", "soup, `--memory 200MiB`", "soup in Rumur", "raft"}, r),
		summary("Speed on soup over Rumur, one thread each", ratio(r[2].seconds/r[0].seconds)))
	return nil
}

// unlucky measures the models on which a reduction costs more than it saves.
func (b *bench) unlucky() error {
	models, err := b.models("unlucky/chain_spare2", "unlucky/order_adds_states", "unlucky/spare2", "unlucky/spare20")
	if err != nil {
		return err
	}
	t := table{{"Model", "none", "auto", "auto over none"}}
	for _, m := range models {
		auto := b.verify(m)
		auto.want = outcome{Verdict: m.want.Verdict}
		r, err := b.race(b.unreduced(m), auto)
		if err != nil {
			return err
		}
		t.add(m.name, seconds(r[0].seconds), seconds(r[1].seconds), ratio(r[1].seconds/r[0].seconds))
	}
	b.print("Where a reduction does not pay", t)
	return nil
}
