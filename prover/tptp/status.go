package tptp

import (
	"errors"

	"github.com/cairn/cairn/prover/fol"
)

// The statuses, in the SZS ontology, of a problem that is refused.
const (
	Inappropriate fol.Status = "Inappropriate" // it uses a part of TPTP that is not supported, or passes a limit
	SyntaxError   fol.Status = "SyntaxError"   // it breaks TPTP's grammar
	InputError    fol.Status = "InputError"    // it has any other fault, such as an include that is missing
)

// errSyntax is the cause of every error against the grammar.
var errSyntax = errors.New("syntax error")

// StatusOf returns the status of a problem that was refused with an error, by [Read] or by [fol.Prove].
func StatusOf(err error) fol.Status {
	switch {
	case errors.Is(err, errors.ErrUnsupported):
		return Inappropriate
	case errors.Is(err, errSyntax):
		return SyntaxError
	}
	return InputError
}
