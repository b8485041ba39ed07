// Package improve makes a plan for a task cheaper, by two methods of Nakhost and Müller.
package improve

import (
	"context"

	"github.com/cairn/cairn/planner/internal/search"
	"github.com/cairn/cairn/planner/internal/task"
)

// Plan returns a plan that is no dearer. It drops needless steps, and spends about so much work on finding short cuts.
func Plan(ctx context.Context, space *task.Space, plan *search.Plan, work int64) *search.Plan {
	plan = eliminateActions(ctx, space, plan)
	if better := neighbourhoodSearch(ctx, space, plan, work); better != plan {
		return eliminateActions(ctx, space, better)
	}
	return plan
}
