; Over b = 0, w = 0 is the first root of a*w^2 + w + b for some a and the second for others, so only the cubic describes it.
; arguments: cad --variety --list --order w,a,b
(declare-const a Real)
(declare-const b Real)
(declare-const w Real)
(assert (= (+ (* w w w) w) b))
(assert (> (+ (* a w w) w b) 0))
