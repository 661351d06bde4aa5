; Roots over roots have exact values.
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (and (= (* x x) 2) (= (* y y) (+ x 1)) (= (* z y) 1) (> x 0) (> y 0)))
(check-sat)
(get-value (z (- (* z z) x)))
