package simulate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
)

// longestLine keeps an input without line ends from filling the memory.
const longestLine = 8 << 20

// read takes n raw bytes, or a line if n is negative. It waits in a goroutine, because nothing
// can interrupt a read of a terminal.
func read(ctx context.Context, r io.Reader, n int) (string, error) {
	var text string
	done := make(chan error, 1)
	go func() {
		var err error
		if n < 0 {
			text, err = readLine(r)
		} else {
			text, err = readBytes(r, n)
		}
		done <- err
	}()
	select {
	case err := <-done:
		return text, err
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

func readBytes(r io.Reader, n int) (string, error) {
	data := make([]byte, n)
	got, err := io.ReadFull(r, data)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("standard input ended after %d of the %d bytes that read(%[2]d) takes: give it more, or pass --input TEXT", got, n)
	}
	return string(data), err
}

// readLine returns a line without its end, or io.EOF. It takes nothing past that end.
func readLine(r io.Reader) (string, error) {
	var line []byte
	for next := make([]byte, 1); len(line) <= longestLine; line = append(line, next[0]) {
		_, err := io.ReadFull(r, next)
		if err != nil && (len(line) == 0 || !errors.Is(err, io.EOF)) {
			return "", err
		}
		if err != nil || next[0] == '\n' {
			// A file saved on Windows may start with a byte-order mark, and ends its lines with CR LF.
			return strings.ToValidUTF8(strings.TrimPrefix(strings.TrimSuffix(string(line), "\r"), "\uFEFF"), "\uFFFD"), nil
		}
	}
	return "", errors.New("a line of standard input is longer than the limit of 8 MiB")
}
