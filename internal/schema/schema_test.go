package schema

import (
	"reflect"
	"strings"
	"testing"
)

type part struct {
	Name  string   `schema:"name"`
	Words []uint64 `schema:"words"`
	Small int32    `schema:"small"`
}

type whole struct {
	On    bool      `schema:"on"`
	Parts []part    `schema:"parts"`
	Rows  [][]int64 `schema:"rows"`
	Pair  [2]uint32 `schema:"pair"`
	Raw   []byte    `schema:"raw"`
}

func example() *whole {
	return &whole{true, []part{{"é", []uint64{1 << 63, 0}, -7}, {}}, [][]int64{{-1 << 63, 5}, nil}, [2]uint32{3, 1 << 31}, []byte{0, 255}}
}

func TestAValueComesBackAsItWasAndNoPartOfItIsAccepted(t *testing.T) {
	data := Append(nil, example())
	var got whole
	if err := Decode(data, &got); err != nil || !reflect.DeepEqual(&got, example()) {
		t.Errorf("got %+v, %v", got, err)
	}
	for n := range data {
		if Decode(data[:n], &got) == nil {
			t.Errorf("the first %d bytes were accepted", n)
		}
	}
	if Decode(append(data, 0), &got) == nil {
		t.Error("a byte too many was accepted")
	}
}

func TestAMissingUnknownOrRetypedFieldIsAnError(t *testing.T) {
	type one struct {
		A int `schema:"a"`
	}
	type renamed struct {
		Other int `schema:"a"`
	}
	type two struct {
		A int `schema:"a"`
		B int `schema:"b"`
	}
	type retyped struct {
		A bool `schema:"a"`
	}
	for says, err := range map[string]error{
		`lacks the field "b int"`:  Decode(Append(nil, &one{1}), &two{}),
		`unknown field "b int"`:    Decode(Append(nil, &two{}), &one{}),
		`lacks the field "a bool"`: Decode(Append(nil, &one{1}), &retyped{}),
	} {
		if err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("the error is %v, want one that says %s", err, says)
		}
	}
	var got renamed
	if err := Decode(Append(nil, &one{5}), &got); err != nil || got.Other != 5 {
		t.Errorf("a field with another Go name reads as %d, %v", got.Other, err)
	}
}
