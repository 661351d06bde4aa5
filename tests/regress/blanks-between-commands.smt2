; Wide spaces and byte-order marks are blank between commands, as they are inside them: sat.
(declare-const t Real) (assert (> t 0))
﻿; (assert false)
  (check-sat) 
