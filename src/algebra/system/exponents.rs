//! Dense monomials and their orders. One fits a vector register or two, so that products and tests for divisibility
//! take a few instructions.

use crate::algebra::{Int, Monomial, Poly, Var};
use crate::budget::{self, Stop, work};
use std::cmp::Ordering;

const SLOTS: usize = 32;
pub const MOST_VARIABLES: usize = SLOTS - 1;

/// The total degree, then the exponent of each variable, the smallest variable first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Exponents([u8; SLOTS]);

pub type Terms = Vec<(Exponents, Int)>;

#[derive(Clone, Copy)]
pub enum Order {
    /// Degree reverse lexicographic, which `Ord` is too. It gives the smallest bases.
    DegreeReverse,
    /// By degree, then lexicographic.
    Graded,
    Lexicographic,
}

impl Order {
    #[inline]
    pub fn compare(self, a: Exponents, b: Exponents) -> Ordering {
        let lexicographic = || a.0[1..].iter().rev().cmp(b.0[1..].iter().rev());
        match self {
            Order::DegreeReverse => a.cmp(&b),
            Order::Graded => a.degree().cmp(&b.degree()).then_with(lexicographic),
            Order::Lexicographic => lexicographic(),
        }
    }
}

fn too_high() -> ! {
    budget::stop(Stop::Incomplete("a Gröbner basis needs a degree above 255"))
}

impl Exponents {
    pub const ONE: Exponents = Exponents([0; SLOTS]);

    fn from_fn(exponent: impl Fn(usize) -> u32) -> Exponents {
        let degree: u32 = (0..MOST_VARIABLES).map(&exponent).sum();
        let degree = u8::try_from(degree).unwrap_or_else(|_| too_high());
        Exponents(std::array::from_fn(|slot| if slot == 0 { degree } else { exponent(slot - 1) as u8 }))
    }

    pub fn variable(index: usize) -> Exponents {
        Exponents::from_fn(|own| u32::from(own == index))
    }

    pub fn degree(self) -> u8 {
        self.0[0]
    }

    pub fn exponent(self, index: usize) -> u32 {
        self.0[index + 1].into()
    }

    #[inline]
    pub fn times(self, other: Exponents) -> Exponents {
        if self.degree().checked_add(other.degree()).is_none() {
            too_high();
        }
        Exponents(std::array::from_fn(|slot| self.0[slot].wrapping_add(other.0[slot])))
    }

    #[inline]
    pub fn over(self, divisor: Exponents) -> Exponents {
        debug_assert!(divisor.divides(self));
        Exponents(std::array::from_fn(|slot| self.0[slot].wrapping_sub(divisor.0[slot])))
    }

    #[inline]
    pub fn divides(self, other: Exponents) -> bool {
        // Without an early exit, so that it is vectorised.
        (0..SLOTS).fold(0, |excess, slot| excess | self.0[slot].saturating_sub(other.0[slot])) == 0
    }

    pub fn lcm(self, other: Exponents) -> Exponents {
        Exponents::from_fn(|index| self.exponent(index).max(other.exponent(index)))
    }
}

impl Ord for Exponents {
    #[inline]
    fn cmp(&self, other: &Exponents) -> Ordering {
        self.degree().cmp(&other.degree()).then_with(|| other.0.cmp(&self.0))
    }
}

impl PartialOrd for Exponents {
    fn partial_cmp(&self, other: &Exponents) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub fn monomial_of(exponents: &Exponents, variables: &[Var]) -> Monomial {
    Monomial::from_powers(variables.iter().enumerate().map(|(index, &var)| (var, exponents.exponent(index))))
}

/// `variables` has all of the polynomial's, the smallest first.
pub fn terms_of(poly: &Poly, variables: &[Var]) -> Terms {
    budget::tick(work::DENSE_EXPONENTS.over(poly.len()));
    let dense = |term: &crate::algebra::poly::Term| {
        (Exponents::from_fn(|index| variables.get(index).map_or(0, |&var| term.0.degree(var))), term.1.clone())
    };
    poly.terms().iter().map(dense).collect()
}
