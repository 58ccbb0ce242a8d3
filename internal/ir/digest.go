package ir

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"reflect"
	"slices"

	"acton/internal/source"
)

// Digest identifies what a program means. Comments, layout and the file's name play no part.
//
// It walks the program by reflection, so a field that is added to this package counts
// unless it is listed in onlyShown. A field that is zero adds nothing, so adding one leaves the
// digests of programs that do not use it as they were.
func Digest(p *Program) string { return hex.EncodeToString(digester{}.sum(reflect.ValueOf(p))) }

// DigestProperties identifies what a list of properties evaluates in a state.
func DigestProperties(properties []Property) string {
	type evaluated struct {
		Kind  PropertyKind
		Atoms []Expr
	}
	list := make([]evaluated, len(properties))
	for i := range properties {
		list[i] = evaluated{properties[i].Kind, properties[i].Atoms()}
	}
	return hex.EncodeToString(digester{}.sum(reflect.ValueOf(&list)))
}

// onlyShown reports whether a field has no say in what steps a program takes. Properties
// hold the values of the constants that they read, and a Primitive's name stands for its code.
func onlyShown(owner reflect.Type, field reflect.StructField) bool {
	switch owner.Name() + "." + field.Name {
	case "Program.File", "Program.Sources", "Program.Language", "Program.Words", "Program.Scope", "Program.Constants",
		"Instr.Text", "Instr.Alternatives":
		return true
	}
	return field.Type == reflect.TypeFor[source.Span]() || field.Type.Kind() == reflect.Func
}

// digester remembers the sum of what each pointer leads to, since functions and expressions are shared.
type digester map[reflect.Value][]byte

func (d digester) sum(pointer reflect.Value) []byte {
	key := reflect.NewAt(pointer.Type().Elem(), pointer.UnsafePointer())
	if d[key] == nil {
		h := sha256.New()
		d.write(h, pointer.Elem())
		d[key] = h.Sum(nil)
	}
	return d[key]
}

func (d digester) write(w io.Writer, v reflect.Value) {
	text := func(s string) { _, _ = io.WriteString(w, s) } // a hash never fails
	switch kind := v.Kind(); {
	case (kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil():
		text("nil")
	case kind == reflect.Pointer:
		text("&" + string(d.sum(v)))
	case kind == reflect.Interface:
		d.write(w, v.Elem())
	case kind == reflect.Struct:
		text(v.Type().Name() + "{")
		for field, value := range v.Fields() {
			if !empty(value) && !onlyShown(v.Type(), field) {
				text(field.Name + ":")
				d.write(w, value)
			}
		}
		text("}")
	case kind == reflect.Slice:
		text("[")
		for i := range v.Len() {
			d.write(w, v.Index(i))
		}
		text("]")
	case kind == reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return int(a.Int() - b.Int()) })
		text("[")
		for _, key := range keys {
			d.write(w, key)
			d.write(w, v.MapIndex(key))
		}
		text("]")
	default:
		text(fmt.Sprintf("%#v,", v))
	}
}

func empty(v reflect.Value) bool {
	return v.IsZero() || (v.Kind() == reflect.Slice || v.Kind() == reflect.Map) && v.Len() == 0
}
