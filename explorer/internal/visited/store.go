package visited

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync"
	"sync/atomic"
	"unsafe"
)

// File is where full blocks go.
type File interface {
	io.ReaderAt
	io.WriterAt
	io.Closer
	Sync() error
}

// ErrDiskLimit says that the logs have taken all the disk that they may.
var ErrDiskLimit = errors.New("the limit on disk use was reached")

// ErrInterrupted says that Store.Interrupt was set.
var ErrInterrupted = errors.New("reading the stored states was interrupted")

func (s *Store) interrupted() error {
	if s.Interrupt.Load() {
		return ErrInterrupted
	}
	return nil
}

// Store keeps the full blocks of all logs: in memory while they are few, and then
// in one file. A block that cannot be written stays in memory, so a fault of the
// disk stops a search but loses no state.
type Store struct {
	Open     func(create bool) (File, error) // called when the file is first needed
	InMemory int64                           // bytes of full blocks to keep in memory
	Disk     int64                           // bytes that the file may take

	// Interrupt may be set from any goroutine. It makes the reading of whole logs give up, which can take minutes.
	Interrupt atomic.Bool

	pages pool         // never given back
	held  atomic.Int64 // bytes in memory
	mu    sync.Mutex
	file  File
	size  int64
	err   error
}

// Block is a run of states of one width.
type Block struct {
	First  int64    `schema:"first"` // the index in its log of the first state
	Count  int      `schema:"count"`
	Words  int      `schema:"words"`
	Offset int64    `schema:"offset"`
	Sum    uint32   `schema:"crc"`
	Data   []uint64 `schema:"data"` // nil when it is in the file
}

// Err returns the first fault of the file.
func (s *Store) Err() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// Bytes returns the memory that full blocks take.
func (s *Store) Bytes() int64 { return s.held.Load() }

// buffer returns room for a block. A large one is a page of the pool, which costs far fewer page faults.
func (s *Store) buffer(words int) []uint64 {
	if words > pageWords/2 && words <= pageWords {
		return s.pages.get()[:0]
	}
	return make([]uint64, 0, words)
}

// keep takes a full block, and reports whether it went to the file.
func (s *Store) keep(b *Block) bool {
	size := int64(8 * len(b.Data))
	if s.held.Load()+size > s.InMemory && s.write(b) {
		return true
	}
	s.held.Add(size)
	return false
}

func (s *Store) write(b *Block) bool {
	data := asBytes(b.Data)
	file, offset := s.reserve(int64(len(data)))
	if file == nil {
		return false
	}
	if _, err := file.WriteAt(data, offset); err != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.err = fmt.Errorf("the states could not be written to disk: %w", err)
		return false
	}
	b.Offset, b.Sum, b.Data = offset, crc32.ChecksumIEEE(data), nil
	return true
}

func (s *Store) reserve(size int64) (File, int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil && s.size+size > s.Disk {
		s.err = ErrDiskLimit
	}
	if s.err == nil && s.file == nil {
		if file, err := s.Open(true); err != nil {
			s.err = fmt.Errorf("no file could be made for the states: %w", err)
		} else {
			s.file = file
		}
	}
	if s.err != nil {
		return nil, 0
	}
	s.size += size
	return s.file, s.size - size
}

// read returns a block's states, in buffer if they come from the file.
func (s *Store) read(b *Block, buffer *[]uint64) ([]uint64, error) {
	if b.Data != nil {
		return b.Data, nil
	}
	size := b.Count * b.Words
	if cap(*buffer) < size {
		*buffer = make([]uint64, size)
	}
	data := asBytes((*buffer)[:size])
	if _, err := s.file.ReadAt(data, b.Offset); errors.Is(err, io.EOF) {
		return nil, errors.New("the file of states has been cut short")
	} else if err != nil {
		return nil, fmt.Errorf("the states could not be read back: %w", err)
	}
	if crc32.ChecksumIEEE(data) != b.Sum {
		return nil, fmt.Errorf("the file of states fails its checksum at byte %d", b.Offset)
	}
	return (*buffer)[:size], nil
}

// Sync makes every block durable, and returns the size of the file.
func (s *Store) Sync() (int64, error) {
	if s.err == nil && s.file != nil {
		s.err = s.file.Sync()
	}
	return s.size, s.err
}

// Reopen goes on with a file of which size bytes count.
func (s *Store) Reopen(size int64) error {
	if s.size = size; size == 0 {
		return nil
	}
	file, err := s.Open(false)
	if err == nil {
		s.file = file
	}
	return err
}

// Close closes the file, if one was made.
func (s *Store) Close() {
	if s.file != nil {
		_ = s.file.Close() // what had to last was synced
	}
}

// asBytes views words in the machine's byte order, which is little-endian wherever acton is built.
func asBytes(words []uint64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words))
}
