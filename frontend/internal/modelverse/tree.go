package modelverse

import (
	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
	"acton/internal/source"
)

// tree is a whole program, with its includes and its linked files.
type tree struct {
	declarations []*declaration
	primitives   bool            // primitives.alh is included
	mentioned    map[string]bool // the names that are used other than by calling them
}

// declaration is a global, a function, a parameter or a local. It defines its name if it has
// a value, an import or a body.
type declaration struct {
	name     token
	typ      library.Type // of a function's result
	function bool
	params   []*declaration
	value    *expression
	imported *importPath
	body     []*statement
	end      source.Span // of the body
}

func (d *declaration) defines() bool { return d.value != nil || d.imported != nil || d.body != nil }

// importPath is '?' and what follows it, which may be nothing.
type importPath struct {
	path string
	span source.Span
}

type statementKind uint8

const (
	emptyStatement statementKind = iota // what is left of an include without lines
	localStatement
	assignStatement
	callStatement
	returnStatement
	whileStatement
	ifStatement
	breakStatement
	continueStatement
)

type statement struct {
	kind   statementKind
	span   source.Span
	local  *declaration
	target token       // of an assignment
	x      *expression // nil for a return without a value
	arms   []arm       // a while has one
}

// arm is a block and its condition, which is nil after an else.
type arm struct {
	condition *expression
	body      []*statement
}

type expressionKind uint8

const (
	constantExpression expressionKind = iota
	nameExpression
	callExpression
	operatorExpression
	indexExpression
	choiceExpression
)

type expression struct {
	kind     expressionKind
	span     source.Span
	token    token // the constant, the name, the callee or the operator
	op       ir.Op
	operands []*expression
	// effects says that it holds a call or a choice, so evaluating it may take instructions of its own.
	effects bool
}
