; A let or a definition may not repeat a name. In a quantifier the last one counts, and inner binders hide outer ones.
(check-sat-assuming ((let ((a 1) (a 2)) (= a 2))))
(define-fun pick ((a Real) (|a| Real)) Real a)
(check-sat-assuming ((forall ((a Bool) (a Real)) (>= (* a a) 0))))
(define-fun above ((b Bool) (y Real)) Bool (exists ((t Real)) (and (> t y) (= b (< t 0)))))
(check-sat-assuming ((forall ((t Real)) (= (above (above true t) t) true))))
(check-sat-assuming ((let ((a 1)) (let ((a 2) (b a)) (= a b)))))
