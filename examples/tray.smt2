; Squares of side x are cut from the corners of a 16 by 10 sheet. Can the folded tray hold more than 144?
(declare-const x Real)
(assert (< 0 x 5))
(assert (> (* x (- 16 (* 2 x)) (- 10 (* 2 x))) 144))
(check-sat)
