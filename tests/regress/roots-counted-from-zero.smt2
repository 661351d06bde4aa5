; root-of-with-ordering counts the real roots from zero, and refuses an index that is too large or ambiguous.
(check-sat)
(get-value ((root-of-with-ordering (coeffs (- 3) 0 1) 0) (root-of-with-ordering (coeffs (- 5) 0 0 0 1) 1)))
(get-value ((root-of-with-ordering (coeffs 7 2) 0)))
(get-value ((root-of-with-ordering (coeffs (- 3) 0 1) 2)))
(get-value ((root-of-with-ordering (coeffs 0 0 (- 1) 1) 1)))
(get-value ((root-of-with-ordering (coeffs) 0)))
