; default
(set-info :status sat)
(declare-const x Real)
(assert (exists ((t Real)) (and (> t x) (= (/ t 0) 5))))
(check-sat)
