; A problem for greenhouse-domain: water the thirsty beds, and keep the cacti dry.
;
; The cheapest plan costs 14.
(define (problem morning-round)
  (:domain greenhouse)
  (:objects manifold - junction
            tomatoes ferns cacti - bed
            main-valve tomato-valve fern-valve cactus-valve - valve
            aisle - place)
  (:init
    (pipe tank main-valve manifold)
    (pipe manifold tomato-valve tomatoes)
    (pipe manifold fern-valve ferns)
    (pipe manifold cactus-valve cacti)
    (mounted main-valve shed) (mounted tomato-valve aisle)
    (mounted fern-valve aisle) (mounted cactus-valve aisle)
    (open fern-valve) (open cactus-valve)
    (thirsty tomatoes) (thirsty ferns)
    (gardener-at shed)
    (= (distance shed aisle) 3) (= (distance aisle shed) 3)
    (= (total-cost) 0))
  (:goal (and (forall (?b - bed) (imply (thirsty ?b) (watered ?b)))
              (not (watered cacti))))
  (:metric minimize (total-cost)))
