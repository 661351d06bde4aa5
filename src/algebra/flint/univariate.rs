//! Dense integer polynomials in one variable: factors and isolating intervals.

use super::{Int, Rat};
use crate::algebra::Sign;
use crate::budget;
use flint3_sys as sys;

/// Coefficients from the constant term up; the last is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Univariate(Vec<Int>);

impl Univariate {
    pub fn new(mut coefficients: Vec<Int>) -> Univariate {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Univariate(coefficients)
    }

    pub fn coefficients(&self) -> &[Int] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// A view for FLINT to read, never to write.
    fn view(&self) -> sys::fmpz_poly_struct {
        super::register_thread();
        let length = self.0.len() as i64;
        sys::fmpz_poly_struct { coeffs: self.0.as_ptr().cast_mut().cast(), alloc: length, length }
    }

    fn quadratic_cost(&self) -> u64 {
        let (length, limbs) = (self.0.len() as u64, self.0.iter().map(Int::limbs).max().unwrap_or(1));
        length * length * (limbs + length / 16 + 4)
    }

    pub fn sign_at(&self, point: &Rat) -> Sign {
        let (mut value, mut scale) = (Int::ZERO, Int::ONE);
        for coefficient in self.0.iter().rev() {
            value = value * point.numerator() + coefficient * &scale;
            scale = scale * point.denominator();
        }
        value.sign()
    }

    /// The irreducible factors with their multiplicities, primitive and with positive leading coefficients.
    pub fn factors(&self) -> Vec<(Univariate, u32)> {
        budget::tick(3000 + 50 * self.quadratic_cost());
        unsafe {
            let mut found = std::mem::zeroed();
            sys::fmpz_poly_factor_init(&mut found);
            sys::fmpz_poly_factor(&mut found, &self.view());
            let copy = |index| {
                let factor = &*found.p.add(index);
                let coefficients = std::slice::from_raw_parts(factor.coeffs.cast::<Int>(), factor.length as usize);
                (Univariate(coefficients.to_vec()), *found.exp.add(index) as u32)
            };
            let factors = (0..found.num as usize).map(copy).collect();
            sys::fmpz_poly_factor_clear(&mut found);
            factors
        }
    }

    /// Ascending dyadic intervals, one around each real root. Needs an irreducible polynomial of degree two or more.
    pub fn isolating_intervals(&self) -> Vec<(Rat, Rat)> {
        budget::tick(2000 + 30 * self.quadratic_cost());
        let room = self.0.len();
        let (mut exact, mut starts, mut exponents) = (vec![Rat::ZERO; room], vec![Int::ZERO; room], vec![0; room]);
        let (mut exact_count, mut count) = (0, 0);
        // Each array has room for more entries than there can be roots.
        unsafe {
            sys::fmpz_poly_isolate_real_roots(
                exact.as_mut_ptr().cast(),
                &mut exact_count,
                starts.as_mut_ptr().cast(),
                exponents.as_mut_ptr(),
                &mut count,
                &self.view(),
            );
        }
        assert_eq!(exact_count, 0, "an irreducible polynomial has no rational root");
        let interval =
            |(start, power): (Int, i64)| (Rat::dyadic(start.clone(), power), Rat::dyadic(start + Int::ONE, power));
        let mut intervals: Vec<_> = starts.into_iter().zip(exponents).take(count as usize).map(interval).collect();
        intervals.sort();
        intervals
    }
}
