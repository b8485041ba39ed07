; A greenhouse's pipes, in PDDL: types, a recursive derived predicate, conditional effects and costs.
;
; Water reaches a junction through open valves. The pump waters every bed that it
; reaches, wanted or not, and the gardener must stand at a valve to turn it.
;
;   cairn plan greenhouse-domain greenhouse-problem
(define (domain greenhouse)
  (:requirements :adl :derived-predicates :action-costs)
  (:types junction bed valve place)
  (:constants tank - junction shed - place)
  (:predicates
    (pipe ?from - junction ?v - valve ?to - (either junction bed))
    (mounted ?v - valve ?p - place)
    (gardener-at ?p - place)
    (open ?v - valve)
    (supplied ?x - (either junction bed))
    (watered ?b - bed)
    (thirsty ?b - bed))
  (:functions (total-cost) (distance ?from ?to - place))

  (:derived (supplied ?x - (either junction bed))
    (or (= ?x tank)
        (exists (?from - junction ?v - valve)
          (and (pipe ?from ?v ?x) (open ?v) (supplied ?from)))))

  (:action walk
    :parameters (?from ?to - place)
    :precondition (gardener-at ?from)
    :effect (and (not (gardener-at ?from)) (gardener-at ?to)
                 (increase (total-cost) (distance ?from ?to))))

  (:action open-valve
    :parameters (?v - valve ?p - place)
    :precondition (and (gardener-at ?p) (mounted ?v ?p) (not (open ?v)))
    :effect (and (open ?v) (increase (total-cost) 1)))

  (:action close-valve
    :parameters (?v - valve ?p - place)
    :precondition (and (gardener-at ?p) (mounted ?v ?p) (open ?v))
    :effect (and (not (open ?v)) (increase (total-cost) 1)))

  (:action run-pump
    :precondition (gardener-at shed)
    :effect (and (forall (?b - bed) (when (supplied ?b) (watered ?b)))
                 (increase (total-cost) 5))))
