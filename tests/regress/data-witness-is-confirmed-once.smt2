; Confirming a witness in the integers does not confirm itself again, which overflowed the stack after long work: sat, then true.
(declare-const m Int)
(declare-const n Int)
(assert (exists ((k Int)) (= k (+ n k (- 2)))))
(assert (and (< 100000 m 100193) (= (mod (* m m) 193) 2)))
(check-sat)
(eval (= n 2))
