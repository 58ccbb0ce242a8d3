package main

import (
	"errors"
	"io"
	"os"
	"runtime"
	"syscall"

	"golang.org/x/term"

	"acton/internal/result"
	"acton/jobs"
	"acton/reports"
)

// console is a command's streams and its exit code.
type console struct {
	stdin          io.Reader
	stdout, stderr *stream
	report         *reports.Printer // on standard output
	notes          *reports.Printer // on standard error
	json           bool             // standard output is for one JSON object
	exit           int
}

func newConsole(stdin io.Reader, stdout, stderr io.Writer) *console {
	c := &console{stdin: stdin, stdout: &stream{w: stdout}, stderr: &stream{w: stderr}}
	c.report = reports.NewPrinter(c.stdout, c.stdout.colour())
	c.notes = reports.NewPrinter(c.stderr, c.stderr.colour())
	return c
}

// flush returns a failure of standard output. One of standard error has nobody to hear of it.
func (c *console) flush() error {
	err := c.report.Flush()
	_ = c.notes.Flush()
	return err
}

// note writes a remark on standard error at once.
func (c *console) note(text string) {
	c.notes.Note(text)
	_ = c.notes.Flush() // as in flush
}

// load loads a model and shows its warnings.
func (c *console) load(o jobs.LoadOptions) (*result.Model, error) {
	o.Stdin = c.stdin
	model, err := jobs.Load(o)
	if err != nil {
		return nil, err
	}
	c.notes.Diagnostics(model.Warnings)
	if path := model.PassedOver; path != "" {
		c.notes.Note("note: " + path + " is not checked here, unless --property names it")
	}
	return model, c.flush()
}

// meter shows the progress of a search, until it is cleared.
func (c *console) meter(model *result.Model) *reports.Meter {
	return reports.NewMeter(c.stderr, c.stderr.columns(), model.Settings.Step)
}

// stream is an output that knows whether it is a terminal, and whether it has been written to.
type stream struct {
	w    io.Writer
	used bool
}

func (s *stream) Write(data []byte) (int, error) {
	s.used = true
	return s.w.Write(data)
}

// columns returns a terminal's width, or 0 for anything else.
func (s *stream) columns() int {
	file, ok := s.w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
		return columns
	}
	return 80
}

func (s *stream) colour() bool {
	// The old Windows console shows escape sequences as text. The newer ones set one of these.
	legacy := runtime.GOOS == "windows" && os.Getenv("WT_SESSION")+os.Getenv("TERM")+os.Getenv("TERM_PROGRAM") == ""
	return s.columns() > 0 && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && !legacy
}

// closedPipe reports whether an error only says that the reader has had enough.
func closedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// cutShort says that a limit or a signal ended the work.
func (c *console) cutShort(cause error) {
	c.exit = exitInconclusive
	c.note("cut short: " + cause.Error())
}
