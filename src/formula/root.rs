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
    /// Counted from zero, upwards. Readers differ on how often a repeated root counts, so there may be none.
    Simple(u64),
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
            Which::Simple(_) if self.critical_points().iter().any(|point| roots.contains(point)) => {
                Err("the polynomial has a repeated root".into())
            }
            &Which::Simple(index) if index < roots.len() as u64 => Ok(roots.swap_remove(index as usize)),
            Which::Numbered(_) | Which::Simple(_) => Err(format!("the polynomial has {} real roots", roots.len())),
            Which::Within(low, high) => {
                let range = Real::from(low.clone())..=Real::from(high.clone());
                roots.retain(|root| range.contains(root));
                let count = roots.len();
                roots.pop().filter(|_| count == 1).ok_or_else(|| format!("the interval holds {count} roots, not one"))
            }
        }
    }

    /// The real roots of the derivative.
    fn critical_points(&self) -> Vec<Real> {
        let derivative = (1i64..).zip(self.coefficients.iter().skip(1)).map(|(degree, c)| Int::from(degree) * c);
        Real::roots_of(&derivative.collect::<Vec<_>>())
    }

    pub(super) fn value(&self) -> Real {
        self.find().unwrap_or_else(|_| budget::stop(Stop::Incomplete("a term names a root that does not exist")))
    }
}
