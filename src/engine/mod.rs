//! Decision and elimination methods. No engine imports another; `cdcl` is the Boolean search that two of them share.

mod cdcl;
pub mod covering;
pub mod mcsat;
pub mod pcad;

use crate::algebra::Point;

/// What every engine finds out about the satisfiability of a formula.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// Variables without a value may take any.
    Sat(Point),
    Unsat,
}
