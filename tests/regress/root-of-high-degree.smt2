; Above degree 40 floats are not tried, and the only real root, just above 2, must still be found.
(declare-const u Real)
(assert (= (^ u 45) (+ (^ u 44) (^ u 43) (* 2 (^ u 42)) (^ u 41) 1)))
(check-sat)
(get-value ((< 2 u 2.1)))
