; Models prefer small rationals and nonzero divisors.
(declare-const x Real)
(assert (< 2 (* x x) 3))
(assert (> x 0))
(check-sat)
(get-value (x))
(reset)

(declare-const x Real)
(declare-const y Real)
(assert (>= (/ x y) 0))
(check-sat)
(get-value ((= y 0)))
