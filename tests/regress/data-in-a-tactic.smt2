; A simplifying tactic repeats the assertions with data, and simplifies the others.
(declare-const x Real)
(declare-const n Int)
(assert (< 0 n x))
(assert (and (< x 5) (< x 6)))
(apply simplify)
