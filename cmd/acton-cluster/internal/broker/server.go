package broker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"

	"acton/internal/exchange"
)

// ServerOptions say how to run the embedded server.
type ServerOptions struct {
	Address string // HOST:PORT, where port 0 picks a free one
	Folder  string
	Disk    int64 // 0 for NATS's own share of what is free
	Access  *exchange.Access
	// Warn, if set, is given the server's warnings, such as those about slow consumers.
	Warn func(text string)
}

// Server is a running NATS server with JetStream.
type Server struct {
	nats *server.Server
	lock *flock.Flock
}

const (
	// mostPending is what the server keeps for one client before it cuts that off as a slow consumer.
	mostPending = 256 << 20
	lockWait    = 10 * time.Second
	startWait   = 10 * time.Minute // a large store is checked first
)

// Serve starts a server. It refuses to listen beyond this machine unless clients must prove who they are.
func Serve(ctx context.Context, o ServerOptions) (*Server, error) {
	options, err := o.configure()
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(o.Folder, 0o700); err != nil {
		return nil, fmt.Errorf("the folder for the store cannot be made: %w", err)
	}
	// The last server on this folder may still be shutting down.
	s := &Server{lock: flock.New(filepath.Join(o.Folder, "acton.lock"))}
	waiting, cancel := context.WithTimeout(ctx, lockWait)
	defer cancel()
	if locked, err := s.lock.TryLockContext(waiting, retryAfter); waiting.Err() != nil && !locked {
		return nil, fmt.Errorf("the store in %s is in use by another server", o.Folder)
	} else if !locked {
		return nil, fmt.Errorf("the store in %s cannot be locked: %w", o.Folder, err)
	}
	if s.nats, err = server.NewServer(options); err != nil {
		_ = s.lock.Unlock() // the fault that matters is err
		return nil, err
	}
	log := &logger{warn: o.Warn, fatal: make(chan error, 1)}
	s.nats.SetLogger(log, false, false)
	s.nats.Start()
	select {
	case err = <-log.fatal:
	default:
		if !s.nats.ReadyForConnections(startWait) {
			err = errors.New("it did not become ready")
		}
	}
	if err != nil {
		s.Close()
		return nil, fmt.Errorf("the server could not start: %w", err)
	}
	return s, nil
}

func (o *ServerOptions) configure() (*server.Options, error) {
	host, portText, err := net.SplitHostPort(o.Address)
	port, portErr := strconv.ParseUint(portText, 10, 16)
	if err != nil || portErr != nil {
		return nil, fmt.Errorf("--addr must be HOST:PORT, such as 127.0.0.1:4222, and not %q", o.Address)
	}
	if host == "localhost" {
		host = "127.0.0.1"
	}
	a := o.Access
	switch {
	case a.Credentials != "":
		return nil, errors.New("--creds is for clients of a server with an operator: give this server --token, or --user and --password")
	case (a.User == "") != (a.Password == ""):
		return nil, errors.New("--user and --password must be given together")
	case a.Token != "" && a.User != "":
		return nil, errors.New("a server takes --token or --user, and not both")
	case (a.Certificate == "") != (a.Key == ""), a.CA != "" && a.Certificate == "":
		return nil, errors.New("a server needs both --tlscert and --tlskey for TLS")
	case !net.ParseIP(host).IsLoopback() && a.Token == "" && a.User == "" && a.CA == "":
		return nil, fmt.Errorf("%s can be reached from other machines, so it needs credentials: "+
			"set NATS_TOKEN, or give --user and --password, or --tlsca to ask for clients' certificates", o.Address)
	}
	options := &server.Options{
		Host: host, Port: cmp.Or(int(port), server.RANDOM_PORT), NoSigs: true, MaxPending: mostPending,
		JetStream: true, StoreDir: o.Folder, JetStreamMaxStore: cmp.Or(o.Disk, -1), JetStreamMaxMemory: -1,
		Authorization: a.Token, Username: a.User, Password: a.Password, AuthTimeout: 10, TLSTimeout: 10,
	}
	if a.Certificate != "" {
		options.TLS, options.TLSVerify = true, a.CA != ""
		options.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{CertFile: a.Certificate, KeyFile: a.Key, CaFile: a.CA, Verify: a.CA != ""})
	}
	return options, err
}

// URL is where clients find the server.
func (s *Server) URL() string { return s.nats.ClientURL() }

// Close stops the server, and leaves its store.
func (s *Server) Close() {
	s.nats.Shutdown()
	s.nats.WaitForShutdown()
	_ = s.lock.Unlock() // the process's end would do it too
}

// logger passes on warnings, and keeps the fault that stops a server from starting.
type logger struct {
	warn  func(string)
	fatal chan error
}

func (l *logger) Warnf(format string, values ...any) {
	if l.warn != nil {
		l.warn(fmt.Sprintf(format, values...))
	}
}

func (l *logger) Fatalf(format string, values ...any) {
	select {
	case l.fatal <- fmt.Errorf(format, values...):
	default:
	}
}

func (l *logger) Errorf(format string, values ...any) { l.Warnf(format, values...) }
func (*logger) Noticef(string, ...any)                {}
func (*logger) Debugf(string, ...any)                 {}
func (*logger) Tracef(string, ...any)                 {}
