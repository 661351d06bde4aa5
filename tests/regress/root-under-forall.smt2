; A polynomial of odd degree is not nonzero everywhere.
(define-fun p ((t Real)) Real (- (^ t 7) (* 2 (^ t 6)) (* 4 (^ t 5)) (^ t 4) (* 39 (^ t 3)) (* 100 (^ t 2)) t 2))
(assert (forall ((u Real)) (not (= (p u) 0))))
(check-sat)
