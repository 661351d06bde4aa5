; Numbers may have exponents, as programs print them: x is 2.5, and a missing exponent is an error.
(declare-const x Real)
(assert (= (* 1e-6 x) (+ 2E-6 5.e-7 (* 0 1.5e+3 -1e-2))))
(check-sat)
(get-value (x))
(assert (> x 1e-))
