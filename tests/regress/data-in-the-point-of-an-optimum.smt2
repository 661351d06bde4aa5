; The point of an optimum has the integers too: the maximum is 5, at x = 2 and n = 3.
; arguments: solve --format infix --maximize x+n
(declare-const x Real)
(declare-const n Int)
(declare-const unused Int)
(assert (and (< (* n n) 15) (<= x 2)))
