; sphere
(set-info :status unsat)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (= (+ (* x x) (* y y) (* z z)) 1))
(assert (> (+ (* x y) z) 1))
(check-sat)
