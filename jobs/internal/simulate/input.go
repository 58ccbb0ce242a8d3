package simulate

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// read takes n raw bytes. It waits in a goroutine, because nothing can interrupt a read of a terminal.
func read(ctx context.Context, r io.Reader, n int) (string, error) {
	data, done := make([]byte, n), make(chan error, 1)
	go func() {
		got, err := io.ReadFull(r, data)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			err = fmt.Errorf("standard input ended after %d of the %d bytes that read(%[2]d) takes: give it more, or pass --input TEXT", got, n)
		}
		done <- err
	}()
	select {
	case err := <-done:
		return string(data), err
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}
