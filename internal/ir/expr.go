package ir

import "acton/internal/source"

// Expr has no side effects, but Div, Rem, an index and a Builtin can fault. Operands are
// evaluated left to right. Only a Load can have an array type.
type Expr interface{ Type() Type }

// Const is a literal word.
type Const struct {
	Kind  Kind
	Value Value
	// Quantified says that a quantifier of a property put this instance here. The condition
	// as a whole then treats all instances of that class alike, so swapping two of them in a
	// state does not change its value, unless it also names one without this mark.
	Quantified bool
}

// Space says whose variable a Load names.
type Space uint8

// The spaces.
const (
	Local Space = iota // Func.Locals
	State              // Class.Vars of the running actor, or in a property of Load.Instance
)

// Load reads a variable, an element or a row. It also names what an instruction writes.
type Load struct {
	Space      Space
	Instance   int  // in properties only
	Quantified bool // of Instance, as in a Const
	Var        int
	VarType    Type   // of the whole variable
	Indexes    []Expr // each is checked against its size
	Span       source.Span
}

// Self is the running actor.
type Self struct{}

// Sender is the actor that sent the message being handled.
type Sender struct{}

// Unary applies Neg, Not, Complement or Sqrt. The result has X's type.
type Unary struct {
	Op Op
	X  Expr
}

// Binary applies an operator to two operands of one kind, and always evaluates
// both. Arithmetic is on Int, Long, Float or Double; And, Or and Xor on Int, Long or Bool.
// Eq and Ne also take any other kind, and two arrays of one size. On Objects they
// compare the words, which says nothing of two cells that are not Mutable.
type Binary struct {
	Op   Op
	X, Y Expr
	Span source.Span
}

// Cond evaluates Then or Else, which have one kind. && and || lower to it.
type Cond struct{ If, Then, Else Expr }

// Convert changes a word's kind as a Java cast does. Bool converts to 0 or 1,
// and a number to Bool by being other than 0. To Object it boxes, as Boxed says. From
// Object it takes the payload, and the front end must know that the value has that kind.
type Convert struct {
	To Kind
	X  Expr
}

// Is tests whether X refers to an instance of one of the classes. Nobody is of none.
type Is struct {
	X       Expr
	Classes []int
}

// Clock reads a time, as an Int, in a timed model.
type Clock struct {
	Reading Reading
	Span    source.Span
}

// Reading is which time a Clock reads.
type Reading uint8

// The readings. All but Waiting are absolute, so a model that has one keeps absolute time in its states.
const (
	Now      Reading = iota
	Arrival          // of the message being handled
	Deadline         // of that message, or NoDeadline
	Waiting          // from its arrival to the start of the present step
)

// Field reads a scalar variable of the actor that X refers to, in a property. That actor is
// of one of the Classes, which all have the variable at index Var. An Object is copied from
// that actor's heap. Nobody, and an actor that is Absent, give zero.
type Field struct {
	X       Expr
	Classes []int
	Var     int
	Kind    Kind
}

// Lives tests an instance's stage of life, in a property.
type Lives struct {
	Instance   int
	Quantified bool // of Instance, as in a Const
	Life       Life
}

// Op is an operator.
type Op uint8

// The operators. Those from Eq on give a Bool.
const (
	Neg Op = iota
	Not
	Complement
	Sqrt
	Add
	Sub
	Mul
	Div
	Rem
	Pow
	And
	Or
	Xor
	Shl
	Shr
	ShrUnsigned
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
)

// Compares reports whether the operator is a comparison.
func (op Op) Compares() bool { return op >= Eq }

func (e *Const) Type() Type   { return Type{Kind: e.Kind} }
func (e *Load) Type() Type    { return e.VarType.Indexed(len(e.Indexes)) }
func (*Self) Type() Type      { return Type{Kind: Actor} }
func (*Sender) Type() Type    { return Type{Kind: Actor} }
func (e *Unary) Type() Type   { return e.X.Type() }
func (e *Cond) Type() Type    { return e.Then.Type() }
func (e *Convert) Type() Type { return Type{Kind: e.To} }
func (*Is) Type() Type        { return Type{Kind: Bool} }

func (*Clock) Type() Type   { return Type{Kind: Int} }
func (e *Field) Type() Type { return Type{Kind: e.Kind} }
func (*Lives) Type() Type   { return Type{Kind: Bool} }

func (e *Binary) Type() Type {
	if e.Op.Compares() {
		return Type{Kind: Bool}
	}
	return e.X.Type()
}

// Walk visits e and every expression inside it. A nil e has none.
func Walk(e Expr, visit func(Expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, operand := range Operands(e) {
		Walk(operand, visit)
	}
}

// Operands returns the expressions directly inside e.
func Operands(e Expr) []Expr {
	switch e := e.(type) {
	case *Load:
		return e.Indexes
	case *Unary:
		return []Expr{e.X}
	case *Binary:
		return []Expr{e.X, e.Y}
	case *Cond:
		return []Expr{e.If, e.Then, e.Else}
	case *Convert:
		return []Expr{e.X}
	case *Builtin:
		return e.Args
	case *Field:
		return []Expr{e.X}
	case *Is:
		return []Expr{e.X}
	}
	return nil
}
