; The unit disc does not reach the hyperbola x y = 1.
(declare-const x Real)
(declare-const y Real)
(assert (<= (+ (* x x) (* y y)) 1))
(assert (>= (* x y) 1))
(check-sat)
