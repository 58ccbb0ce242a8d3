package explorer

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	mathrand "math/rand/v2"
	"slices"
	"sync"
	"time"

	"acton/internal/exchange"
	"acton/internal/space"
)

// Waits are counted in ticks, of a second at most. Ticks that a process sleeps through do not
// count, so one that was stopped does not blame the others when it wakes.
const (
	ticksPerWait = 60
	silentTicks  = 10 // after which a worker, or a batch, is given up
	leaseTicks   = 20 // after which a worker gives up its coordinator
	lateTicks    = 2  // for which more workers are waited for, once there are enough
	// mostAttempts bounds how often one piece of work is tried.
	mostAttempts = 10
)

// errLost says that a worker or a message went missing. The work since the last complete layer is then repeated.
var errLost = errors.New("a worker or a message was lost")

// membership is the coordinator's hold on its workers.
type membership struct {
	ctx        context.Context
	cluster    *space.Cluster
	link       exchange.Link
	search     string
	tick, wait time.Duration
	disk       int64
	stopPings  func()

	mu      sync.Mutex // is held while sending, so that no ping overtakes the command that it asks about
	members []string
	command int64
	waiting bool
}

// refusal is a reason why a search cannot start at all.
type refusal struct{ error }

// enlist returns a membership of as many workers as were asked for. An error is a refusal, or else cuts the search short.
func enlist(ctx context.Context, cluster *space.Cluster, disk int64) (*membership, error) {
	m := &membership{ctx: ctx, cluster: cluster, search: rand.Text(), wait: cmp.Or(cluster.Wait, exchange.DefaultWait), disk: disk}
	m.tick = max(time.Millisecond, min(time.Second, m.wait/ticksPerWait))
	var err error
	switch m.link, err = cluster.Connect(ctx); {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.Is(err, exchange.ErrNoServer):
		return nil, &space.Cutoff{Reason: err.Error(), Advice: []string{"Start one with acton-cluster serve, or wait longer with --cluster-wait."}}
	case err != nil:
		return nil, refusal{err}
	}
	m.startPings()
	for attempt, least := 1, cluster.Nodes; ; attempt++ {
		if cluster.Begun {
			least = 1
		}
		if err = m.recruit(least); !errors.Is(err, errLost) || attempt == mostAttempts {
			break
		}
		least = max(1, len(m.members)) // which is fewer if one of them died
		// Another search may have taken some of the same workers, so both let go and try again at different times.
		m.release()
		time.Sleep(mathrand.N(m.tick))
	}
	if err != nil {
		m.close()
		return nil, err
	}
	cluster.Begun = true
	return m, nil
}

func (m *membership) startPings() {
	stop, stopped := make(chan struct{}), make(chan struct{})
	m.stopPings = func() { close(stop); <-stopped }
	go func() {
		defer close(stopped)
		ticker := time.NewTicker(m.tick)
		defer ticker.Stop()
		for {
			select {
			case <-stop:
				return
			case <-ticker.C:
			}
			m.mu.Lock()
			ping := &message{Verb: pingVerb}
			if m.waiting {
				ping.Command = m.command
			}
			for _, member := range m.members {
				m.send(member, ping)
			}
			m.mu.Unlock()
		}
	}()
}

func (m *membership) send(to string, content *message) {
	content.Search, content.From, content.Version = m.search, m.link.Name(), m.cluster.Version
	m.link.Send(to, content.encode())
}

func (m *membership) setMembers(members []string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.members = members
}

func (m *membership) release() {
	m.setMembers(nil)
	m.send(exchange.Workers, &message{Verb: endVerb})
}

func (m *membership) close() {
	m.stopPings()
	m.release()
}

// next returns the next message of this search, or nil at a tick.
func (m *membership) next(ticker *time.Ticker) (*message, error) {
	for {
		select {
		case data := <-m.link.Inbox():
			if content := decodeMessage(data); content != nil && content.Search == m.search {
				return content, nil
			}
		case <-ticker.C:
			return nil, nil
		case <-m.ctx.Done():
			return nil, context.Cause(m.ctx)
		}
	}
}

// recruit finds at least some workers, and has them compile the model.
func (m *membership) recruit(least int) error {
	members, err := m.call(least)
	if err != nil {
		return err
	}
	m.setMembers(members)
	reports, err := m.ask(joinVerb, func(int) *order { return &order{Job: m.cluster.Job, Tick: m.tick, Wait: m.wait, Disk: m.disk} })
	for i, r := range reports {
		if r.Identity != m.cluster.Identity {
			return refusal{fmt.Errorf("the worker %s makes another program of the model: it must be the same build as acton", members[i])}
		}
	}
	return err
}

// call returns the workers that offer themselves, those that are members already first.
func (m *membership) call(least int) ([]string, error) {
	const callsPerTick = 10
	ticker := time.NewTicker(m.tick / callsPerTick)
	defer ticker.Stop()
	offers, enough := map[string]bool{}, 0
	var stranger *message
	m.send(exchange.Workers, &message{Verb: callVerb})
	for calls := 0; ; {
		content, err := m.next(ticker)
		switch {
		case err != nil:
			return nil, err
		case content == nil:
			if calls++; len(offers) >= least {
				enough++
			}
			if calls < 2*callsPerTick || calls%callsPerTick == 0 {
				m.send(exchange.Workers, &message{Verb: callVerb})
			}
		case content.Verb == offerVerb && content.Version != m.cluster.Version:
			stranger = content
		case content.Verb == offerVerb:
			offers[content.From] = true
		}
		old := slices.DeleteFunc(slices.Clone(m.members), func(name string) bool { return !offers[name] })
		late := time.Duration(calls)*(m.tick/callsPerTick) >= m.wait
		switch {
		case len(offers) >= m.cluster.Nodes && len(old) == len(m.members), enough > lateTicks*callsPerTick, late && len(offers) >= least:
			maps.DeleteFunc(offers, func(name string, _ bool) bool { return slices.Contains(old, name) })
			all := slices.Concat(old, slices.Sorted(maps.Keys(offers)))
			return all[:min(len(all), m.cluster.Nodes)], nil
		case stranger != nil && m.command == 0 && len(offers) < least && calls > silentTicks*callsPerTick:
			return nil, refusal{fmt.Errorf("the worker %s has version %s, and this acton has %s", stranger.From, stranger.Version, m.cluster.Version)}
		case late:
			return nil, m.shortage(len(offers), least)
		}
	}
}

func (m *membership) shortage(found, wanted int) error {
	reason := fmt.Sprintf("%d of the %d workers answered within %s", found, wanted, m.wait)
	if m.command > 0 && found == 0 {
		reason = fmt.Sprintf("no worker is left, or no server: none answered within %s", m.wait)
	}
	return &space.Cutoff{Reason: reason, Advice: []string{"Start workers with acton-cluster work, or wait longer with --cluster-wait."}}
}

// ask gives each member a command, and returns their reports. This is the barrier. NATS keeps the order of
// one sender's messages, so a pulse that denies a command without a reply proves that one of the two was lost.
func (m *membership) ask(what verb, orderFor func(member int) *order) ([]*report, error) {
	m.mu.Lock()
	m.command, m.waiting = m.command+1, true
	for i, member := range m.members {
		m.send(member, &message{Verb: what, Command: m.command, Order: orderFor(i)})
	}
	m.mu.Unlock()
	ticker := time.NewTicker(m.tick)
	defer func() {
		ticker.Stop()
		m.mu.Lock()
		defer m.mu.Unlock()
		m.waiting = false
	}()
	reports, silent := make([]*report, len(m.members)), make([]int, len(m.members))
	for slices.Contains(reports, nil) {
		content, err := m.next(ticker)
		if err != nil {
			return nil, err
		}
		if content == nil {
			if m.dropSilent(reports, silent) {
				return nil, errLost
			}
			continue
		}
		i := slices.Index(m.members, content.From)
		if i < 0 || content.Command != m.command || reports[i] != nil {
			continue
		}
		switch r := content.Report; {
		case content.Verb == pulseVerb && content.Working:
			silent[i] = 0
		case r == nil || r.Lost:
			return nil, errLost
		case r.Failure != nil:
			return nil, r.Failure
		default:
			reports[i] = r
		}
	}
	return reports, nil
}

// dropSilent counts a tick, and reports whether that cost any member its place.
func (m *membership) dropSilent(reports []*report, silent []int) bool {
	var heard []string
	for i, member := range m.members {
		if silent[i]++; reports[i] != nil || silent[i] <= silentTicks {
			heard = append(heard, member)
		}
	}
	dropped := len(heard) < len(m.members)
	m.setMembers(heard)
	return dropped
}
