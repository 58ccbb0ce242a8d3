package flow

// Checkpoints record these. Raise one when its reduction comes to forget other data than it did in
// a release. The stored states then hold the wrong data, so a resumed search starts again.
const (
	SenderRevision = 1
	DeadRevision   = 1
)
