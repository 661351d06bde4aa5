; A polynomial of odd degree has a real root, also where the floats decline and the root is just above a power of two.
(declare-const u Real)
(define-fun p ((t Real)) Real (- (^ t 7) (* 2 (^ t 6)) (* 4 (^ t 5)) (^ t 4) (* 39 (^ t 3)) (* 100 (^ t 2)) t 2))
(assert (= (p u) 0))
(check-sat)
(get-value ((< 4 u 4.1)))
