package modelverse

import (
	"fmt"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
	"acton/internal/source"
)

// body checks one function and writes its code.
type body struct {
	*compiler
	code   *lower.Builder
	name   string
	result library.Type

	blocks []map[string]*binding
	loops  []loop
	// gained lists the variables that the open blocks were the first to assign.
	gained []*binding
	// Temporaries last for one statement, so that a function needs few.
	temporaries map[ir.Kind][]*ir.Load
	inUse       map[ir.Kind]int
}

type loop struct{ test, done lower.Label }

func (c *compiler) function(d *declaration, fn *ir.Func) {
	b := &body{
		compiler: c, code: lower.NewBuilder(fn), name: d.name.text, result: d.typ,
		blocks: []map[string]*binding{{}}, temporaries: map[ir.Kind][]*ir.Load{}, inUse: map[ir.Kind]int{},
	}
	for _, param := range d.params {
		b.addLocal(param, "parameter").assigned = true
	}
	b.statements(d.body)
	if d.typ != library.Void {
		text := fmt.Sprintf("the function %s reaches its end without returning %s", b.name, d.typ.Indefinite())
		b.code.Emit(ir.Instr{Code: ir.Fail, Span: d.end, Text: text})
	}
	b.code.Finish()
	b.forget(0)
	if len(fn.Locals) > limit.NestedData {
		c.log.Errorf(d.name.span, "this function has more than the limit of %d variables", limit.NestedData)
	}
	if b.full() && !c.tooLong {
		c.tooLong = true
		c.log.Errorf(d.name.span, "with this function, the program is longer than the limit of %d instructions", limit.Instructions)
	}
	c.instructions += b.code.Size()
}

func (b *body) full() bool { return b.instructions+b.code.Size() > limit.Instructions }

func (b *body) addLocal(d *declaration, what string) *binding {
	local := &binding{name: d.name.text, typ: b.variableType(d, what), first: d.name.span}
	block := b.blocks[len(b.blocks)-1]
	if first := block[local.name]; first != nil {
		b.log.Errorf(d.name.span, "'%s' is already declared in this block, %s", local.name, whereIs(first.first, d.name.span))
		if first.typ != local.typ {
			// Either type may be the one that later lines mean.
			first.typ = library.Invalid
		}
		return first
	}
	// Nothing can call main, so the variables of its own block can be the actor's, and outlive it.
	if b.name == mainName && len(b.blocks) == 1 {
		local.place = b.stateVariable(d.name)
	} else {
		local.place = b.code.Local(local.name, objectType(), d.name.span)
	}
	block[local.name] = local
	return local
}

// begin starts the code of a statement or a condition.
func (b *body) begin(at source.Span) {
	b.code.Statement(at)
	clear(b.inUse)
}

func (b *body) temporary(kind ir.Kind) *ir.Load {
	if b.inUse[kind] == len(b.temporaries[kind]) {
		b.temporaries[kind] = append(b.temporaries[kind], b.code.Local("", ir.Type{Kind: kind}, b.code.At))
	}
	b.inUse[kind]++
	return b.temporaries[kind][b.inUse[kind]-1]
}

// block checks statements that may not run, so what they assign is not known to have a value after them.
func (b *body) block(statements []*statement) {
	gained := len(b.gained)
	b.blocks = append(b.blocks, map[string]*binding{})
	b.statements(statements)
	b.blocks = b.blocks[:len(b.blocks)-1]
	b.forget(gained)
}

func (b *body) forget(from int) {
	for _, v := range b.gained[from:] {
		v.assigned = false
	}
	b.gained = b.gained[:from]
}

func (b *body) statements(list []*statement) {
	for _, s := range list {
		if b.log.Full() {
			return
		}
		b.begin(s.span)
		b.statement(s)
	}
}

func (b *body) statement(s *statement) {
	switch s.kind {
	case localStatement:
		b.local(s.local)
	case assignStatement:
		b.assign(s)
	case callStatement:
		b.discard(b.call(s.x, false))
	case returnStatement:
		b.leave(s)
	case whileStatement:
		b.while(s.arms[0])
	case ifStatement:
		b.branch(s.arms)
	case breakStatement, continueStatement:
		switch {
		case len(b.loops) == 0:
			b.log.Errorf(s.span, "%s is outside every loop", excerpt(s.span.Text()))
		case s.kind == breakStatement:
			b.code.Jump(b.loops[len(b.loops)-1].done)
		default:
			b.code.Jump(b.loops[len(b.loops)-1].test)
		}
	}
}

func (b *body) local(d *declaration) {
	if d.defines() {
		b.log.Errorf(d.name.span, "a local cannot have a value where it is declared; assign '%s' on the next line", d.name.text)
	}
	// Outside a loop the line is passed once, and the variable is still as it started.
	if place := b.addLocal(d, "variable").place; len(b.loops) > 0 {
		b.code.Emit(ir.Instr{Code: ir.Clear, Dst: place})
	}
}

func (b *body) assign(s *statement) {
	x, target := b.value(s.x), b.lookUp(s.target)
	switch {
	case target == nil:
	case target.function:
		b.log.Errorf(s.target.span, "'%s' is a function, and only a variable can be assigned", target.name)
	default:
		b.code.Store(target.place, b.fitted(x, target.typ, "the variable "+target.name))
		if !target.assigned {
			target.assigned, b.gained = true, append(b.gained, target)
		}
	}
}

func (b *body) leave(s *statement) {
	var result ir.Expr
	switch {
	case s.x == nil && b.result != library.Void:
		b.log.Errorf(s.span, "'%s' must return %s, as in return x!", b.name, b.result.Indefinite())
	case s.x != nil && b.result == library.Void:
		b.log.Errorf(s.span, "'%s' is Void, so it returns no value; write return!", b.name)
	case s.x != nil:
		result = b.fitted(b.value(s.x), b.result, "the result of "+b.name)
	}
	if b.name == mainName && result != nil {
		b.discard(operand{code: result})
		result = nil
	}
	b.code.Emit(ir.Instr{Code: ir.Return, X: result})
}

// discard evaluates what is left of an expression, for its faults.
func (b *body) discard(x operand) {
	if !isSettled(x.code) {
		b.save(x)
	}
}

func (b *body) condition(e *expression, what string) ir.Expr {
	b.begin(e.span)
	return b.truth(b.value(e), what)
}

func (b *body) while(a arm) {
	l := loop{b.code.Label(), b.code.Label()}
	b.code.Mark(l.test)
	b.code.Unless(b.condition(a.condition, "a condition"), l.done)
	b.loops = append(b.loops, l)
	b.block(a.body)
	b.loops = b.loops[:len(b.loops)-1]
	b.code.Statement(a.condition.span)
	b.code.Jump(l.test)
	b.code.Mark(l.done)
}

func (b *body) branch(arms []arm) {
	done := b.code.Label()
	for i, a := range arms {
		next := b.code.Label()
		if a.condition != nil {
			b.code.Unless(b.condition(a.condition, "a condition"), next)
		}
		if b.block(a.body); i < len(arms)-1 {
			b.code.Jump(done)
		}
		b.code.Mark(next)
	}
	b.code.Mark(done)
}
