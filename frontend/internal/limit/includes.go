package limit

// The limits on a program that includes other files. Tokens then counts those of all its files.
const (
	IncludeDepth = 100
	Includes     = 10_000
	IncludedText = 32 << 20 // bytes, counted each time that a file is included
)

// The limits on what the user of a program can be made to send.
const (
	Inputs         = 1_000_000 // values of all --input flags together, and the largest --max-inputs
	InputSequences = 500       // uses of --input
	InputValues    = 65_000    // of --values; with the sequences, they are the alternatives of one step
)
