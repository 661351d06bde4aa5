; A function may be written with its result sort, which is checked: unsat, then two errors.
(declare-fun g (Real Real) Real)
(declare-const t Real)
(assert ((as > Bool) ((as g Real) t 1) (g (as t Real) 1)))
(check-sat)
(assert ((as g Bool) t 1))
(assert (as t))
