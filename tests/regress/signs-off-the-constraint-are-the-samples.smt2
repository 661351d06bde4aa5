; Off the constraint y = 0 a sector may hold a root of y - 2 or y + 1; its signs are those at its sample, so 0 at y = -1.
; arguments: cad --constraint --list --order y
(declare-const y Real)
(assert (and (= y 0) (> (+ y 1) 0) (< y 2)))
