package result

// Case is one verification that a model's comments ask for, and what came of it.
type Case struct {
	Path  string
	Line  int      // of the comment; 0 for a model that has none, and so must verify
	Flags []string // for verify
	Want  string   // a Verdict other than Violated, or a kind of violation

	// Err is why it could not be run. Otherwise Model and Result are set.
	Err    error
	Model  *Model
	Result *Result
}

// Got names a case's result as Want does, or is "error".
func (c *Case) Got() string {
	switch {
	case c.Err != nil:
		return "error"
	case c.Result.Violation != nil:
		return string(c.Result.Violation.Kind)
	}
	return string(c.Result.Verdict)
}

// Passed reports whether the result is the expected one.
func (c *Case) Passed() bool { return c.Got() == c.Want }
