; eval replies with the value alone, takes Z3's options, and needs a model.
(declare-const r Real)
(eval r)
(assert (and (< r 0) (= (* r r) 3)))
(check-sat)
(eval (* r r r r) :completion true)
(eval (< r (- 1)))
(eval r)
