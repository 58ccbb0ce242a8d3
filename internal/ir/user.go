package ir

// User is an actor that stands for whoever gives a program its input. Each of its replies is
// one value, and the literals of those of a run, with commas between, are an --input that repeats it.
type User struct {
	Actor int
	// Covers says which inputs it can give, as in "every sequence of up to 3 values from 1..6".
	// It is empty if the program never asks for one.
	Covers string
}

// FollowVariables is the hint for a condition that is false.
func (p *Program) FollowVariables() string {
	surprise := "order of messages"
	if p.User != nil {
		surprise = "input or choice"
	}
	return "Follow the variables that it reads back through the steps: which " + surprise + " did the code not expect?"
}
