; An assertion that was rejected turns sat into unknown, until it is popped.
(declare-const x Real)
(push 1)
(assert (< x missing))
(check-sat)
(pop 1)
(check-sat)
