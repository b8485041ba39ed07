// Package worlds reads scenarios, and holds the bundled worlds and examples.
//
// # Basics
//
// A scenario is a YAML file of rules, objects, a start state, actions,
// constraints and a goal, all written in Prolog's notation. It may name a
// world, which is another scenario, and then adds to it. [Load] and [Read] turn
// one into a [Scenario], whose [planner.Problem] is ready to plan with and
// whose start state is a theory to ask. The file docs/scenarios.md gives the format.
//
// [Scenario.ValidatePlan] reads and checks a plan, [Towers] arranges a state
// for drawing, [LanguageOf] tells what a file is written in,
// [Examples] lists what is bundled, and [Schema] describes the format to
// editors. Package pddl gives a Scenario too.
//
// # Caveats
//
// A fault in a file is a [*syntax.Error], with a position and often a hint.
// The File of a position inside a bundled scenario is that scenario's name.
//
// Reading runs the scenario's setup and checks its constraints. Those are
// programs and may not end, so give the context a deadline if the file is not yours.
package worlds
