; A quoted symbol is never a numeral, so an undeclared one is an error: sat, an error, unknown.
(push 1)
(declare-const |7| Real)
(assert (< |7| 7))
(check-sat)
(pop 1)
(assert (< |7| 7))
(check-sat)
