package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"acton/internal/source"
)

// maxMessage leaves room for the largest file, with every character escaped.
const maxMessage = 8 * source.MaxSize

// The error codes of JSON-RPC and of the protocol.
const (
	parseError     = -32700
	invalidRequest = -32600
	methodNotFound = -32601
	invalidParams  = -32602
	notInitialized = -32002
)

// message is a request, a notification or a response.
type message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *failure        `json:"error,omitempty"`
}

type failure struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

// readFrame returns the body of the next message, or io.EOF between messages.
func readFrame(in *bufio.Reader) ([]byte, error) {
	size := -1
	for started := false; ; started = true {
		line, err := in.ReadSlice('\n')
		if errors.Is(err, io.EOF) && !started && len(line) == 0 {
			return nil, io.EOF
		}
		header := strings.TrimSpace(string(line))
		key, value, isHeader := strings.Cut(header, ":")
		switch {
		case err == nil && header == "" && size >= 0:
			body := make([]byte, size)
			if n, err := io.ReadFull(in, body); err != nil {
				return nil, fmt.Errorf("the input ends after %d of a message's %d bytes", n, size)
			}
			return body, nil
		case err != nil || !isHeader:
			return nil, fmt.Errorf("expected a Content-Length header of the Language Server Protocol, found %.40q; an editor starts this command", header)
		case strings.EqualFold(key, "Content-Length"):
			if size, err = strconv.Atoi(strings.TrimSpace(value)); err != nil || size < 0 || size > maxMessage {
				return nil, fmt.Errorf("a Content-Length must be a number from 0 to %d, not %.40q", maxMessage, strings.TrimSpace(value))
			}
		}
	}
}

// sender writes whole messages for several goroutines, and keeps its first error.
type sender struct {
	mu  sync.Mutex
	out io.Writer
	err error
}

func (s *sender) send(m message) {
	m.Version = "2.0"
	body := encode(m)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil {
		_, s.err = fmt.Fprintf(s.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
}

func (s *sender) failed() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

func encode[T any](value T) json.RawMessage {
	data, _ := json.Marshal(value) // the protocol's types hold nothing that can fail
	return data
}

// call decodes a method's parameters, runs it, and encodes its result.
func call[P, R any](params json.RawMessage, method func(P) R) (json.RawMessage, *failure) {
	var p P
	if len(params) > 0 {
		if err := json.Unmarshal(params, &p); err != nil {
			return nil, &failure{invalidParams, err.Error()}
		}
	}
	return encode(method(p)), nil
}
