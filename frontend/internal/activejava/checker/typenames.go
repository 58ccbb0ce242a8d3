package checker

import (
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/limit"
	"acton/internal/source"
)

// findClass looks a simple name up from inside a class: among member types, then the program's types, then the library's.
func (c *checker) findClass(name string, from *types.Class, library bool) *types.Class {
	for ; from != nil; from = from.Outer {
		c.link(from)
		if nested := from.Nested(name); nested != nil {
			return nested
		}
	}
	switch {
	case library:
		return c.Library[name]
	case c.top[name] != nil:
		return c.top[name]
	}
	return c.libraryClass(name)
}

func (c *checker) libraryClass(name string) *types.Class {
	if class := c.Library[name]; class != nil && !class.Modifiers.Has(ast.Private) {
		return class
	}
	return nil
}

func (c *checker) classNames(from *types.Class) []string {
	names := slices.Collect(maps.Keys(c.top))
	for ; from != nil; from = from.Outer {
		names = slices.AppendSeq(names, maps.Keys(from.Classes))
	}
	for name := range c.Library {
		if c.libraryClass(name) != nil {
			names = append(names, name)
		}
	}
	return names
}

// unknown reports a name that means nothing here. A part of Java's own library is refused as that.
func (c *checker) unknown(name *ast.Name, what string, from *types.Class, others []string) {
	if c.log.Full() {
		return
	}
	if isJavaClass(name.Text) {
		c.log.Errorf(name.Span, "ActiveJava's library does not have '%s'", name.Text)
		return
	}
	advice := source.DidYouMean(name.Text, others)
	for _, class := range c.Classes {
		if class.Name == name.Text && class.Outer != nil && visible(class.Modifiers, class, from) {
			advice = "; did you mean '" + class.Outer.Name + "." + class.Name + "'?"
		}
	}
	c.log.Errorf(name.Span, "cannot find %s '%s'%s", what, name.Text, advice)
}

func isJavaClass(name string) bool {
	const known = "Thread Runnable Callable Future Executors ExecutorService Semaphore Lock ReentrantLock AtomicInteger Timer " +
		"Map HashMap TreeMap LinkedHashMap Hashtable Set HashSet TreeSet LinkedHashSet Collection Collections Iterable Iterator " +
		"ListIterator Deque ArrayDeque PriorityQueue Stack Vector Optional Objects Stream Comparable Comparator Cloneable " +
		"Serializable StringBuilder StringBuffer CharSequence Number Byte Short Float Void Class BigInteger BigDecimal " +
		"Scanner File Date Throwable Error Function Supplier"
	return slices.Contains(strings.Fields(known), name) || strings.HasSuffix(name, "Exception")
}

// resolveType gives the type that is written inside a class, which may be nil. It may be void.
func (c *checker) resolveType(written *ast.Type, from *types.Class, library bool) types.Type {
	t, ok := types.Primitive(written.Path[0].Text)
	switch {
	case ok:
	case library && written.Path[0].Text == "E":
		t = primitive(types.Variable)
	default:
		class := c.resolvePath(written, from, library)
		if class == nil {
			return types.Type{}
		}
		t = c.withArgument(class, written, from, library)
	}
	switch {
	case written.Rank > limit.Dimensions:
		c.log.Errorf(written.Span, "this array type has more than the limit of %d dimensions", limit.Dimensions)
		return types.Type{}
	case written.Rank > 0 && t.Kind == types.Void:
		c.log.Errorf(written.Span, "'void' is not allowed here")
		return types.Type{}
	}
	for range written.Rank {
		t = types.ArrayOf(t)
	}
	return t
}

// valueType gives a type that values can have.
func (c *checker) valueType(written *ast.Type, from *types.Class) types.Type {
	t := c.resolveType(written, from, from != nil && from.Library)
	switch {
	case t.Kind == types.Void:
		c.log.Errorf(written.Span, "'void' is not allowed here")
	case written.Diamond && t.Kind != types.Invalid:
		c.log.Errorf(written.Span, "'<>' stands only after 'new', before a constructor's arguments; name the type of the elements")
	default:
		return t
	}
	return types.Type{}
}

func (c *checker) resolvePath(written *ast.Type, from *types.Class, library bool) *types.Class {
	path := written.Path
	class := c.findClass(path[0].Text, from, library)
	if class == nil && len(path) > 2 && isPackage(path[0].Text+"."+path[1].Text) {
		path = path[2:]
		class = c.libraryClass(path[0].Text)
	}
	switch {
	case class != nil:
	case written.Path[0].Text == "java" || written.Path[0].Text == "javax":
		name := written.Span
		name.End = path[len(path)-1].Span.End
		c.log.Errorf(name, "ActiveJava's library does not have '%s'", name.Text())
		return nil
	default:
		c.unknown(path[0], "the type", from, append(c.classNames(from), "boolean", "char", "int", "long", "double", "void"))
		return nil
	}
	for _, name := range path[1:] {
		c.link(class)
		nested := class.Nested(name.Text)
		if nested == nil || nested.Library && nested.Name == "out" {
			c.log.Errorf(name.Span, "cannot find the type '%s' in '%s'%s", name.Text, class.Name, source.DidYouMean(name.Text, slices.Collect(maps.Keys(class.Classes))))
			return nil
		}
		class = nested
	}
	c.checkClassAccess(class, path[len(path)-1], from)
	return class
}

func (c *checker) checkClassAccess(class *types.Class, name *ast.Name, from *types.Class) {
	if class.Outer != nil && !visible(class.Modifiers, class, from) {
		c.log.Errorf(name.Span, "'%s' has private access in '%s'", class.Name, class.Outer.Name)
	}
}

func isPackage(name string) bool { return name == "java.util" || name == "java.lang" }

func (c *checker) withArgument(class *types.Class, written *ast.Type, from *types.Class, library bool) types.Type {
	t := class.Type()
	switch {
	case written.Args == nil && !written.Diamond:
		return t
	case !class.Generic:
		c.log.Errorf(written.Span, "the type '%s' takes no type arguments", class.Name)
		return types.Type{}
	case written.Diamond:
		t.Diamond = true
		return t
	case len(written.Args) > 1:
		c.log.Errorf(written.Span, "the type '%s' takes one type argument", class.Name)
		return types.Type{}
	}
	argument, at := c.resolveType(written.Args[0], from, library), written.Args[0].Span
	switch {
	case argument.Kind == types.Invalid:
	case argument.IsPrimitive():
		c.log.Errorf(at, "a type argument cannot be primitive; write '%s'", c.Boxed(argument))
	case argument.Kind == types.Void || argument.Diamond:
		c.log.Errorf(at, "'%s' is not allowed here", at.Text())
	default:
		c.arguments = append(c.arguments, typeArgument{argument, at})
		t.Elem = &argument
		return t
	}
	return types.Type{}
}
