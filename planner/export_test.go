package planner

import (
	"context"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/ground"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/planner/internal/task"
)

// PlanOnOpenTree is Plan for a problem that is taken not to close.
func (p *Problem) PlanOnOpenTree(ctx context.Context, options Options) (Result, error) {
	return p.Stepper().plan(ctx, p.Start, options, func(context.Context, *step.Generator, ground.Limits) (*task.Task, error) { return nil, meta.ErrOpen })
}
