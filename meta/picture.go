package meta

import (
	"context"
	"maps"
	"slices"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/syntax"
)

// A Picture is the tree below one goal over several theories: its nodes, their
// labels, and what each change of theory grew, switched off and reused.
type Picture = prover.Picture

// PictureOptions are the choices of [Draw].
type PictureOptions = prover.PictureOptions

// Draw asks a goal in each of some theories of one family, and returns a picture of
// the tree that they share. It starts from nothing, so what was asked before does not
// show. Reaching a limit is part of the picture, and not an error.
func Draw(ctx context.Context, goal syntax.Sentence, theories []Theory, options PictureOptions) (*Picture, error) {
	contexts := make([]*prover.Context, len(theories))
	for i, t := range theories {
		contexts[i] = t.context
		if i == 0 && t.program != nil {
			options.Rules = slices.AppendSeq(slices.Clone(options.Rules), maps.Values(t.program.rules))
		}
	}
	picture, err := prover.Draw(ctx, goal, contexts, options)
	if err != nil {
		return nil, withPos(goal.Pos, err)
	}
	return picture, nil
}
