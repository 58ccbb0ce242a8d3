package words

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"acton/internal/ir"
)

// World gives the flags that say in what world the actors run: the step, time, the network and its faults.
func World(s ir.Settings) string {
	text := "--step " + string(s.Step)
	if s.Time != "" {
		text += " --time " + string(s.Time)
	}
	if s.Network != "" && s.Network != ir.NetworkDirect {
		text += " --network " + string(s.Network)
	}
	for _, b := range budgets(&s.Faults) {
		text += " --" + b.flag + " " + b.String()
	}
	return text
}

// Flags gives all the settings, as the flags that would repeat them.
func Flags(s ir.Settings, set []string) string {
	text := World(s) + " --overflow " + string(s.Overflow)
	add := func(flag string, values ...string) {
		for _, value := range values {
			text += " --" + flag + " " + ShellWord(Clip(value, 120))
		}
	}
	given := func(flag, value, absent string) {
		if value != absent {
			add(flag, value)
		}
	}
	given("faulty", strings.Join(s.Faults.Faulty, ","), "")
	given("durable", strings.Join(s.Faults.Durable, ","), "")
	given("max-actors", strconv.Itoa(s.MaxActors), "0")
	given("mailbox", strconv.Itoa(s.Mailbox), "0")
	given("main", s.Main, "")
	add("arg", s.Args...)
	add("values", s.Values...)
	if s.MaxInputs != nil {
		add("max-inputs", strconv.Itoa(*s.MaxInputs))
	}
	add("set", set...)
	return text
}

// ShellWord quotes a text if a shell would otherwise split or expand it.
func ShellWord(text string) string {
	if text != "" && !strings.ContainsAny(text, " \"'`$&|;<>()[]{}*?!#~\\") {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

type budget struct {
	ir.Budget
	flag, one, many string
}

// budgets lists the faults that can happen.
func budgets(f *ir.Faults) []budget {
	var possible []budget
	for _, b := range []budget{
		{f.Lose, "lose", "lost message", "lost messages"}, {f.Duplicate, "duplicate", "duplicate", "duplicates"},
		{f.Crash, "crash", "crash", "crashes"}, {f.Restart, "restart", "restart", "restarts"},
	} {
		if b.Budget != 0 {
			possible = append(possible, b)
		}
	}
	return possible
}

// Network names the network and the budgets of faults in a phrase.
func Network(s ir.Settings) string {
	var faults []string
	for _, b := range budgets(&s.Faults) {
		switch b.Budget {
		case ir.Any:
			faults = append(faults, "any number of "+b.many)
		case 1:
			faults = append(faults, "up to 1 "+b.one)
		default:
			faults = append(faults, fmt.Sprintf("up to %d %s", b.Budget, b.many))
		}
	}
	network := string(cmp.Or(s.Network, ir.NetworkDirect))
	if s.Time != "" {
		network = "timed"
	}
	return "the " + network + " network, with " + cmp.Or(and(faults), "no faults")
}

// and joins items as a sentence does: "a, b and c".
func and(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}
