package symmetry

// Revision is recorded in checkpoints. Raise it when the reduction comes to give other successors
// than it did in a release. A resumed search then expands its stored states again.
const Revision = 2
