; Elimination sees through bound records, recursion at constants and cardinality: the answer is x >= 0 and x <= 1.
; arguments: qe
(declare-datatype Point ((point (px Real) (py Real))))
(define-fun-rec power ((b Real) (e Int)) Real (ite (<= e 0) 1 (* b (power b (- e 1)))))
(declare-const x Real)
(assert (exists ((p Point)) (and (= x (power (px p) 2)) ((_ at-most 0) (> x 1) (< (py p) 0)))))
