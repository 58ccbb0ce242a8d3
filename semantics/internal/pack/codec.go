package pack

import (
	"cmp"
	"encoding/binary"
	"slices"

	"acton/internal/host"
	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// Codec packs and unpacks states for one worker.
type Codec struct {
	*local.Stepper
	Rules *world.Rules
	// Outgrown is set when a value needs more words than states have. What was
	// packed since the last Fit is then wrong, and must be done again wider.
	Outgrown bool

	layout  *Layout
	actors  []*actor // by slot
	words   int
	version int64
	key     []byte
	recent  [1 << 12]recentWhole
	vars    []ir.Value
	base    []uint64
	moves   []move
	sends   []send
	bulk    bulk
	posted  posted
	before  []ir.Value

	// For a general model.
	order       []*actor // all but the environment, by name
	environment *actor
	floats      bool
	census      census // of the state being expanded
	offers      []knownOffer
	effects     []effect
}

type recentWhole struct {
	actor int
	*whole
}

// actor is one worker's view of how an actor is stored. Its index is its slot in a state; the
// other "slots" here are the places of its mailbox.
type actor struct {
	id        field
	rows      []row     // for Whole, by number
	profiles  []profile // in a general model, in place of rows
	mostSends int       // of any of its moves so far
	form      Form
	index     int
	fields    []field
	slots     int    // where they start in fields
	queue     field  // all the slots, if they lie side by side in one word
	slotMax   uint64 // the greatest value that fits a slot
	capacity  int
	bases     []ir.Value
	exec      *vm.Exec     // for ByValue
	sent      []local.Send // for ByValue: the last message from each instruction
	// For ByValue: the range of the words that a step can change.
	firstWritten, endWritten int

	wholes   local.View[whole]
	cores    local.View[local.Core]
	messages local.View[local.Message]
}

// NewCodec returns a codec that is ready for Fit.
func (l *Layout) NewCodec(stepper *local.Stepper) *Codec {
	c := &Codec{Stepper: stepper, Rules: world.New(stepper), layout: l, version: -1, base: host.Private[uint64](0)}
	c.posted, c.floats = posted{sends: host.Private[local.Send](0), state: host.Private[uint64](0)}, stepper.Settings.Time == ir.TimeFloating
	l.mu.Lock()
	defer l.mu.Unlock()
	c.addActors()
	return c
}

// addActors takes in the slots that the layout has gained. The caller holds its lock.
func (c *Codec) addActors() {
	l := c.layout
	if len(c.actors) == len(l.plans) {
		return
	}
	// A step under way may be going through the old order, so the new one is a copy.
	c.order = slices.Clone(c.order)
	for slot := len(c.actors); slot < len(l.plans); slot++ {
		plan, tables := &l.plans[slot], c.At(slot)
		a := &actor{form: plan.Form, index: slot, bases: plan.Bases, slots: firstVar + len(plan.Bases)}
		a.wholes.Table, a.cores.Table, a.messages.Table = l.wholes[slot], &tables.Cores, &tables.Messages
		if c.actors = append(c.actors, a); tables.Class == nil {
			c.environment = a
			continue
		}
		if a.capacity, c.order = tables.Class.Slots, append(c.order, a); a.form == ByValue {
			a.exec, a.sent = c.Exec(slot), make([]local.Send, tables.Class.Addresses())
			if written := writtenWords(tables); len(written) > 0 {
				a.firstWritten, a.endWritten = written[0], written[len(written)-1]+1
			}
			c.before = host.Private[ir.Value](max(len(a.bases), len(c.before)))
		}
	}
	slices.SortFunc(c.order, func(a, b *actor) int { return cmp.Compare(c.At(a.index).Number, c.At(b.index).Number) })
}

// actorAt returns the actor of a slot, which may be new to the layout.
func (c *Codec) actorAt(slot int) *actor {
	if slot >= len(c.actors) {
		c.layout.reach(c.Stepper, slot)
		c.refresh()
	}
	return c.actors[slot]
}

func writtenWords(tables *local.Tables) []int {
	var words []int
	for v, written := range tables.Class.Written {
		for w := tables.Class.Offsets[v]; written && w < tables.Class.Offsets[v+1]; w++ {
			words = append(words, w)
		}
	}
	return words
}

// Fit prepares for states of a number of words, and reports whether the layout fits in those.
func (c *Codec) Fit(words int) bool {
	c.words, c.Outgrown = words, false
	if c.version != c.layout.version.Load() {
		c.refresh()
	}
	return !c.Outgrown
}

func (c *Codec) refresh() {
	l := c.layout
	l.mu.Lock()
	defer l.mu.Unlock()
	c.addActors()
	if c.Outgrown = c.Outgrown || l.Words() > c.words; c.Outgrown {
		return
	}
	for i, plan := range l.plans {
		a := c.actors[i]
		a.fields = append(a.fields, make([]field, max(0, a.slots-len(a.fields), len(plan.Fields)-len(a.fields)))...)
		for f, segments := range plan.Fields {
			a.fields[f] = newField(segments)
		}
		if a.id = a.fields[idField]; len(a.fields) > a.slots {
			a.slotMax, a.queue = a.fields[a.slots].max, joined(plan.Fields[a.slots:])
		}
	}
	c.version = l.version.Load()
}

// fits widens a field until a value fits it. It reports false if states are now too narrow to hold the field.
func (c *Codec) fits(a *actor, field int, value uint64) bool {
	if field < len(a.fields) && value <= a.fields[field].max {
		return true
	}
	bits := width(value)
	if c.General && (a.id.max == 0 || len(a.id.more) > 0) { // it may have far to go, and a field in many pieces is slow
		bits += 2
	}
	c.layout.extend(a.index, field, bits)
	if !c.Outgrown {
		c.refresh()
	}
	return !c.Outgrown
}

// flip changes a field by the bits of delta.
func (c *Codec) flip(state []uint64, a *actor, field int, delta uint64) {
	if field < len(a.fields) && delta <= a.fields[field].max || c.fits(a, field, delta) {
		a.fields[field].flip(state, delta)
	}
}

// Unpack returns a state as a node, good until the stepper's Reset.
func (c *Codec) Unpack(state []uint64) *local.Node {
	n := c.NewNodeOf(len(c.actors))
	for i := range c.actors {
		a := c.actors[i]
		if a.form == Whole {
			n.Actors[i] = a.wholes.At(a.id.get(state)).Actor
			continue
		}
		core, box := a.cores.At(a.id.get(state)), c.NewBox(int(a.fields[lengthField].get(state)))
		for slot := range box {
			box[slot] = a.messages.At(a.fields[a.slots+slot].get(state))
		}
		if a.form == ByValue {
			c.vars = a.storedVars(c.vars[:0], state)
			core = local.JoinCore(c.vars, core)
		}
		n.Actors[i] = local.Actor{Core: core, Box: box}
	}
	return n
}

func (a *actor) storedVars(vars []ir.Value, state []uint64) []ir.Value {
	for w, base := range a.bases {
		vars = append(vars, atDistance(a.fields[firstVar+w].get(state), base))
	}
	return vars
}

// Core returns an actor's interned core. That of a ByValue actor has no variables.
func (c *Codec) Core(state []uint64, index int) *local.Core {
	a := c.actors[index]
	if a.form == Whole {
		return a.wholes.At(a.id.get(state)).Core
	}
	return a.cores.At(a.id.get(state))
}

// Variables returns the ir.Variables of whichever state is in a variable at the time.
func (c *Codec) Variables(state *[]uint64) ir.Variables {
	buffers := make([][]ir.Value, len(c.Actors)+1)
	return func(actor int) []ir.Value {
		switch {
		case actor == ir.Environment:
			situation := &buffers[len(c.Actors)]
			*situation = c.Situation((*situation)[:0], *state)
			return *situation
		case !ir.IsMade(actor):
			return c.instanceVars(*state, actor, &buffers[actor])
		case c.SlotOf(actor) < len(c.actors):
			return c.Core(*state, c.SlotOf(actor)).Vars
		}
		return nil
	}
}

// instanceVars puts the variables in buffer if they are not interned.
func (c *Codec) instanceVars(state []uint64, index int, buffer *[]ir.Value) []ir.Value {
	if a := c.actors[index]; a.form == ByValue {
		*buffer = a.storedVars((*buffer)[:0], state)
		return *buffer
	}
	return c.Core(state, index).Vars
}

// CanStep reports whether an actor has work.
func (c *Codec) CanStep(state []uint64, index int) bool {
	a := c.actors[index]
	if a.form == Whole {
		return a.wholes.At(a.id.get(state)).Enabled()
	}
	return a.fields[lengthField].get(state) > 0 || len(c.Core(state, index).Frame) > 0
}

// Repack turns the words of one node into those of another, touching only the actors that differ.
// If from is nil, state must be all zeros.
func (c *Codec) Repack(state []uint64, from, to *local.Node) {
	for i := range to.Actors {
		a, now := c.actorAt(i), &to.Actors[i]
		switch {
		case from != nil && i < len(from.Actors) && from.Actors[i].Same(now):
		case a.form == Whole:
			c.flip(state, a, idField, a.id.get(state)^c.wholeID(a, now))
		default:
			if from != nil {
				c.flipParts(state, a, &from.Actors[i])
			}
			c.flipParts(state, a, now)
		}
	}
}

// flipParts XORs a Split or ByValue actor into its fields. That writes it if they are zero, and erases it if they hold it.
func (c *Codec) flipParts(state []uint64, a *actor, parts *local.Actor) {
	c.flip(state, a, idField, uint64(parts.Core.ID))
	c.flip(state, a, lengthField, uint64(len(parts.Box)))
	for w, base := range a.bases {
		c.flip(state, a, firstVar+w, distance(parts.Core.Vars[w], base))
	}
	for slot, m := range parts.Box {
		if a.holds(slot, m.ID) || c.growSlots(a, slot, m.ID) {
			a.fields[a.slots+slot].flip(state, uint64(m.ID))
		}
	}
}

func (c *Codec) wholeID(a *actor, parts *local.Actor) uint64 {
	recent := &c.recent[parts.Slot(uint32(a.index)*331)%uint32(len(c.recent))]
	if recent.whole != nil && recent.actor == a.index && recent.Equal(parts) {
		return uint64(recent.id)
	}
	c.key = binary.AppendUvarint(c.key[:0], uint64(parts.Core.ID))
	for _, m := range parts.Box {
		c.key = binary.AppendUvarint(c.key, uint64(m.ID))
	}
	recent.actor = a.index
	recent.whole = a.wholes.Table.Intern(c.key, func(id uint32) *whole {
		c.WillAdd()
		c.Charge(wholeBytes + 9*len(parts.Box))
		return &whole{Actor: local.Actor{Core: parts.Core, Box: slices.Clip(slices.Clone(parts.Box))}, id: id}
	})
	return uint64(recent.id)
}

const wholeBytes = 144
