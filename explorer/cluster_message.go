package explorer

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"time"

	"acton/explorer/internal/visited"
	"acton/internal/space"
)

// verb says what a message between the processes of a cluster is for.
type verb int

// A call and an offer must keep their numbers and fields, so that any version can name another.
const (
	callVerb  verb = iota // to all workers: who is free?
	offerVerb             // the answer to that
	endVerb               // the search needs its workers no longer
	pingVerb              // keeps a worker's lease, and asks about a command if it names one
	pulseVerb             // the answer to that
	replyVerb             // the answer to a command

	// The rest are commands.
	joinVerb   // compile a model
	loadVerb   // own some shards, as they were when the last layer was complete
	expandVerb // expand some of the newest layer, and send the successors to their owners
	insertVerb // store the successors that were sent
	matchVerb  // look for predecessors in an old layer
)

// message is anything but a batch of states.
type message struct {
	Verb    verb
	Search  string // unique to one run of one coordinator
	From    string
	Version string
	Command int64 // the number of the command that it is, or is about
	Working bool  // in a pulse: the command has arrived, and its reply is still to come
	Order   *order
	Report  *report
}

// order is the content of a command.
type order struct {
	Additions []byte // to the system's tables

	// To join.
	Job        []byte
	Tick, Wait time.Duration
	Disk       int64

	// To load.
	Members []string
	Owners  [visited.Shards]int // indexes of Members
	Stored  *stored

	// To expand.
	ScanOnly  bool
	Settled   []bool
	Witnesses []space.Kind

	// To insert.
	Round    int64    // the command to expand
	Expected []int    // how many batches each member sent
	Batches  [][]byte // the coordinator's own
	Close    bool     // the layer is complete
	Stride   int64    // one new state in so many is a sample

	// To match.
	Layer   int
	Begin   bool
	Targets [][]uint64 // for each trail
	Words   int
}

// report is the content of a reply.
type report struct {
	Failure *space.Cutoff
	// Lost says that something went missing on its way, so the work must be repeated.
	Lost     bool
	Identity string

	Transitions, Successors int64
	Limits                  int
	Found                   []finding // by trail, in the reply to a match
	Facts                   []byte
	Deferred                []uint64 // states that only the coordinator can expand
	Sent                    []int    // how many batches went to each member
	Left                    int64    // states of the layer

	Lengths [visited.Shards]int64
	Pieces  []piece
	Sample  [][]uint64
}

// stored describes the complete layers in the log. Layer 0 is all that the coordinator had expanded by itself.
type stored struct {
	Log     string                `schema:"log"`
	Layers  int                   `schema:"layers"`
	Lengths [visited.Shards]int64 `schema:"lengths"`
	Pieces  []piece               `schema:"pieces"` // in the order of their layers
}

// piece is an entry of the log: a batch of the states of one layer. An entry that no piece names means nothing.
type piece struct {
	Entry  uint64   `schema:"entry"`
	Layer  int      `schema:"layer"`
	Shards shardSet `schema:"shards"`
	Sum    uint32   `schema:"crc"`
}

// The first byte of what is sent.
const (
	messageTag = 'm'
	batchTag   = 'b'
)

func (m *message) encode() []byte {
	data := bytes.NewBuffer([]byte{messageTag})
	_ = gob.NewEncoder(data).Encode(m) // the type can be encoded, and a buffer takes all
	return data.Bytes()
}

// decodeMessage returns nil for anything else.
func decodeMessage(data []byte) *message {
	m := &message{}
	if len(data) == 0 || data[0] != messageTag || gob.NewDecoder(bytes.NewReader(data[1:])).Decode(m) != nil {
		return nil
	}
	return m
}

// batchName is the same for two batches of a search only if one is a copy of the other.
type batchName struct {
	Round       int64
	From, Index int32
}

func appendBatchHeader(data []byte, search string, name batchName) []byte {
	data, _ = binary.Append(append(append(data, batchTag), search...), binary.LittleEndian, name) // its size is fixed
	return data
}

// cutBatchHeader reports whether data is a batch of a search, and returns the code of its states.
func cutBatchHeader(data []byte, search string) (name batchName, code []byte, ok bool) {
	if data, ok = bytes.CutPrefix(data, append([]byte{batchTag}, search...)); !ok {
		return name, nil, false
	}
	size, err := binary.Decode(data, binary.LittleEndian, &name)
	return name, data[size:], err == nil
}
