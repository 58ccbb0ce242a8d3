// Package typed is a checked ActiveJava program.
//
// Every name is resolved, every overload is chosen and every conversion is a node, so
// code generation needs none of Java's static rules. Moves have no node: a linear value
// moves wherever it is stored, passed or returned, and the checker has refused the rest.
package typed

import (
	"acton/frontend/internal/activejava/types"
	"acton/internal/ir"
	"acton/internal/source"
)

// Program is the result of checking.
type Program struct {
	types.Universe
	File   *source.File
	Bodies map[*types.Method]*Body
	// Constants has the value of each field that is a constant.
	Constants map[*types.Field]*Const
	// Mentions has, for a class of the library, the first place where the program makes or extends it.
	Mentions map[*types.Class]source.Span
}

// Body is the code of a method. That of a constructor holds the initialisers of the fields too.
type Body struct {
	Params    []*Var
	Condition Expr // of a react-when
	Stmts     []Stmt
	End       source.Span // the closing brace
	Strands   int         // how many strands its forks start
}

// Var is a parameter or a local.
type Var struct {
	Name     string
	Span     source.Span
	Type     types.Type
	Captured bool // another strand than the one that declares it names it
}

// Stmt is a statement.
type Stmt interface{ Where() source.Span }

// Statement is what all statements have.
type Statement struct{ Span source.Span }

// Where returns the place of the statement.
func (s Statement) Where() source.Span { return s.Span }

// The statements.
type (
	// Evaluate runs an expression for its effect.
	Evaluate struct {
		Statement
		X Expr
	}
	// If runs one of two lists.
	If struct {
		Statement
		Condition  Expr
		Then, Else []Stmt
	}
	// Loop is a while, a do or a counting for.
	Loop struct {
		Statement
		Condition    Expr
		TestsLast    bool
		Body, Update []Stmt
	}
	// Foreach gives Item each element in turn, and runs Body, which starts by storing that.
	Foreach struct {
		Statement
		In   Expr
		Item *Hole
		Body []Stmt
	}
	// Switch gives Subject the value of X, and enters at the first case whose test holds.
	Switch struct {
		Statement
		X       Expr
		Subject *Hole
		Cases   []Case
	}
	// Jump is a break or a continue.
	Jump struct {
		Statement
		Continues bool
	}
	// Return may lack its X.
	Return struct {
		Statement
		X Expr
	}
	// Assert may lack its Detail.
	Assert struct {
		Statement
		Condition, Detail Expr
	}
	// Fork sends requests. Once all replies are in, each Hole has its own, and Then runs.
	Fork struct {
		Statement
		Requests []*Send
		Replies  []*Hole
		Then     []Stmt
		Strand   int // from 1 if Then is a strand of its own, else 0
	}
)

// Case is a label and what follows it. The default has no Test.
type Case struct {
	Test  Expr
	Stmts []Stmt
}

// Expr is an expression.
type Expr interface{ Info() Value }

// Value is what all expressions have. By itself it stands for one with an error.
type Value struct {
	Type types.Type
	Span source.Span
}

// Info returns the type and the place.
func (v Value) Info() Value { return v }

// The expressions.
type (
	// Const is a primitive value, a String, or null.
	Const struct {
		Value
		Word     ir.Value
		Text     []uint16
		IsString bool
	}
	// Hole stands for a value that the construct around it supplies.
	Hole struct{ Value }
	// This is the running actor, or the receiver of a passive method.
	This struct{ Value }
	// Singleton is the one instance of its type.
	Singleton struct{ Value }
	// Local names a variable.
	Local struct {
		Value
		Var   *Var
		Final bool
	}
	// Field is a field of X. If X is an actor other than This, the field is final.
	Field struct {
		Value
		X     Expr
		Field *types.Field
	}
	// Element is X[Index].
	Element struct {
		Value
		X, Index Expr
	}
	// Length is the length of the array X.
	Length struct {
		Value
		X Expr
	}
	// Unary applies an operator to a primitive value.
	Unary struct {
		Value
		Op ir.Op
		X  Expr
	}
	// Binary applies an operator to operands of one type. References take only Eq and Ne.
	Binary struct {
		Value
		Op   ir.Op
		X, Y Expr
	}
	// Concat joins two values, each of which is first turned into a String.
	Concat struct {
		Value
		X, Y Expr
	}
	// Cond is ?: , && or ||.
	Cond struct {
		Value
		If, Then, Else Expr
		// Joined says that its type is only one supertype of both arms, each of which is a Convert to that.
		Joined bool
	}
	// Convert is one conversion: between numbers, boxing, unboxing, or between references.
	Convert struct {
		Value
		X       Expr
		Checked bool // the run-time class of X may not fit
		Erasure bool // it only restores the type argument of a list
	}
	// InstanceOf tests the run-time class of X.
	InstanceOf struct {
		Value
		X  Expr
		Of types.Type
	}
	// Assign stores X in a Local, Field or Element. If there is an Old, X uses the former value through it.
	Assign struct {
		Value
		Target, X Expr
		Old       *Hole
		Postfix   bool
	}
	// After evaluates First for its effect, and then X.
	After struct {
		Value
		First, X Expr
	}
	// Call runs a method, a reactor or, on This, a constructor. A static method has no Receiver.
	Call struct {
		Value
		Receiver Expr
		Method   *types.Method
		Args     []Expr
		Exact    bool // overriding does not apply
	}
	// New makes an object or an actor.
	New struct {
		Value
		Constructor *types.Method
		Args        []Expr
	}
	// NewArray makes an array from its Sizes, or without those from its Items.
	NewArray struct {
		Value
		Sizes, Items []Expr
	}
	// Send is a send or a request. Without a Reactor, the run-time classes choose one.
	Send struct {
		Value
		To, Message Expr
		Reactor     *types.Method
	}
)
