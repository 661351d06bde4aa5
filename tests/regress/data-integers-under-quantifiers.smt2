; A bound Int is never relaxed where that is unsound: sat, unsat, sat, unsat, sat, then true and false.
(declare-const x Real)
(check-sat-assuming ((forall ((n Int)) (>= (* n n) n))))
(check-sat-assuming ((exists ((n Int)) (= (* 2 n) 1))))
(check-sat-assuming ((< 0 x 1) (forall ((n Int)) (distinct (to_real n) x))))
(check-sat-assuming ((forall ((t Real)) (is_int t))))
(check-sat-assuming ((= x 0.5)))
(get-value ((forall ((n Int)) (distinct n x)) (exists ((n Int)) (< 0 n x))))
