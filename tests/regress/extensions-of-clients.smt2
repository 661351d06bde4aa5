; The extensions that clients send are read.
(declare-const x Real)
(assert (= x (+ -3 -1.5 2. (abs -2) (pow 2 -1) (to_real 1))))
(check-sat)
(get-value (x))
(reset)

(declare-const x Real)
(assert (not (equiv (= (^ x 0) 1) true)))
(check-sat-using qfnra)
(reset)

(declare-const x Real)
(define-const k Int (- 2))
(assert (= (^ x 3) (* 4 k)))
(check-sat)
(get-value (x))
(reset)

(define-sort R () Real)
(define-sort Id (T) T)
(declare-const w (Id R))
(assert (< (* w w) 0))
(check-sat)
