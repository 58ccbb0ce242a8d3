package ir

import (
	"fmt"
	"slices"
)

// An actor has a number, and a reference to it is that number plus one. The instances are
// numbered from 0. The reference to an actor made at run time spells out its name: its
// class, its creator, and its place among that creator's actors of the class. So the name
// does not depend on what other creators did meanwhile, and the class can be read off
// without asking the actor. A creator that was itself made at run time is named only by its
// own class and place, so a chain of actors that each make a successor has finitely many names.

// Nobody is the reference to no actor.
const Nobody Value = 0

// Environment stands where an actor's number would, for what belongs to no actor: time,
// the budgets of faults, and what is remembered of actors that are gone.
const Environment = -1

// MaxSiblings is how many actors of one class one creator can have at a time.
const MaxSiblings = 1 << placeBits

const (
	placeBits = 12
	indexBits = 14 // of a class or an instance

	creatorPlaceShift = placeBits
	creatorShift      = 2 * placeBits
	madeCreator       = 1 << (creatorShift + indexBits)
	classShift        = creatorShift + indexBits + 1
	made              = 1 << (classShift + indexBits)
)

// ActorValue returns the reference to an actor.
func ActorValue(actor int) Value { return Value(actor) + 1 }

// IsMade reports whether an actor's number is that of one made at run time.
func IsMade(actor int) bool { return actor >= made }

// MadeActor returns the number of an actor made at run time. Its place counts from 0.
func MadeActor(creator, class, place int) int {
	if IsMade(creator) {
		creator = madeCreator | field(creator, classShift, indexBits)<<creatorShift | field(creator, 0, placeBits)<<creatorPlaceShift
	} else {
		creator <<= creatorShift
	}
	return made | class<<classShift | creator | place
}

func field(actor, shift, bits int) int { return actor >> shift & (1<<bits - 1) }

// ClassIndex returns the index of an actor's class.
func (p *Program) ClassIndex(actor int) int {
	if IsMade(actor) {
		return field(actor, classShift, indexBits)
	}
	return p.Instances[actor].Class
}

// ClassOf returns the class of an actor.
func (p *Program) ClassOf(actor int) *Class { return p.Classes[p.ClassIndex(actor)] }

// IsOf reports whether a reference names an actor of one of the classes.
func (p *Program) IsOf(reference Value, classes []int) bool {
	return reference != Nobody && slices.Contains(classes, p.ClassIndex(int(reference-1)))
}

// Has reports whether a number from outside can be that of one of the program's actors.
func (p *Program) Has(actor int) bool {
	if !IsMade(actor) {
		return uint(actor) < uint(len(p.Instances))
	}
	creators := len(p.Instances)
	if actor&madeCreator != 0 {
		creators = len(p.Classes)
	}
	return actor < 2*made && p.ClassIndex(actor) < len(p.Classes) && field(actor, creatorShift, indexBits) < creators
}

// Name returns an actor's name. Worker#2@main is the second Worker that main has made.
func (p *Program) Name(actor int) string {
	if !IsMade(actor) {
		return p.Instances[actor].Name
	}
	own, creator := fmt.Sprintf("%s#%d@", p.ClassOf(actor).Name, field(actor, 0, placeBits)+1), field(actor, creatorShift, indexBits)
	if actor&madeCreator == 0 {
		return own + p.Instances[creator].Name
	}
	return fmt.Sprintf("%s%s#%d", own, p.Classes[creator].Name, field(actor, creatorPlaceShift, placeBits)+1)
}
