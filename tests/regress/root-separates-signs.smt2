; The polynomial is negative below its only root, which is above 4; losing the root would flip that sign.
(declare-const u Real)
(define-fun p ((t Real)) Real (- (^ t 7) (* 2 (^ t 6)) (* 4 (^ t 5)) (^ t 4) (* 39 (^ t 3)) (* 100 (^ t 2)) t 2))
(assert (< (p u) 0))
(check-sat)
(assert (> u 4.1))
(check-sat)
