; A comment or a string stays one after stray text, so nothing in it is run: two errors, then unknown.
(declare-const t Real)) ; (assert false)
"(assert false)"
(check-sat)
