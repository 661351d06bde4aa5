; The only root lies above b exactly where the polynomial is negative at b.
(declare-const b Real)
(define-fun p ((t Real)) Real (- (^ t 7) (* 2 (^ t 6)) (* 4 (^ t 5)) (^ t 4) (* 39 (^ t 3)) (* 100 (^ t 2)) t 2))
(get-qe (exists ((u Real)) (and (= (p u) 0) (< b u))))
