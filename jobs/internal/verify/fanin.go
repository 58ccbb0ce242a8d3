package verify

import (
	"math/rand/v2"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/semantics"
)

// How much fanIn may do. It is a small part of any search that takes time.
const (
	fanInSteps = 500
	fanInShare = 20_000  // a large search earns one more step for so many transitions
	fanInBytes = 4 << 20 // of the states that it visits
)

// fanIn looks for an actor to which two others send, under the direct network. Only for such an
// actor does that network keep an order that a real one would not. The search itself may have
// forgotten senders, so this walks real runs, and jumps elsewhere when it meets a state again.
func (j *job) fanIn() *result.FanIn {
	other := j.Settings
	other.Network = ir.NetworkLinks
	direct := j.Settings.Network == "" || j.Settings.Network == ir.NetworkDirect
	if !direct || len(j.Program.Instances) < 3 && !j.Program.Uses(ir.New) || semantics.CheckSettings(j.Program, other) != nil {
		return nil
	}
	random := rand.New(rand.NewPCG(0, 0))
	senders, seen, bytes := map[string]string{}, map[string]bool{}, 0
	var visited []*semantics.Run
	var run *semantics.Run
	transitions := j.result.Counts.Transitions
	for range min(fanInSteps+transitions/fanInShare, 100+10*transitions) {
		var err error
		if run == nil {
			run, err = j.machine.Begin(j.ctx, random.IntN)
		} else if enabled := run.Enabled(); len(enabled) > 0 {
			_, err = run.Step(j.ctx, enabled[random.IntN(len(enabled))], random.IntN)
		}
		if err != nil || bytes > fanInBytes {
			return nil
		}
		if found := secondSender(senders, run.Trace().Last()); found != nil {
			return found
		}
		key := run.Key()
		if bytes += len(key); !seen[key] {
			seen[key], visited = true, append(visited, run.Fork())
		} else if next := random.IntN(len(visited) + 1); next < len(visited) {
			run = visited[next].Fork()
		} else {
			run = nil // the constructors may choose otherwise
		}
	}
	return nil
}

// secondSender notes the first sender to each receiver, and reports a step in which another sends to one.
func secondSender(first map[string]string, s *trace.Step) *result.FanIn {
	for _, send := range s.Sends {
		from, to := s.After[send.Message.From].Name, s.After[send.Message.To].Name
		switch earlier := first[to]; {
		case from == to, send.Vanished, earlier == from:
		case earlier == "":
			first[to] = from
		default:
			return &result.FanIn{Receiver: to, Senders: [2]string{min(earlier, from), max(earlier, from)}}
		}
	}
	return nil
}
