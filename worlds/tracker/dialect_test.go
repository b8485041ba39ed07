package tracker_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/pddl"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

func readPDDL(t *testing.T, domain, problem string) *worlds.Scenario {
	file := func(text string) pddl.File { return pddl.File{Name: "task", Reader: strings.NewReader(text)} }
	return must(pddl.Read(t.Context(), file("(define (domain d) "+domain+")"), file("(define (problem p) "+problem+")")))
}

func TestNamesAreFoldedAsThePDDLWas(t *testing.T) {
	ctx := t.Context()
	house := must(tracker.New(ctx, readPDDL(t,
		`(:predicates (lightOn ?r) (inRoom ?r) (Number ?r) (allDone))
		(:action walkTo :parameters (?r) :precondition (lightOn ?r) :effect (inRoom ?r))
		(:action walkTo :parameters (?r) :precondition (number ?r) :effect (and (inRoom ?r) (allDone)))`,
		"(:objects BackRoom Porch 7)")))
	watch, _, err := house.Watch(ctx, "lightOn(R)")
	is(t, err, nil)
	state := must(house.Update(ctx, tracker.Add("lightOn(backRoom), number(?), myNote(?)", "7", "Keep"), tracker.Add("lightOn(?)", "NewWing")))
	equal(t, fmt.Sprint(must(watch.Advance(ctx, state)).Added), "[R = backroom R = newwing]")
	equal(t, fmt.Sprint(must(state.Query(ctx, 0, "'Number'(N), number(N), myNote(X)")).Answers), "[N = 7, X = 'Keep']")
	for answer, err := range state.Demo(ctx, "lightOn(R), R \\= ?, \\+ inRoom(_)", "BackRoom") {
		equal(t, must(answer, err).String(), "R = newwing")
	}
	equal(t, fmt.Sprint(must(state.Plan(ctx, "inRoom(?)", "BACKROOM")).Steps), "[walkto(backroom)]")
	must(house.Do(ctx, "walkTo(?)", "BackRoom"))
	must(house.Do(ctx, "walkTo(7)")) // by the second definition
	state = must(house.Update(ctx, tracker.Delete("lightOn('BackRoom')")))
	equal(t, must(state.Holds(ctx, "inRoom(backRoom), allDone, \\+ lightOn(backroom)")), true)
}

// Release 1 folded no name that a program gave it.
func TestNamesThatAJournalHoldsUnfoldedStayInReach(t *testing.T) {
	ctx, journal := t.Context(), &journaltest.Memory{}
	open := func() *tracker.Tracker {
		world := readPDDL(t, "(:types pot) (:predicates (isDry ?p - pot)) (:action water :parameters (?p - pot) :precondition (isDry ?p) :effect (not (isDry ?p)))", "")
		return must(tracker.New(ctx, world, tracker.WithJournal(journal)))
	}
	open()
	journal.Records = append(journal.Records, tracker.Record{Version: 1, Data: []byte(`{"add":["pot('Big')","isdry('Big')","isDry(small)"]}`)})
	garden := open()
	equal(t, must(garden.Now().Holds(ctx, "isDry(?)", "Big")), true)
	equal(t, fmt.Sprint(must(garden.Now().Plan(ctx, "\\+ isDry('Big')")).Steps), "[water('Big')]")
	must(garden.Do(ctx, "water(?)", "Big"))
	state := must(garden.Update(ctx, tracker.Delete("pot('Big'), isDry(small)"), tracker.Add("pot('Tall')")))
	equal(t, must(state.Holds(ctx, "findall(P, pot(P), [tall])")), true)
	equal(t, len(state.Theory().Clauses()), 2) // pot(tall) and object(tall)
}

func TestForallRangesOverTheObjectsOfTheState(t *testing.T) {
	const domain = `(:types fern - plant plant statue - thing)
		(:predicates (wet ?p - plant) (outside ?x - thing) (done) (happy) (shades ?p ?q - plant) (fine ?p - plant))
		(:action water :parameters (?p - plant) :effect (wet ?p))`
	const allWet = "(forall (?p - plant) (wet ?p))"
	for name, test := range map[string]struct {
		more, goal  string
		add, remove string
		want        int // steps, or -1 if there is no plan
	}{
		"a goal":                 {"", allWet, "plant(ivy)", "", 3},
		"a subtype":              {"", allWet, "fern(ivy)", "", 3},
		"a type that is implied": {"", allWet, "shades(ivy, rose)", "", 3},
		"another type":           {"", allWet, "statue(gnome)", "", 2},
		"an object that goes":    {"", allWet, "", "plant(rose)", 1},
		"by its subtype":         {"", allWet, "", "fern(bracken)", 1},
		"a change of type":       {"", allWet, "statue(rose)", "plant(rose)", 1},
		"a precondition":         {"(:action rest :precondition " + allWet + " :effect (done))", "(done)", "fern(ivy)", "", 4},
		"a derived predicate":    {"(:derived (happy) " + allWet + ")", "(happy)", "fern(ivy)", "", 3},
		"an effect":              {"(:action rain :effect " + allWet + ")", allWet, "fern(ivy), plant(oak)", "", 1},
		"a test that seemed needless": {"(:action shut :precondition (forall (?p - plant) (not (outside ?p))) :effect (done))", "(done)",
			"statue(gnome), outside(gnome)", "", 1},
		"a recursion": {"(:derived (fine ?p - plant) (and (wet ?p) (forall (?q - plant) (imply (shades ?q ?p) (fine ?q)))))", "(fine rose)",
			"plant(oak), shades(oak, rose)", "", 2},
		"a cycle": {"(:derived (fine ?p - plant) (forall (?q - plant) (imply (shades ?q ?p) (fine ?q))))", "(fine rose)",
			"plant(oak), shades(oak, rose), shades(rose, oak)", "", -1},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, journal := t.Context(), &journaltest.Memory{}
			open := func() *tracker.Tracker {
				world := readPDDL(t, domain+test.more, "(:objects rose - plant bracken - fern) (:goal "+test.goal+")")
				return must(tracker.New(ctx, world, tracker.WithJournal(journal)))
			}
			first := open()
			must(first.Update(ctx, tracker.Add("true"+strings.TrimSuffix(", "+test.add, ", ")), tracker.Delete("true"+strings.TrimSuffix(", "+test.remove, ", "))))
			for _, garden := range []*tracker.Tracker{first, open()} {
				plan := must(garden.Now().PlanWith(ctx, planner.Options{Optimal: true}, ""))
				equal(t, plan.Status == planner.Unsolvable, test.want < 0)
				equal(t, len(plan.Steps), max(test.want, 0))
			}
		})
	}
}

func TestAMonitorSeesObjectsComeAndGo(t *testing.T) {
	ctx := t.Context()
	shelf := must(tracker.New(ctx, readPDDL(t, "(:types book) (:predicates (known ?b - book)) (:action study :parameters (?b - book) :effect (known ?b))",
		"(:objects atlas - book) (:goal (forall (?b - book) (known ?b)))")))
	plan := must(shelf.Now().Plan(ctx, ""))
	monitor := shelf.Monitor(plan)
	defer monitor.Stop()
	report := must(monitor.Check(ctx, must(shelf.Update(ctx, tracker.Add("book(diary)")))))
	equal(t, fmt.Sprint(report.Broken), "the goal is not reached: it needs known(diary)")
	equal(t, must(monitor.Check(ctx, must(shelf.Do(ctx, "study(atlas)")))).Done, false)
	equal(t, fmt.Sprint(must(plan.Replan(ctx, shelf.Now())).Steps), "[study(diary)]")
	equal(t, must(monitor.Check(ctx, must(shelf.Update(ctx, tracker.Delete("book(diary)"))))).Done, true)
}

// The guards of costs are no part of a world's hash. These hashes are from journals of release 1.
func TestCostsKeepTheHashOfAPDDLWorld(t *testing.T) {
	const share = "(increase (total-cost) (/ 6 (crew)))"
	for _, test := range []struct{ cost, metric, hash string }{
		{share, "", "0561edfd66a220bb865634b006730213cd87549d0bfa255500dfbaa808d8fa94"},
		{share, "(:metric minimize (total-cost))", "3a21da9d8e370397af8a3476e6787e66853c617ad2d0afb6f6fb8b74edb1054c"},
		{"(forall (?p - pier) (increase (total-cost) (fee ?p)))", "", "0561edfd66a220bb865634b006730213cd87549d0bfa255500dfbaa808d8fa94"},
	} {
		world := readPDDL(t, "(:types pier boat) (:predicates (calm)) (:functions (total-cost) (fee ?p) (crew)) (:action sail :effect (and (calm) "+test.cost+"))",
			"(:objects east - pier) (:init (= (crew) 2) (= (fee east) 1))"+test.metric)
		journal := &journaltest.Memory{Records: []tracker.Record{{Data: fmt.Appendf(nil, `{"format":1,"world":%q}`, test.hash)}}}
		is(t, errorOf(tracker.New(t.Context(), world, tracker.WithJournal(journal))), nil)
	}
}
