//! Seeded generators for property tests.

use super::{Int, Monomial, Point, Poly, Rat, Var};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() }
}

/// Up to `terms` terms, each a product of up to `degree` of the first `variables` variables.
pub fn poly(variables: u32, degree: usize, terms: usize) -> impl Strategy<Value = Poly> + Clone {
    let term = (prop::collection::vec(0..variables, 0..=degree), -4i64..=4).prop_map(|(vars, coefficient)| {
        (Monomial::from_powers(vars.into_iter().map(|var| (Var(var), 1))), Int::from(coefficient))
    });
    prop::collection::vec(term, 1..=terms).prop_map(Poly::from_terms)
}

pub fn rational() -> impl Strategy<Value = Rat> {
    (-8i64..=8, 1i64..=4).prop_map(|(numerator, denominator)| Rat::new(numerator.into(), denominator.into()))
}

pub fn rational_point(variables: usize) -> impl Strategy<Value = Point> {
    prop::collection::vec(rational(), variables).prop_map(|values| {
        let mut point = Point::default();
        values.into_iter().enumerate().for_each(|(index, value)| point.set(Var(index as u32), value.into()));
        point
    })
}

/// Whether `check` ends a computation as a false claim of FLINT's should: with a fault that names the library.
pub fn is_refuted<T>(check: impl FnOnce() -> T) -> bool {
    let Err(cause) = std::panic::catch_unwind(std::panic::AssertUnwindSafe(check)) else { return false };
    cause.downcast_ref::<&str>().is_some_and(|message| message.starts_with("FLINT's"))
}
