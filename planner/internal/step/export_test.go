package step

import (
	"context"

	"github.com/cairn/cairn/meta"
)

// DueConstraints returns the constraints that an incremental stepper, which has been used, would ask in a state.
func (s *Stepper) DueConstraints(ctx context.Context, state meta.Theory) ([]int, error) {
	return s.memory.constraints.Due(ctx, state)
}
