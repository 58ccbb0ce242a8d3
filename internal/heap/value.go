package heap

// Value is a word that says what it is. Its two low bits tell a pointer to a cell, a
// small integer, a reference to an actor and an atom apart.
type Value = int64

// Null is no value. It is also the reference to no actor.
const Null Value = 0

const (
	tagBits = 2
	tagMask = 1<<tagBits - 1

	pointerTag = 0
	intTag     = 1
	actorTag   = 2
	atomTag    = 3

	atomTypeBits = 14
)

// IsCell reports whether v points to a cell.
func IsCell(v Value) bool { return v&tagMask == pointerTag && v != Null }

// IsInt reports whether v is a small integer.
func IsInt(v Value) bool { return v&tagMask == intTag }

// IsActor reports whether v refers to an actor.
func IsActor(v Value) bool { return v&tagMask == actorTag }

// IsAtom reports whether v is an atom.
func IsAtom(v Value) bool { return v&tagMask == atomTag }

// FitsInt reports whether n is small enough for Int: it has 62 bits.
func FitsInt(n int64) bool { return n<<tagBits>>tagBits == n }

// Int returns a small integer.
func Int(n int64) Value { return n<<tagBits | intTag }

// Actor returns the value for a reference to an actor, or Null for nobody.
func Actor(reference int64) Value {
	if reference == 0 {
		return Null
	}
	return reference<<tagBits | actorTag
}

// AtomType tells atoms apart. A language numbers its own from FirstAtomType, up to 16,383.
type AtomType uint16

// The types of atom that every language has.
const (
	Bool AtomType = iota
	Char
	FirstAtomType
)

// Atom returns a constant that needs no cell. Its payload has 48 bits and a sign.
func Atom(t AtomType, payload int64) Value {
	return (payload<<atomTypeBits|int64(t))<<tagBits | atomTag
}

// TypeOfAtom returns an atom's type.
func TypeOfAtom(v Value) AtomType { return AtomType(v >> tagBits & (1<<atomTypeBits - 1)) }

// Payload returns what Int, Actor or Atom was given. That of Null is 0.
func Payload(v Value) int64 {
	if IsAtom(v) {
		return v >> (tagBits + atomTypeBits)
	}
	return v >> tagBits
}
