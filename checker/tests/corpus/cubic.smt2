; cubic
(set-info :status unsat)
(declare-const x Real)
(declare-const y Real)
(assert (= (+ (* y y y) (* x y) 1) 0))
(assert (> (+ (* y y) x) 0))
(assert (> (* y y y) (* x x)))
(check-sat)
