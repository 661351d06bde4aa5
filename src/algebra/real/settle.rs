//! The form of a root that is cheap to compute with: a rational, a root of its minimal polynomial, or a root over settled
//! roots with a bound on its height.
//!
//! Settling and exact signs need each other. A guess at a rational value is tested by a sign over the root's base, and a
//! sign settles the coordinates that it uses. The recursion ends because a root's base is older than the root.

use super::Real;
use super::evaluate::{settle_over, sign_of};
use super::root::{Bracket, Form, Root};
use crate::algebra::approx::Approx;
use crate::algebra::factor::factorize_univariate;
use crate::algebra::flint::Univariate;
use crate::algebra::{Poly, Rat, Sign, Var};

/// A float is taken for a fraction only up to this denominator, because each wrong guess costs an exact sign.
const LARGEST_DENOMINATOR: i64 = 1 << 12;

impl Root {
    /// The settled form, or `None` if this is it.
    pub fn settled(&self, approx: Approx) -> Option<Real> {
        let Form::Fresh(settled) = &self.form else { return None };
        // Not `get_or_init`: a thread that is paused while settling must not block the others.
        if settled.get().is_none() {
            _ = settled.set(self.settle(approx));
        }
        settled.get().cloned()
    }

    fn settle(&self, approx: Approx) -> Real {
        let (poly, base) = settle_over(&self.poly, Some(self.var), &self.base[..]);
        if base.is_empty() {
            return Root::among_factors(&poly.to_univariate(), self.bracket());
        }
        if let Some(guess) =
            Rat::recognize(approx, LARGEST_DENOMINATOR).filter(|guess| self.is_root(guess, &poly, &base))
        {
            return guess.into();
        }
        // Cauchy's bound at every place, and the product formula.
        let inherited: f64 = base.iter().map(|(var, value)| f64::from(poly.degree(*var)) * value.height()).sum();
        let height = poly.norm_bits() as f64 + inherited + 1.0;
        Root::build(poly, self.var, base, self.above, Form::Settled(height), self.bracket())
    }

    fn is_root(&self, guess: &Rat, poly: &Poly, base: &[(Var, Real)]) -> bool {
        let (low, high) = self.rational_bracket();
        let at_guess = poly.specialize(|var| (var == self.var).then_some(guess));
        low <= *guess && *guess <= high && sign_of(&at_guess, base) == Sign::Zero
    }

    /// The only root of `poly` in the bracket.
    fn among_factors(poly: &Univariate, bracket: Bracket) -> Real {
        let (low, high) = bracket.clone().ends();
        let (low, high) = (low.midpoint(), high.midpoint());
        for (factor, _) in factorize_univariate(poly) {
            let above = factor.sign_at(&high);
            if above == Sign::Zero || factor.sign_at(&low) != above {
                return match factor.coefficients() {
                    [constant, slope] => Rat::new(-constant, slope.clone()).into(),
                    _ => Root::of_irreducible(&factor, above, bracket),
                };
            }
        }
        unreachable!("some factor changes sign at a simple root")
    }
}
