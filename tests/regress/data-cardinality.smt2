; Bounds on how many formulas hold, with weights too: unsat, sat with the one choice, unsat.
(declare-const p Bool)
(declare-const q Bool)
(declare-const x Real)
(check-sat-assuming (((_ at-least 2) (> x 1) (< x 0) (= (* x x) 0.25)) (> x (- 0.5))))
(check-sat-assuming (((_ pbeq 4 5 3 -1) p q (> x 0))))
(get-value (p q (> x 0)))
(check-sat-assuming (((_ at-most 0) p q) ((_ pbge 1 2 2) p q)))
(assert ((_ pble 1 2) p q))
