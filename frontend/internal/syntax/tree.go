// Package syntax holds the scanner, the syntax tree and the parts of a parser
// that the languages share.
//
// A Dialect tells the scanner and the expression parser which words and
// operators exist. A language adds only its declarations and statements, as
// plain functions over a Parser. A syntax error unwinds to the nearest Try, which
// skips to a safe token; a line gets at most one, so that recovery adds no noise.
package syntax

import (
	"acton/internal/ir"
	"acton/internal/source"
)

// Node is the part of the text that a piece of the tree covers.
type Node struct{ Span source.Span }

// Where returns the node's span.
func (n Node) Where() source.Span { return n.Span }

// Model is a whole source file.
type Model struct {
	File      *source.File
	Strict    bool // extensions are errors
	Enums     []*Enum
	Constants []*Var
	Classes   []*Class
	Instances []*Instance
	Unread    map[string]bool // the classes that are wrongly declared after main
	Made      []*New          // all that occur in the bodies
}

// Enum declares a type by its values.
type Enum struct {
	Name   *Name
	Values []*Name
}

// Priority is the annotation of a handler or an instance in a timed model.
type Priority struct {
	Node
	Value  Expr
	Global bool
}

// Class declares an actor type or an interface.
type Class struct {
	Name       *Name
	Parent     *Name
	Interfaces []*Name
	Abstract   bool
	Interface  bool
	Capacity   Expr // nil for an interface
	Vars       []*Var
	Funcs      []*Func
}

// Var declares a constant, a state variable, a parameter or a local.
type Var struct {
	Name  *Name
	Type  Type
	Value Expr // may be nil
	Known bool // bound in main
}

// Type is a type as it is written.
type Type struct {
	Name    *Name
	Element *Name // of a list
	Sizes   []Expr
}

// Role says how a Func comes to run.
type Role uint8

// The roles.
const (
	Handler Role = iota
	Constructor
	Method
)

// Func declares a handler, a constructor or a method.
type Func struct {
	Name     *Name
	Role     Role
	Starts   bool // a handler whose message is queued at the start, if there is no constructor
	NoSender bool
	Result   *Type // nil for none
	Params   []*Var
	Body     *Block    // nil if abstract
	Priority *Priority // may be nil
}

// Instance declares one actor, or an array of them.
type Instance struct {
	Name, Class    *Name
	Count          Expr // nil for a single actor
	Bindings, Args []Expr
	Priority       *Priority // may be nil
}

// PropertyFile is a whole property file.
type PropertyFile struct {
	Definitions []Entry
	Properties  []Entry
}

// Entry is a property, or a definition if it has no Kind.
type Entry struct {
	Name   *Name
	Kind   ir.PropertyKind
	Params []*Var // of a definition
	Value  Expr
}

// Stmt is a statement.
type Stmt interface{ Where() source.Span }

// The statements.
type (
	// Block is a scope.
	Block struct {
		Node
		Stmts []Stmt
	}
	// Declare adds locals to the current scope.
	Declare struct {
		Node
		Vars []*Var
	}
	// Evaluate runs an expression for its effect. Sends are calls.
	Evaluate struct {
		Node
		X Expr
	}
	// If runs the first arm whose condition holds.
	If struct {
		Node
		Arms []Arm
	}
	// Loop is a for or a while. Its Condition may be nil.
	Loop struct {
		Node
		Init, Update []Stmt
		Condition    Expr
		Body         Stmt
	}
	// Foreach visits the items of an array.
	Foreach struct {
		Node
		Item  *Name
		Array Expr
		Body  *Block
	}
	// Switch enters at the arm whose value matches, and falls through.
	Switch struct {
		Node
		X    Expr
		Arms []Arm
	}
	// Break leaves a loop or a switch.
	Break struct{ Node }
	// Continue starts a loop's next pass.
	Continue struct{ Node }
	// Return leaves a function with X, which may be nil.
	Return struct {
		Node
		X Expr
	}
	// Print writes a line.
	Print struct {
		Node
		X Expr
	}
)

// Arm is a branch of an If or a Switch. An else or a default has no Test.
type Arm struct {
	Test Expr
	Body *Block
}

// Bound is a variable of a Quantifier. It has a Range only if it is an int.
type Bound struct {
	Type, Name *Name
	Range      *Range
}

// Expr is an expression.
type Expr interface{ Where() source.Span }

// The expressions.
type (
	// Bad stands for something that has already been reported.
	Bad struct{ Node }
	// Literal is a constant. A String has Text, and an Actor is null.
	Literal struct {
		Node
		Kind  ir.Kind
		Value ir.Value
		Text  string
	}
	// Name is an identifier.
	Name struct {
		Node
		Text string
	}
	// InstanceName is a name that only an instance can answer to.
	InstanceName struct{ *Name }
	// Self is the running actor.
	Self struct{ Node }
	// Sender is the actor whose message is being handled.
	Sender struct{ Node }
	// Super is the running actor, seen as its parent class.
	Super struct{ Node }
	// Unary is a prefix operator. ir.Add stands for a plus sign.
	Unary struct {
		Node
		Op   ir.Op
		Text string
		X    Expr
	}
	// Binary is an infix operator, assignments included.
	Binary struct {
		Node
		Operator
		Text string
		X, Y Expr
	}
	// Step is ++ or --.
	Step struct {
		Node
		Op      ir.Op
		Text    string
		Postfix bool
		X       Expr
	}
	// Conditional is ?: .
	Conditional struct {
		Node
		If, Then, Else Expr
	}
	// Choice is ?(...).
	Choice struct {
		Node
		Alternatives []Expr
	}
	// Index is X[At].
	Index struct {
		Node
		X, At Expr
	}
	// Member is X.Name.
	Member struct {
		Node
		X    Expr
		Name *Name
	}
	// Call is a send or a call. Its Target may be nil.
	Call struct {
		Node
		Target Expr
		Name   *Name
		Args   []Expr
		// After and Deadline may follow a send in a timed model.
		After, Deadline Expr
	}
	// Cast is (To) X.
	Cast struct {
		Node
		To *Name
		X  Expr
		// Followed says that an infix operator comes next. If an expression starts with the
		// cast and holds all such operators, that is Whole.
		Followed bool
		Whole    Expr
	}
	// New makes an actor.
	New struct {
		Node
		Class          *Name
		Bindings, Args []Expr
	}
	// Range is From..To, as an alternative of a choice or in a Quantifier.
	Range struct {
		Node
		From, To Expr
	}
	// Quantifier is forall, exists, count or sum, as its Word says.
	Quantifier struct {
		Node
		Word  string
		Bound []Bound
		Body  Expr
	}
	// InstanceOf tests the class of an actor.
	InstanceOf struct {
		Node
		X     Expr
		Class *Name
	}
	// Array is {...}.
	Array struct {
		Node
		Items []Expr
	}
	// Read takes characters from the input.
	Read struct {
		Node
		Count Expr
	}
)
