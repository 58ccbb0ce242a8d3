// Package parse reads the text of a Theatr program into a syntax tree.
//
// The shared scanner finds the tokens. They are all read ahead, because Theatr needs to look
// past a pair of parentheses to tell a send from a call, a lambda from a tuple, and a
// declaration from an expression. A syntax error spoils only the top-level declaration that
// holds it, so the others can still be checked.
package parse

import "acton/internal/source"

// File is a whole program.
type File struct {
	Globals []*Declare
	Structs []*Struct
	Funcs   []*Func
	Classes []*Class
	// Qualifies says that some send names a class, as in C.m() | a.
	Qualifies bool
	// Damaged says that a top-level declaration may be missing.
	Damaged bool
}

// Node is what every part of the tree has.
type Node struct {
	Span source.Span
	// Effects says that it may assign, call, choose or make an actor.
	Effects bool
}

// Base returns the node itself.
func (n *Node) Base() *Node { return n }

// Expr is an expression.
type Expr interface{ Base() *Node }

// Stmt is a statement. An expression is one too.
type Stmt interface{ Base() *Node }

// Type is a type as it is written. Word is its keyword in the first spelling, the name of a
// struct, "(" for a tuple, or "func", whose last argument is the result.
type Type struct {
	Node
	Word string
	Args []*Type
}

// Var is a parameter or a field. Only in a lambda can Type be nil.
type Var struct {
	Name *Name
	Type *Type
}

// Struct declares a struct.
type Struct struct {
	Name   *Name
	Fields []Var
}

// Func is a function or a handler, or the drop or after block of a class.
type Func struct {
	Node
	Name    *Name
	Params  []Var
	Result  *Type // nil if it is not written
	Body    []Stmt
	Returns bool // the body has a return statement of its own
	Broken  bool // the body has a syntax error
}

// Class declares a class of actors. The body of its Func is the start-up.
type Class struct {
	Func
	Handlers    []*Func
	Drop, After *Func
	Wait        Expr // the N of "after N", or nil
}

// The statements.
type (
	// Declare declares a variable. Value may be nil.
	Declare struct {
		Node
		Var
		Value Expr
	}
	// Unpack assigns the items of a tuple to several variables.
	Unpack struct {
		Node
		Names []*Name
		Value Expr
	}
	// Update is Place Op= Value. For ++ and --, Value is nil.
	Update struct {
		Node
		Op           string
		Place, Value Expr
	}
	// Block is statements in braces.
	Block struct {
		Node
		Body []Stmt
	}
	// Command is return, break, continue, timeout or print. Value may be nil.
	Command struct {
		Node
		Word  string
		Value Expr
	}
	// Send queues a message. Class may be nil, and Bare says that no parentheses follow the name.
	Send struct {
		Node
		Class, Name *Name
		Args        []Expr
		Bare        bool
		To          Expr
	}
	// If is an if statement.
	If struct {
		Node
		Test       Expr
		Then, Else []Stmt
	}
	// Loop is a while or a for loop. Test may be nil.
	Loop struct {
		Node
		Init, Step, Body []Stmt
		Test             Expr
	}
	// Match is a match statement.
	Match struct {
		Node
		Subject Expr
		Cases   []Case
	}
)

// Case is an arm of a match. It has a Binding, a Value, or for "_" neither.
type Case struct {
	Binding *Var
	Value   Expr
	Body    []Stmt
}

// The expressions.
type (
	// Name is a name, or one of the words sender and none.
	Name struct {
		Node
		Text string
	}
	// Literal is a constant. Type is int, float, bool, char or string, or empty after an error.
	Literal struct {
		Node
		Type  string
		Value int64 // as a word of the intermediate form
		Text  string
	}
	// Unary is a prefix operator, or a cast, whose Op is the type.
	Unary struct {
		Node
		Op string
		X  Expr
	}
	// Binary is an infix operator. The "|" of [x|xs] and "=" are among them.
	Binary struct {
		Node
		Op   string
		At   source.Span // of the operator
		X, Y Expr
	}
	// Call calls a function, or its own class.
	Call struct {
		Node
		Func Expr
		Args []Expr
	}
	// Member is a field, or if Called a method.
	Member struct {
		Node
		X      Expr
		Name   *Name
		Called bool
		Args   []Expr
	}
	// Index is X[At].
	Index struct {
		Node
		X, At Expr
	}
	// New makes an actor, a struct or an empty container.
	New struct {
		Node
		Type *Type
		Args []Expr
	}
	// Items is a container or a tuple that is written out. Word is its kind, or empty for a bare [..].
	Items struct {
		Node
		Word  string
		Items []Expr
		// Semicolons are the indexes of the items that follow one.
		Semicolons []int
		Made       bool // it starts with new
	}
	// Lambda is a function without a name.
	Lambda struct {
		Node
		Params []Var
		Body   Expr
	}
	// Choice is ?(a, b).
	Choice struct {
		Node
		Alternatives []Expr
	}
)
