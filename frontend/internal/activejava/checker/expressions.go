package checker

import (
	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// value checks an expression that must have a value.
func (c *context) value(e ast.Expr) typed.Expr {
	x := c.expr(e)
	if typeOf(x).Kind == types.Void {
		return c.fail(e, "this returns nothing, so it cannot be used as a value")
	}
	return x
}

func (c *context) values(list []ast.Expr) []typed.Expr {
	checked := make([]typed.Expr, len(list))
	for i, e := range list {
		checked[i] = c.value(e)
	}
	return checked
}

func (c *context) condition(e ast.Expr) typed.Expr {
	return c.assigned(c.value(e), primitive(types.Boolean))
}

func (c *context) index(e ast.Expr) typed.Expr { return c.assigned(c.value(e), primitive(types.Int)) }

func (c *context) expr(e ast.Expr) typed.Expr {
	switch e := e.(type) {
	case *ast.Literal:
		return c.literal(e)
	case *ast.Name, *ast.Select, *ast.This:
		return c.asValue(c.meaning(e), e)
	case *ast.Paren:
		return c.value(e.X)
	case *ast.Index:
		return c.element(e)
	case *ast.Apply:
		return c.apply(e)
	case *ast.New:
		return c.creation(e)
	case *ast.NewArray:
		return c.newArray(e)
	case *ast.Unary:
		return c.unary(e)
	case *ast.Step:
		return c.step(e)
	case *ast.Binary:
		if e.Level == syntax.Assignment {
			return c.assignment(e)
		}
		return c.binary(e, c.value(e.X), c.value(e.Y))
	case *ast.Conditional:
		return c.conditional(e)
	case *ast.Cast:
		if request := c.castAsRequest(e); request != nil {
			return c.apply(request)
		}
		return c.cast(c.value(e.X), c.valueType(e.To, c.class), e)
	}
	return c.instanceOf(e.(*ast.InstanceOf))
}

func (c *context) literal(e *ast.Literal) typed.Expr {
	switch e.Kind {
	case ir.String:
		return c.text(e.Text, e)
	case ir.Object:
		return &typed.Const{Value: value(primitive(types.Null), e)}
	}
	k := types.Boolean
	for primitive(k).Word() != e.Kind {
		k++
	}
	return &typed.Const{Value: value(primitive(k), e), Word: e.Value}
}

func (c *context) text(text []uint16, at ast.Expr) typed.Expr {
	if len(text) > maxText {
		return c.fail(at, "this constant string is longer than the limit of %d characters", maxText)
	}
	return &typed.Const{Value: value(c.Named("String"), at), Text: text, IsString: true}
}

// castAsRequest reads (a)(m) as a request where a is a variable, although it parses as a cast.
func (c *context) castAsRequest(e *ast.Cast) *ast.Apply {
	message, ok := e.X.(*ast.Paren)
	name := e.To.Path[0]
	if !ok || e.To.Rank > 0 || e.To.Args != nil || c.locals[name.Text] == nil && c.class.Field(name.Text) == nil ||
		c.findClass(name.Text, c.class, false) != nil {
		return nil
	}
	var to ast.Expr = name
	for _, member := range e.To.Path[1:] {
		to = &ast.Select{Node: e.To.Node, X: to, Name: member}
	}
	return &ast.Apply{Node: e.Node, X: &ast.Paren{Node: e.To.Node, X: to}, Args: []ast.Expr{message.X}}
}

func (c *context) element(e *ast.Index) typed.Expr {
	x, index := c.value(e.X), c.index(e.At)
	switch t := typeOf(x); {
	case t.Kind == types.Array:
		return &typed.Element{Value: value(*t.Elem, e), X: x, Index: index}
	case t.Kind == types.Invalid:
		return x
	case t.Is("String"):
		return c.fail(e, "an array is required, but this is a String; write 'charAt(i)'")
	default:
		return c.fail(e, "an array is required, but this is of type %s", t)
	}
}

func (c *context) newArray(e *ast.NewArray) typed.Expr {
	t := c.valueType(e.Type, c.class)
	if e.Items != nil {
		return c.items(e.Items, t)
	}
	array := &typed.NewArray{Value: value(t, e)}
	for _, size := range e.Sizes {
		array.Sizes = append(array.Sizes, c.index(size))
	}
	return c.reifiable(array, e)
}

func (c *context) reifiable(array *typed.NewArray, at ast.Expr) typed.Expr {
	if !array.Type.Same(array.Type.Erased()) {
		return c.fail(at, "generic array creation; make a %s instead", array.Type.Erased())
	}
	return array
}

func (c *context) items(e *ast.Items, t types.Type) typed.Expr {
	var element types.Type
	if t.Kind == types.Array {
		element = *t.Elem
	} else if t.Kind != types.Invalid {
		return c.fail(e, "an array initialiser cannot give a value of type %s", t)
	}
	array := &typed.NewArray{Value: value(t, e)}
	for _, item := range e.List {
		if row, ok := item.(*ast.Items); ok {
			array.Items = append(array.Items, c.items(row, element))
		} else {
			array.Items = append(array.Items, c.moved(c.assigned(c.value(item), element)))
		}
	}
	return c.reifiable(array, e)
}

func (c *context) instanceOf(e *ast.InstanceOf) typed.Expr {
	x, of := c.value(e.X), c.valueType(e.Type, c.class)
	switch t := typeOf(x); {
	case t.Kind == types.Invalid || of.Kind == types.Invalid:
		return invalid(e)
	case !t.IsReference() || !of.IsReference():
		return c.fail(e, "'instanceof' takes a reference and a class or an array type, not %s and %s", t, of)
	case !types.Overlap(t, of):
		return c.fail(e, "incompatible types: %s can never be an instance of %s", t, of)
	case !of.Same(of.Erased()) && (t.Elem == nil || !types.Subtype(of, t) && !types.Subtype(t, of)):
		return c.fail(e.Type, "type arguments are not known at run time; write 'instanceof %s'", of.Erased())
	}
	return &typed.InstanceOf{Value: value(primitive(types.Boolean), e), X: x, Of: of.Erased()}
}

func (c *context) conditional(e *ast.Conditional) typed.Expr {
	test, x, y := c.condition(e.If), c.value(e.Then), c.value(e.Else)
	if isInvalid(test, x, y) {
		return invalid(e)
	}
	t, a, b := typeOf(x), typeOf(x).Unboxed(), typeOf(y).Unboxed()
	switch {
	case t.Same(typeOf(y)) && !t.Diamond && len(argument(x)) == 1:
	case a.IsPrimitive() && a.Same(b), a.Kind == types.Char && fitsChar(y):
		t = a
	case b.Kind == types.Char && fitsChar(x):
		t = b
	case a.IsNumber() && b.IsNumber():
		t = types.Promoted(a, b)
	default:
		return c.joined(e, test, c.converted(x, c.Boxed(t)), c.converted(y, c.Boxed(typeOf(y))))
	}
	x, y = c.converted(x, t), c.converted(y, t)
	if !isConstant(test) || !isConstant(x) || !isConstant(y) {
		return &typed.Cond{Value: value(t, e), If: test, Then: x, Else: y}
	}
	if test.(*typed.Const).Word == 0 {
		x = y
	}
	return moveTo(x.(*typed.Const), e)
}

func (c *context) joined(e *ast.Conditional, test, x, y typed.Expr) typed.Expr {
	at := value(c.Join(typeOf(x), typeOf(y)), e)
	for _, arm := range []typed.Expr{x, y} {
		if typeOf(arm).IsLinear() && !at.Type.IsLinear() {
			return c.assigned(arm, at.Type)
		}
	}
	return &typed.Cond{Value: at, If: test, Then: &typed.Convert{Value: at, X: x}, Else: &typed.Convert{Value: at, X: y}, Joined: true}
}
