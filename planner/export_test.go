package planner

import "context"

// PlanOnOpenTree is Plan for a problem that is taken not to close.
func (p *Problem) PlanOnOpenTree(ctx context.Context, options Options) (Result, error) {
	s := p.Stepper()
	s.leaveOpen = true
	return s.Plan(ctx, p.Start, options)
}
