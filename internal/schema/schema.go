// Package schema stores Go values in a binary form that names its own fields.
//
// It exists for files that must outlive the code that wrote them. Every stored struct
// field has a tag such as `schema:"name"`, so renaming a Go field changes nothing. The data
// opens with the list of all fields and their types. A reader compares that list with its
// own, and a field that is missing, unknown or of another type is an error, never a zero.
//
// After the list come the values in its order. Integers are varints, except that a list of
// uint64 is stored as little-endian words. Strings and lists start with their length. There
// are no maps or pointers, so one value has one encoding.
package schema

import (
	"encoding/binary"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Fields lists what is stored of a type, a line for each field, as in "logs[].first int".
// It panics on a type that cannot be stored, which is a fault of the program.
func Fields[T any]() []string { return describe(nil, "", reflect.TypeFor[T]()) }

func describe(lines []string, path string, t reflect.Type) []string {
	switch t.Kind() {
	case reflect.Struct:
		for field := range t.Fields() {
			name := field.Tag.Get("schema")
			if name == "" || !field.IsExported() {
				panic(fmt.Sprintf("schema: %s.%s must be exported and have a tag", t, field.Name))
			}
			lines = describe(lines, strings.TrimPrefix(path+"."+name, "."), field.Type)
		}
		return lines
	case reflect.Slice:
		return describe(lines, path+"[]", t.Elem())
	case reflect.Array:
		return describe(lines, fmt.Sprintf("%s[%d]", path, t.Len()), t.Elem())
	case reflect.Bool, reflect.String, reflect.Int, reflect.Int32, reflect.Int64, reflect.Uint8, reflect.Uint32, reflect.Uint64:
		return append(lines, path+" "+t.Kind().String())
	default:
		panic(fmt.Sprintf("schema: %s has the type %s, which cannot be stored", path, t))
	}
}

// Append appends the stored form of a value.
func Append[T any](data []byte, value *T) []byte {
	data = encode(data, reflect.ValueOf(strings.Join(Fields[T](), "\n")))
	return encode(data, reflect.ValueOf(value).Elem())
}

func encode(data []byte, v reflect.Value) []byte {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		for i := range v.NumField() {
			data = encode(data, v.Field(i))
		}
	case kind == reflect.String:
		data = append(binary.AppendUvarint(data, uint64(v.Len())), v.String()...)
	case kind == reflect.Slice || kind == reflect.Array:
		data = encodeList(binary.AppendUvarint(data, uint64(v.Len())), v)
	case kind == reflect.Bool && v.Bool():
		data = append(data, 1)
	case kind == reflect.Bool:
		data = append(data, 0)
	case v.CanInt():
		data = binary.AppendVarint(data, v.Int())
	default:
		data = binary.AppendUvarint(data, v.Uint())
	}
	return data
}

func encodeList(data []byte, v reflect.Value) []byte {
	switch list := v.Addr().Interface().(type) {
	case *[]byte:
		return append(data, *list...)
	case *[]uint64:
		for _, word := range *list {
			data = binary.LittleEndian.AppendUint64(data, word)
		}
	case *[]int64:
		for _, n := range *list {
			data = binary.AppendVarint(data, n)
		}
	default:
		for i := range v.Len() {
			data = encode(data, v.Index(i))
		}
	}
	return data
}

// Decode reads a value that takes up all of data. An empty list becomes nil.
func Decode[T any](data []byte, value *T) error {
	d, fields := &decoder{data: data}, ""
	if d.decode(reflect.ValueOf(&fields).Elem()); d.err != nil {
		return d.err
	}
	if err := compare(strings.Split(fields, "\n"), Fields[T]()); err != nil {
		return err
	}
	if d.decode(reflect.ValueOf(value).Elem()); d.err == nil && len(d.data) > 0 {
		return errors.New("it has data after its last field")
	}
	return d.err
}

func compare(stored, known []string) error {
	for _, field := range known {
		if !slices.Contains(stored, field) {
			return fmt.Errorf("it lacks the field %q", field)
		}
	}
	for _, field := range stored {
		if !slices.Contains(known, field) {
			return fmt.Errorf("it has the unknown field %.100q", field)
		}
	}
	if !slices.Equal(stored, known) {
		return errors.New("its fields are out of order")
	}
	return nil
}

var errValue = errors.New("one of its values is cut short or out of range")

// decoder keeps its first error, and reads only zeros after it.
type decoder struct {
	data []byte
	err  error
}

func (d *decoder) require(ok bool) bool {
	if !ok {
		d.data, d.err = nil, errValue
	}
	return d.err == nil
}

func (d *decoder) uvarint() uint64 {
	n, size := binary.Uvarint(d.data)
	if !d.require(size > 0) {
		return 0
	}
	d.data = d.data[size:]
	return n
}

// length reads a length, and checks it against what is left, so that damage cannot ask for much memory.
func (d *decoder) length(itemBytes int) int {
	n := d.uvarint()
	if !d.require(n <= uint64(len(d.data)/itemBytes)) {
		return 0
	}
	return int(n)
}

func (d *decoder) take(n int) []byte {
	taken := d.data[:n:n]
	d.data = d.data[n:]
	return taken
}

func (d *decoder) decode(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		for i := range v.NumField() {
			d.decode(v.Field(i))
		}
	case kind == reflect.String:
		v.SetString(string(d.take(d.length(1))))
	case kind == reflect.Slice || kind == reflect.Array:
		d.decodeList(v)
	case kind == reflect.Bool:
		n := d.uvarint()
		v.SetBool(d.require(n <= 1) && n == 1)
	case v.CanInt():
		zigzag := d.uvarint()
		if n := int64(zigzag>>1) ^ -int64(zigzag&1); d.require(!v.OverflowInt(n)) {
			v.SetInt(n)
		}
	default:
		if n := d.uvarint(); d.require(!v.OverflowUint(n)) {
			v.SetUint(n)
		}
	}
}

func (d *decoder) decodeList(v reflect.Value) {
	switch list := v.Addr().Interface().(type) {
	case *[]byte:
		*list = append([]byte(nil), d.take(d.length(1))...)
	case *[]uint64:
		n := d.length(8)
		*list = slices.Grow([]uint64(nil), n)
		for range n {
			*list = append(*list, binary.LittleEndian.Uint64(d.take(8)))
		}
	default:
		n := d.length(1)
		if v.Kind() == reflect.Slice {
			v.SetZero()
			v.Grow(n)
			v.SetLen(n)
		}
		for i := 0; d.require(v.Len() == n) && i < n; i++ {
			d.decode(v.Index(i))
		}
	}
}
