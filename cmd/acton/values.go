package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"acton/internal/ir"
	"acton/internal/result"
)

// choiceValue is a flag that takes one of a few words.
type choiceValue[T ~string] struct {
	value *T
	words []string
}

func addChoice[T ~string](command *cobra.Command, value *T, name, usage string, choices ...T) {
	choice := choiceValue[T]{value: value}
	for _, word := range choices {
		choice.words = append(choice.words, string(word))
	}
	command.Flags().Var(choice, name, usage)
	completeFlag(command, name, choice.words...)
}

func (v choiceValue[T]) Set(word string) error {
	if !slices.Contains(v.words, word) {
		return errors.New("it takes one of " + strings.Join(v.words, ", "))
	}
	*v.value = T(word)
	return nil
}

func (v choiceValue[T]) String() string { return string(*v.value) }

func (v choiceValue[T]) Type() string {
	if text := strings.Join(v.words, "|"); len(text) <= 20 {
		return text
	}
	return "NAME"
}

// countValue is a flag that takes a whole number with a least value.
type countValue[N int | int64] struct {
	value *N
	least N
}

func (v countValue[N]) Set(text string) error {
	n, err := strconv.ParseInt(strings.NewReplacer(",", "", "_", "").Replace(text), 10, 64)
	if err != nil || int64(N(n)) != n || N(n) < v.least {
		return fmt.Errorf("it takes a whole number from %d up", v.least)
	}
	*v.value = N(n)
	return nil
}

func (v countValue[N]) String() string { return fmt.Sprint(*v.value) }
func (v countValue[N]) Type() string   { return "N" }

// budgetValue is a flag that says how often a fault may happen.
type budgetValue struct {
	value    *ir.Budget
	takesAny bool
}

func (v budgetValue) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 31)
	switch {
	case err == nil:
		*v.value = ir.Budget(n)
	case v.takesAny && text == "any":
		*v.value = ir.Any
	case v.takesAny:
		return errors.New("it takes a whole number from 0 up, or any")
	default:
		return errors.New("it takes a whole number from 0 up")
	}
	return nil
}

func (v budgetValue) String() string { return v.value.String() }

func (v budgetValue) Type() string {
	if v.takesAny {
		return "N|any"
	}
	return "N"
}

// listValue is a flag that takes names with commas between them. Given again, it adds to them.
type listValue struct{ value *[]string }

func (v listValue) Set(text string) error {
	for name := range strings.SplitSeq(text, ",") {
		if name = strings.TrimSpace(name); name == "" {
			return errors.New("it takes names with commas between them")
		}
		*v.value = append(*v.value, name)
	}
	return nil
}

func (v listValue) String() string { return strings.Join(*v.value, ",") }
func (v listValue) Type() string   { return "LIST" }

// sizeValue is a flag that takes a number of bytes.
type sizeValue struct{ value *int64 }

func (v sizeValue) Set(text string) error {
	n, err := humanize.ParseBytes(text)
	// A bare number is almost surely meant as megabytes or gigabytes.
	if err != nil || n == 0 || n > math.MaxInt64 || n < 1<<16 && strings.Trim(text, "0123456789.") == "" {
		return errors.New("it takes a size with a unit, such as 500MiB or 2GB")
	}
	*v.value = int64(n)
	return nil
}

func (v sizeValue) String() string { return fmt.Sprint(*v.value) }
func (v sizeValue) Type() string   { return "SIZE" }

// durationValue is a flag that takes a length of time. Zero is no limit.
type durationValue struct{ value *time.Duration }

func (v durationValue) Set(text string) error {
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return errors.New("it takes a time with a unit, such as 90s, 5m or 2h")
	}
	*v.value = d
	return nil
}

func (v durationValue) String() string { return strings.TrimPrefix(v.value.String(), "0s") }
func (v durationValue) Type() string   { return "DURATION" }

// reduceValue is the --reduce flag.
type reduceValue struct {
	value *result.Reductions
	text  string
}

func (v *reduceValue) Set(text string) error {
	var r result.Reductions
	switches := map[string][]*bool{
		"auto": {&r.Sender, &r.Dead, &r.Order, &r.Symmetry, &r.IfFaster}, "none": nil,
		"sender": {&r.Sender}, "dead": {&r.Dead}, "order": {&r.Order}, "symmetry": {&r.Symmetry},
	}
	for name := range strings.SplitSeq(text, ",") {
		chosen, ok := switches[strings.TrimSpace(name)]
		if !ok || chosen == nil && text != "none" {
			return errors.New("it takes auto, none, or a comma list of sender, dead, order and symmetry")
		}
		for _, on := range chosen {
			*on = true
		}
	}
	*v.value, v.text = r, text
	return nil
}

func (v *reduceValue) String() string { return v.text }
func (v *reduceValue) Type() string   { return "LIST" }
