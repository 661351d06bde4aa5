//! Linear feasibility by Fourier-Motzkin elimination, in num-rational's fractions.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// The sum of the coefficients times the variables is at most `limit`, or below it if the inequality is strict.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Inequality {
    pub coefficients: Vec<BigRational>,
    pub limit: BigRational,
    pub is_strict: bool,
}

impl Inequality {
    /// The inequality that holds exactly where this one does not.
    pub fn negated(&self) -> Inequality {
        let coefficients = self.coefficients.iter().map(|coefficient| -coefficient).collect();
        Inequality { coefficients, limit: -&self.limit, is_strict: !self.is_strict }
    }

    /// Variables beyond the values are zero.
    pub fn holds_at(&self, values: &[BigRational]) -> bool {
        let sum: BigRational = self.coefficients.iter().zip(values).map(|(a, b)| a * b).sum();
        if self.is_strict { sum < self.limit } else { sum <= self.limit }
    }

    /// The positive combination of an upper and a lower bound on `var` in which it cancels.
    fn combined(&self, lower: &Inequality, var: usize) -> Inequality {
        let combine = |a: &BigRational, b: &BigRational| a / &self.coefficients[var] - b / &lower.coefficients[var];
        Inequality {
            coefficients: self.coefficients.iter().zip(&lower.coefficients).map(|(a, b)| combine(a, b)).collect(),
            limit: combine(&self.limit, &lower.limit),
            is_strict: self.is_strict || lower.is_strict,
        }
    }
}

/// All inequalities must have equally many coefficients.
pub fn is_feasible(mut system: Vec<Inequality>) -> bool {
    for var in 0..system.first().map_or(0, |first| first.coefficients.len()) {
        let (without, with): (Vec<_>, Vec<_>) = system.into_iter().partition(|own| own.coefficients[var].is_zero());
        let (uppers, lowers): (Vec<_>, Vec<_>) = with.into_iter().partition(|own| own.coefficients[var].is_positive());
        system = without;
        for upper in &uppers {
            system.extend(lowers.iter().map(|lower| upper.combined(lower, var)));
        }
        system.sort();
        system.dedup();
    }
    system.iter().all(|inequality| inequality.holds_at(&[]))
}
