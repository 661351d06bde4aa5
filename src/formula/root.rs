//! An algebraic number as a term writes it.

use crate::algebra::{Int, Rat, Real};
use crate::budget::{self, Stop};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Root {
    /// The constant first.
    pub coefficients: Vec<Int>,
    pub which: Which,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Which {
    /// Counted from one, upwards.
    Numbered(u64),
    /// The only real root in this closed interval.
    Within(Rat, Rat),
}

impl Root {
    /// The number, or why there is none.
    pub fn find(&self) -> Result<Real, String> {
        let mut roots = Real::roots_of(&self.coefficients);
        match &self.which {
            &Which::Numbered(number) if (1..=roots.len() as u64).contains(&number) => {
                Ok(roots.swap_remove(number as usize - 1))
            }
            Which::Numbered(_) => Err(format!("the polynomial has {} real roots", roots.len())),
            Which::Within(low, high) => {
                let range = Real::from(low.clone())..=Real::from(high.clone());
                roots.retain(|root| range.contains(root));
                let count = roots.len();
                roots.pop().filter(|_| count == 1).ok_or_else(|| format!("the interval holds {count} roots, not one"))
            }
        }
    }

    pub(super) fn value(&self) -> Real {
        self.find().unwrap_or_else(|_| budget::stop(Stop::Incomplete("a term names a root that does not exist")))
    }
}
