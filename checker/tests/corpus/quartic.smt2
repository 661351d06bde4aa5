; quartic
(set-info :status unsat)
(declare-const x Real)
(declare-const y Real)
(assert (< (+ (^ x 4) (^ y 4) 2) (* 4 x y)))
(check-sat)
