package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// peer is another checker, with the fastest settings found for it.
type peer struct {
	name      string
	extension string
	// The commands, in a folder that holds the model as model.pml or model.m.
	generate, compile, search string
	read                      reader
	// slack is how far the counts may be off, for a search that keeps only hashes of states.
	slack float64
}

func allPeers() []peer {
	return []peer{
		{
			"SPIN DFS", ".pml", "spin -a model.pml",
			"gcc -O3 -march=native -w -DSAFETY -DNOREDUCE -DNOFAIR -DNOBOUNDCHECK -DNOCOMP -DSFH -DMEMLIM=12000 -o pan pan.c",
			"./pan -m2000000 -w23", readSpin, 0,
		},
		{
			"SPIN BFS", ".pml", "spin -a model.pml",
			"gcc -O2 -w -DSAFETY -DNOREDUCE -DBFS_PAR -DMEMLIM=12000 -o pan pan.c",
			"./pan -u2 -w24", readSpin, 0.001,
		},
		rumur(),
	}
}

func rumur() peer {
	return peer{
		"Rumur", ".m", "rumur --deadlock-detection off --counterexample-trace off -o model.c model.m",
		"gcc -std=c11 -O3 -march=native -mcx16 -o model model.c -lpthread",
		"./model", readRumur, 0,
	}
}

// readSpin leaves out the state and the two transitions of SPIN's set-up step. It takes
// SPIN's own clock, because the parallel search idles for a second outside its work.
func readSpin(output string, m *measure) error {
	n, err := numbers(output, `(?s)errors: 0\n\s*(\S+) states, stored.*?(\S+) transitions.*elapsed time (\S+) seconds`)
	if err == nil {
		m.outcome, m.seconds = outcome{"verified", int64(n[0]) - 1, int64(n[1]) - 2}, n[2]
	}
	return err
}

func readRumur(output string, m *measure) error {
	n, err := numbers(output, `(?s)No error found.*?(\d+) states, (\d+) rules fired`)
	if err == nil {
		m.outcome = outcome{"verified", int64(n[0]), int64(n[1])}
	}
	return err
}

func numbers(output, pattern string) ([]float64, error) {
	found := regexp.MustCompile(pattern).FindStringSubmatch(output)
	if found == nil {
		return nil, errors.New("found no counts of a search without errors")
	}
	list := make([]float64, len(found)-1)
	for i, text := range found[1:] {
		var err error
		if list[i], err = strconv.ParseFloat(text, 64); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// compile builds a peer's searcher for a model.
func (b *bench) compile(p peer, m model) (contender, error) {
	c := contender{name: p.name + " " + m.name, command: strings.Fields(p.search), read: p.read, want: m.want, slack: p.slack}
	text, err := os.ReadFile(filepath.Join(b.root, "bench", "peers", m.name+p.extension))
	if err != nil {
		return c, err
	}
	if c.dir, err = os.MkdirTemp(b.scratch, ""); err != nil {
		return c, err
	}
	if err := os.WriteFile(filepath.Join(c.dir, "model"+p.extension), text, 0o644); err != nil {
		return c, err
	}
	for _, command := range []string{p.generate, p.compile} {
		if _, _, err := b.execute(c.dir, strings.Fields(command)...); err != nil {
			return c, err
		}
	}
	return c, nil
}

func findPeers() error {
	missing := slices.DeleteFunc([]string{"spin", "rumur", "gcc"}, func(tool string) bool {
		_, err := exec.LookPath(tool)
		return err == nil
	})
	if len(missing) == 0 {
		return nil
	}
	return fmt.Errorf("the part \"peers\" needs tools that are not installed; on Debian or Ubuntu, run: apt-get install %s", strings.Join(missing, " "))
}

func (b *bench) peers() error {
	models, err := b.models(peerModels()...)
	if err != nil || len(models) == 0 {
		return err
	}
	if err := findPeers(); err != nil {
		return err
	}
	peers := allPeers()
	times, commands := table{{"Model", "States", "Transitions", "acton"}}, table{{"Peer", "Build, not timed", "Search"}}
	for _, p := range peers {
		times[0] = append(times[0], p.name)
		commands.add(p.name, "`"+p.generate+" && "+p.compile+"`", "`"+p.search+"`")
	}
	times[0] = append(times[0], "Over the fastest peer")
	var ratios, overRumur []float64
	for _, m := range models {
		contenders := []contender{b.unreduced(m)}
		for _, p := range peers {
			c, err := b.compile(p, m)
			if err != nil {
				return err
			}
			contenders = append(contenders, c)
		}
		measures, err := b.race(contenders...)
		if err != nil {
			return err
		}
		row, fastest := []string{m.name, count(m.want.States), count(m.want.Transitions), cost(measures[0])}, math.Inf(1)
		for _, peer := range measures[1:] {
			row, fastest = append(row, cost(peer)), min(fastest, peer.seconds)
		}
		ratios = append(ratios, fastest/measures[0].seconds)
		overRumur = append(overRumur, measures[len(peers)].seconds/measures[0].seconds)
		times.add(append(row, ratio(ratios[len(ratios)-1]))...)
	}
	b.print("Beside SPIN and Rumur", times, summary(
		fmt.Sprintf("Speed over the fastest peer, geometric mean of %d models", len(ratios)), ratio(geometricMean(ratios)),
		"The worst of them", ratio(slices.Min(ratios)),
		"Speed over Rumur alone, the same mean", ratio(geometricMean(overRumur)),
	), commands)
	return nil
}
