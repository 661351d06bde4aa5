; A value or an elimination that is too large to build is an error, and the script goes on.
(declare-const u Real)
(assert (= (* u u) 2))
(check-sat)
(get-value ((^ (^ u 65536) 65536)))
(get-qe (exists ((v Real)) (and (= v (^ 7 60000)) (> (^ v 900000) u))))
(get-value ((^ u 4)))
