package pddl_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/worlds/pddl"
)

func Example() {
	domain := pddl.File{Name: "domain.pddl", Reader: strings.NewReader(`
		(define (domain stairs)
		  (:predicates (at ?floor) (flight ?from ?to))
		  (:action go-up
		    :parameters (?from ?to)
		    :precondition (and (at ?from) (flight ?from ?to))
		    :effect (and (not (at ?from)) (at ?to))))`)}
	problem := pddl.File{Name: "problem.pddl", Reader: strings.NewReader(`
		(define (problem to-bed)
		  (:domain stairs)
		  (:objects cellar hall attic)
		  (:init (at cellar) (flight cellar hall) (flight hall attic))
		  (:goal (at attic)))`)}

	ctx := context.Background()
	task, err := pddl.Read(ctx, domain, problem)
	if err != nil {
		log.Fatal(err)
	}
	result, err := task.Plan(ctx, planner.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := pddl.WriteResult(os.Stdout, task, result); err != nil {
		log.Fatal(err)
	}
	// Output:
	// (go-up cellar hall)
	// (go-up hall attic)
	// ; cost = 2 (unit cost)
}
