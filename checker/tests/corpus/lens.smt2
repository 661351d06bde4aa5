; lens
(set-info :status unsat)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (< (+ (* z z) (* y z) (* y y y)) x))
(assert (< (+ (* x x) (* y y)) 1))
(assert (> (* z y) 2))
(check-sat)
