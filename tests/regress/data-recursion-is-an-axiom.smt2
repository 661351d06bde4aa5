; A recursive definition without a solution forbids sat for as long as it is declared: sat, unknown, unsat, sat.
(check-sat)
(push)
(define-fun-rec liar () Bool (not liar))
(check-sat)
(check-sat-assuming (liar))
(pop)
(check-sat)
