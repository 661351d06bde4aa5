; What follows the term of an annotation is never dropped unread: three errors, then unsat with the core (low high).
(declare-const t Real)
(assert (! (> t 0) (< t 0)))
(assert (! (> t 0) :named))
(assert (! (> t 0) :named first second))
(assert (! (< t 0) :flag :weight 2 :named low))
(assert (! (and (! (> t 0) :named inner) inner) :named high :pattern (t)))
(check-sat)
(get-unsat-core)
