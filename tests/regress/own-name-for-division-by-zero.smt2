; A model defines no name twice, even if the script has declared /0.
(declare-const /0 Real)
(assert (= /0 0))
(assert (= (/ 1 /0) 4))
(check-sat)
(get-model)
