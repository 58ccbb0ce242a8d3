// Package limit states how large an input may be.
//
// Each limit is far above what people write. Together they bound the time, the
// memory and the stack that any input can take. docs/limits.md lists them.
package limit

// The limits on the text of a model or a property file.
const (
	Tokens    = 2_000_000
	Nesting   = 1_000 // brackets, blocks and prefix operators inside each other
	Operators = 5_000 // in one expression
)

// The limits on what a model declares.
const (
	Array        = 1_000_000 // elements
	Dimensions   = 32
	Mailbox      = 1_000_000
	Classes      = 10_000
	Instances    = 10_000
	Ancestors    = 250       // of one class, interfaces included
	Overloads    = 250       // different parameter lists for one name
	Data         = 4_000_000 // values in all instances, in all constants, or in one function
	NestedData   = 20_000    // values in a method that calls methods, of which a stack holds many
	Instructions = 500_000
	JoinedText   = 16_000_000 // bytes of the constant strings that are joined
	Work         = 8_000_000  // operators and operands of one file, each time that they are checked
)

// The limits on properties, in operators and operands once defined names are expanded.
const (
	Formula  = 100_000
	Formulas = 1_000_000 // of one file
)
