; umbrella
(set-info :status unsat)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (= (* x x) (* y y z)))
(assert (< z 0))
(assert (> (+ (* x x) (* x y)) 0))
(check-sat)
