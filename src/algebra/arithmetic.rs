//! Sums, products and powers of polynomials.

use super::flint::{Ring, size};
use super::{Int, Monomial, Poly, owned_operators};
use crate::budget::{self, work};
use std::ops::{Add, Mul, Neg, Sub};

/// From this many term products on, FLINT's packed multiplication repays the conversion.
const PACKED_PRODUCT: usize = 150;
/// FLINT's exponent vectors are dense, so it loses in rings wider than this.
const PACKED_VARIABLES: usize = 64;

impl Poly {
    pub fn scale(&self, factor: &Int) -> Poly {
        if factor.is_one() { self.clone() } else { self.times_term(&Monomial::default(), factor) }
    }

    pub fn times_term(&self, monomial: &Monomial, factor: &Int) -> Poly {
        budget::tick(work::POLY_COPY.over(self.len()));
        size::check_vector(self.len() as u64, factor.bits());
        let terms = if factor.is_zero() { &[] } else { self.terms() };
        Poly::from_descending(terms.iter().map(|(own, c)| (own.times(monomial), c * factor)).collect())
    }

    pub fn pow(&self, exponent: u32) -> Poly {
        match exponent {
            0 => Poly::constant(1),
            1 => self.clone(),
            _ => {
                let half = self.pow(exponent / 2);
                if exponent % 2 == 1 { &half * &half * self } else { &half * &half }
            }
        }
    }

    /// The average length of a coefficient.
    fn mean_bits(&self) -> u64 {
        self.terms().iter().map(|term| term.1.bits()).sum::<u64>() / self.len().max(1) as u64
    }

    fn merge(&self, other: &Poly, adopt: impl Fn(&Int) -> Int) -> Poly {
        budget::tick(work::POLY_COPY.over(self.len() + other.len()));
        let mut terms = Vec::with_capacity(self.len() + other.len());
        let mut own = self.terms().iter().peekable();
        for (monomial, coefficient) in other.terms() {
            terms.extend(std::iter::from_fn(|| own.next_if(|term| term.0 > *monomial)).cloned());
            let mut sum = adopt(coefficient);
            if let Some(term) = own.next_if(|term| term.0 == *monomial) {
                sum += &term.1;
            }
            if !sum.is_zero() {
                terms.push((monomial.clone(), sum));
            }
        }
        terms.extend(own.cloned());
        Poly::from_descending(terms)
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        if other.is_zero() { self.clone() } else { self.merge(other, Int::clone) }
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        if other.is_zero() { self.clone() } else { self.merge(other, |coefficient| -coefficient) }
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: &Poly) -> Poly {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if let [(monomial, factor)] = short.terms() {
            return if monomial.is_one() { long.scale(factor) } else { long.times_term(monomial, factor) };
        }
        let products = short.len() * long.len();
        if products >= PACKED_PRODUCT && short.variables().len() + long.variables().len() <= PACKED_VARIABLES {
            let ring = Ring::of(&[self, other]);
            return ring.pack(self).mul(&ring.pack(other)).unpack();
        }
        size::check_vector(products as u64, Poly::TERM_BITS + short.mean_bits() + long.mean_bits());
        budget::tick(work::POLY_PRODUCT.over(products));
        let mut terms = Vec::with_capacity(products);
        for (monomial, factor) in short.terms() {
            terms.extend(long.terms().iter().map(|(own, c)| (own.times(monomial), c * factor)));
        }
        Poly::from_terms(terms)
    }
}

owned_operators!(Poly: Add add, Sub sub, Mul mul);

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.scale(&Int::from(-1))
    }
}
