// Package ast is the syntax tree of ActiveJava.
//
// It holds what was written, with no name resolved. The parser refuses all Java outside
// the subset, so there is no node for any of that.
package ast

import (
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

type (
	// Node is the part of the text that a piece of the tree covers.
	Node = syntax.Node
	// Name is an identifier.
	Name = syntax.Name
)

// Modifiers is a set of modifiers.
type Modifiers uint8

// The modifiers, in the order of ModifierWords.
const (
	Public Modifiers = 1 << iota
	Protected
	Private
	Static
	Final
	Abstract
	Linear
	Native // only in the library

	Access = Public | Protected | Private
)

// ModifierWords returns how each modifier is written, from the lowest bit up.
func ModifierWords() []string {
	return []string{"public", "protected", "private", "static", "final", "abstract", "linear", "native"}
}

// Has reports whether the set holds any of the others.
func (m Modifiers) Has(others Modifiers) bool { return m&others != 0 }

// Type is a type as it is written.
type Type struct {
	Node
	Path    []*Name // a primitive type, or void, is one name
	Args    []*Type
	Diamond bool
	Rank    int
}

// Class declares a type. A message is parsed into the class that it stands for.
type Class struct {
	Name                        *Name
	Modifiers                   Modifiers
	Active, Interface, IsSingle bool
	Extends, Implements         []*Type
	Returns                     *Type
	Fields                      []*Var
	Methods                     []*Method
	Classes                     []*Class
}

// Var declares a field, an event, a parameter or a local.
type Var struct {
	Name      *Name
	Modifiers Modifiers
	Type      *Type // of an event, that of its subscribers
	Value     Expr  // may be nil
	Moves     bool  // the value follows <--
	Event     bool
}

// Role says how a Method comes to run.
type Role uint8

// The roles.
const (
	Ordinary Role = iota
	Constructor
	Reactor
	When
)

// Method declares anything that has a body.
type Method struct {
	Name      *Name
	Role      Role
	Modifiers Modifiers
	Result    *Type // only of an Ordinary one
	Params    []*Var
	Condition Expr   // of a When
	Body      *Block // nil if there is none
	Damaged   bool   // the body has a syntax error, so it is not checked
}

// Stmt is a statement.
type Stmt interface{ Where() source.Span }

// The statements.
type (
	// Block is a scope. An empty statement is an empty Block.
	Block struct {
		Node
		Stmts []Stmt
	}
	// Declare adds locals to the current scope.
	Declare struct {
		Node
		Vars []*Var
	}
	// Evaluate runs an expression for its effect.
	Evaluate struct {
		Node
		X Expr
	}
	// Arrow is X <-- Y, which is a send or a move.
	Arrow struct {
		Node
		X, Y Expr
	}
	// Store sets the field X of a message to the parameter Y, which it moves if that is linear.
	Store struct {
		Node
		X, Y Expr
	}
	// If may lack its Else.
	If struct {
		Node
		Condition  Expr
		Then, Else Stmt
	}
	// Loop is a while, a do or a counting for. Its Node is the keyword.
	Loop struct {
		Node
		Init, Update []Stmt
		Condition    Expr // may be nil
		TestsLast    bool
		Body         Stmt
	}
	// Foreach visits an array or a list. Its Node is the keyword.
	Foreach struct {
		Node
		Item *Var
		In   Expr
		Body Stmt
	}
	// Switch enters at the matching case, and falls through.
	Switch struct {
		Node
		X     Expr
		Cases []Case
	}
	// Jump is a break or a continue.
	Jump struct {
		Node
		Continues bool
	}
	// Return may lack its X.
	Return struct {
		Node
		X Expr
	}
	// Assert may lack its Detail.
	Assert struct {
		Node
		Condition, Detail Expr
	}
	// Fork sends requests together. Its Node is the keyword, and its Body may be nil.
	Fork struct {
		Node
		Items []Item
		Body  *Block
	}
)

// Case is one label of a Switch, and what follows it. The default has no Value.
type Case struct {
	Node
	Value Expr
	Stmts []Stmt
}

// Item is one request of a Fork. Its reply goes to a new Var, to a Target, or nowhere.
type Item struct {
	Var     *Var
	Target  Expr
	Request Expr
}

// Expr is an expression. A *Name is one too.
type Expr interface{ Where() source.Span }

// The expressions.
type (
	// Literal is a constant. One of kind String has Text, and one of kind Object is null.
	Literal struct {
		Node
		Kind  ir.Kind
		Value ir.Value
		Text  []uint16
	}
	// This is the word this, or super.
	This struct {
		Node
		Super bool
	}
	// Paren is (X).
	Paren struct {
		Node
		X Expr
	}
	// Select is X.Name.
	Select struct {
		Node
		X    Expr
		Name *Name
	}
	// Index is X[At].
	Index struct {
		Node
		X, At Expr
	}
	// Apply is X(Args): a call or a request.
	Apply struct {
		Node
		X    Expr
		Args []Expr
	}
	// New makes an object or an actor.
	New struct {
		Node
		Type *Type
		Args []Expr
	}
	// NewArray makes an array of type Type, from Sizes or from Items.
	NewArray struct {
		Node
		Type  *Type
		Sizes []Expr
		Items *Items
	}
	// Items is an array initialiser.
	Items struct {
		Node
		List []Expr
	}
	// Unary is a prefix operator. ir.Add stands for a plus sign.
	Unary struct {
		Node
		Op   ir.Op
		Text string
		X    Expr
	}
	// Step is ++ or --.
	Step struct {
		Node
		Op      ir.Op
		Text    string
		Postfix bool
		X       Expr
	}
	// Binary is an infix operator, assignments included.
	Binary struct {
		Node
		syntax.Operator
		Text string
		X, Y Expr
	}
	// Conditional is ?: .
	Conditional struct {
		Node
		If, Then, Else Expr
	}
	// Cast is (To) X.
	Cast struct {
		Node
		To *Type
		X  Expr
	}
	// InstanceOf is X instanceof Type.
	InstanceOf struct {
		Node
		X    Expr
		Type *Type
	}
)

// Unparen returns e without the parentheses around it.
func Unparen(e Expr) Expr {
	for {
		p, ok := e.(*Paren)
		if !ok {
			return e
		}
		e = p.X
	}
}
