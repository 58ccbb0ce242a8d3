package reports

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"acton/internal/result"
)

type junitSuites struct {
	XMLName xml.Name   `xml:"testsuites"`
	Suite   junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr,omitempty"`
	Seconds string        `xml:"time,attr,omitempty"`
	Failure *junitFailure `xml:"failure"`
	Skipped *struct{}     `xml:"skipped"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr"`
	Text    string `xml:",chardata"`
}

// JUnit writes tests as JUnit XML. Those after the first ran were skipped.
func JUnit(w io.Writer, cases []result.Case, ran int) error {
	suite := junitSuite{Name: "acton", Tests: len(cases), Skipped: len(cases) - ran}
	for i := range cases {
		c := &cases[i]
		own := junitCase{Class: c.Path, Name: caseName(c) + " => " + c.Want, File: c.Path, Line: c.Line}
		if c.Result != nil {
			own.Seconds = fmt.Sprintf("%.3f", c.Result.Elapsed.Seconds())
		}
		if i >= ran {
			own.Skipped = &struct{}{}
		} else if !c.Passed() {
			var text strings.Builder
			p := NewPrinter(&text, false)
			p.surprise(c)
			_ = p.Flush() // a builder does not fail
			own.Failure = &junitFailure{Message: c.Got() + ", expected " + c.Want, Type: c.Got(), Text: text.String()}
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, own)
	}
	data, err := xml.MarshalIndent(junitSuites{Suite: suite}, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, data)
	}
	return err
}
