; Keeps stack, above and clear current by logical support, and times a list of moves.

(deftemplate above (slot top) (slot bottom))

(defrule three-high
  (logical (on ?top ?middle) (on ?middle ?bottom&~table))
  => (assert (stack ?top ?middle ?bottom)))
(defrule just-above
  (logical (on ?top ?bottom&~table))
  => (assert (above (top ?top) (bottom ?bottom))))
(defrule far-above
  (logical (on ?top ?next) (above (top ?next) (bottom ?bottom)))
  => (assert (above (top ?top) (bottom ?bottom))))
(defrule uncovered
  (logical (block ?b) (not (on ? ?b)))
  => (assert (clear ?b)))
(defrule carry-out
  (declare (salience 1))
  ?order <- (move ?b ?to)
  ?place <- (on ?b ?)
  => (retract ?order ?place) (assert (on ?b ?to)))

; The file has a line of blocks and supports, and then a line of blocks and destinations.
(deffunction race (?file)
  (open ?file in)
  (bind ?start (explode$ (readline in)))
  (bind ?moves (explode$ (readline in)))
  (loop-for-count (?i (div (length$ ?start) 2))
    (bind ?b (nth$ (- (* 2 ?i) 1) ?start))
    (assert (block ?b) (on ?b (nth$ (* 2 ?i) ?start))))
  (run)
  (bind ?began (time))
  (bind ?b nil)
  (foreach ?word ?moves
    (if (eq ?b nil) then (bind ?b ?word) else (assert (move ?b ?word)) (run) (bind ?b nil)))
  (printout t (- (time) ?began) " " (length$ (find-all-facts ((?f above)) TRUE)) crlf))
