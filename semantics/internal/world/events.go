package world

// KeepEvents makes every state that a step leaves carry the events of that step, from which the
// partial-order reduction reads what the step touched.
func (r *Rules) KeepEvents() { r.records = true }
