package modelverse

import (
	"errors"
	"fmt"
	"strings"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
	"acton/internal/source"
)

const defaultMaxInputs = 3

// inputs is what the user can give: one of the sequences, and then some of the values.
type inputs struct {
	terminal  bool // neither flag was given, so the values are the lines of standard input
	sequences [][]library.Constant
	values    []library.Constant // without repeats
	most      int                // of the values; 0 for no limit
}

func readInputs(s ir.Settings, log *source.Log) *inputs {
	in := &inputs{terminal: len(s.Inputs) == 0 && len(s.Values) == 0, most: defaultMaxInputs}
	if s.MaxInputs != nil {
		in.most = *s.MaxInputs
	}
	if in.most < 0 || in.most > limit.Inputs {
		log.Errorf(flagSpan("--max-inputs", fmt.Sprint(in.most)), "this must be from 1 to %d, or 0 for no limit", limit.Inputs)
	}
	if len(s.Inputs) > limit.InputSequences {
		log.Errorf(flagSpan("--input", s.Inputs[limit.InputSequences]), "--input is given more than the limit of %d times", limit.InputSequences)
	}
	in.sequences = readTexts("--input", s.Inputs, limit.Inputs, log)
	seen := map[string]bool{}
	for _, values := range readTexts("--values", s.Values, limit.InputValues, log) {
		for _, v := range values {
			if text := v.String(); !seen[text] {
				seen[text], in.values = true, append(in.values, v)
			}
		}
	}
	return in
}

// readTexts reads each use of a flag. Together they may have up to most values.
func readTexts(flag string, texts []string, most int, log *source.Log) (lists [][]library.Constant) {
	left := most
	for _, text := range texts {
		values, err := library.ParseValues(strings.ToValidUTF8(text, "\uFFFD"), left)
		if errors.Is(err, library.ErrTooManyValues) {
			log.Errorf(flagSpan(flag, text), "%s gives more than the limit of %d values", flag, most)
		} else if err != nil {
			log.Errorf(flagSpan(flag, text), "%v", err)
		}
		lists, left = append(lists, values), left-len(values)
	}
	return lists
}

// describe completes "the result holds for".
func (in *inputs) describe() string {
	var first string
	switch n := len(in.sequences); {
	case in.terminal:
		return "the lines of standard input"
	case n > 1:
		first = fmt.Sprintf("each of the %d sequences of --input", n)
	case n == 1 && len(in.sequences[0]) > 0:
		first = "the input " + listed(in.sequences[0])
	}
	bound := "up to " + counted(in.most, "value")
	if in.most == 0 {
		bound = "any number of values"
	}
	rest := "every sequence of " + bound + " from " + listed(in.values)
	switch {
	case len(in.values) == 0 && first == "":
		return "the empty input"
	case len(in.values) == 0:
		return first
	case first == "":
		return rest
	}
	return first + ", followed by " + rest
}

// listed writes values as a flag takes them, and leaves out the end of a long list.
func listed(values []library.Constant) string {
	const mostItems = 20
	var items []string
	for rest := values; len(rest) > 0; {
		if len(items) == mostItems {
			return fmt.Sprintf("%s and %d more", strings.Join(items, ", "), len(rest))
		}
		run := 1
		for run < len(rest) && rest[run].Follows(rest[run-1]) {
			run++
		}
		if run > 2 {
			items, rest = append(items, rest[0].String()+".."+rest[run-1].String()), rest[run:]
		} else {
			items, rest = append(items, rest[0].String()), rest[1:]
		}
	}
	return strings.Join(items, ", ")
}
