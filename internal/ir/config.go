package ir

// Config is a state: the actors in the order of main. Their slices are never
// changed in place, so copies of a Config may share them.
type Config []ActorState

// ActorState is the state of one instance.
type ActorState struct {
	Vars    []Value
	Frame   []Value // its suspended handler, as the semantics lays it out
	Mailbox []Envelope
}

// Envelope is a queued message.
type Envelope struct {
	Index  int // of Program.Messages
	Sender Value
	Args   []Value
	ID     int // from 1, in the order of sending within a trace; else 0
}

// Enabled reports whether the actor can step.
func (a *ActorState) Enabled() bool { return len(a.Frame) > 0 || len(a.Mailbox) > 0 }
