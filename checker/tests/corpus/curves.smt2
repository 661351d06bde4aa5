; curves
(set-info :status unsat)
(declare-const x Real)
(declare-const y Real)
(assert (= (+ (* x x) (* y y y)) (+ y 2)))
(assert (= (* x y y) (+ (* x x x) 1)))
(assert (< (* x y) (- 3)))
(check-sat)
