//! Schoolbook polynomials over num-bigint's integers, or over other such polynomials.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

pub trait Ring: Clone + Default + Ord {
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// Changes each integer in it; `change` must keep zero and nonzero apart, or make all zero.
    fn map_integers(&self, change: &impl Fn(&BigInt) -> BigInt) -> Self;
    /// The greatest common divisor of `start` and the integers in it.
    fn content(&self, start: BigInt) -> BigInt;

    fn scaled(&self, factor: &BigInt) -> Self {
        self.map_integers(&|own| own * factor)
    }

    fn negated(&self) -> Self {
        self.map_integers(&|own| -own)
    }

    fn primitive(&self) -> Self {
        let content = self.content(BigInt::ZERO);
        self.map_integers(&|own| if own.is_zero() { BigInt::ZERO } else { own / &content })
    }
}

impl Ring for BigInt {
    fn plus(&self, other: &BigInt) -> BigInt {
        self + other
    }

    fn times(&self, other: &BigInt) -> BigInt {
        self * other
    }

    fn map_integers(&self, change: &impl Fn(&BigInt) -> BigInt) -> BigInt {
        change(self)
    }

    fn content(&self, start: BigInt) -> BigInt {
        if start.is_zero() { start.gcd(self) } else { start.gcd(&(self % &start)) }
    }
}

/// The coefficients, constant first; the last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dense<C>(pub Vec<C>);

impl<C: Ring> Dense<C> {
    fn new(coefficients: Vec<C>) -> Dense<C> {
        Dense(coefficients).without_leading(|coefficient| *coefficient == C::default())
    }

    pub fn term(coefficient: C, degree: usize) -> Dense<C> {
        Dense::new([vec![C::default(); degree], vec![coefficient]].concat())
    }

    pub fn without_leading(mut self, vanishes: impl Fn(&C) -> bool) -> Dense<C> {
        while self.0.pop_if(|coefficient| vanishes(coefficient)).is_some() {}
        self
    }

    pub fn reductum(&self) -> Dense<C> {
        Dense::new(self.0[..self.0.len() - 1].to_vec())
    }

    pub fn derivative(&self) -> Dense<C> {
        Dense(self.0.iter().enumerate().skip(1).map(|(degree, c)| c.scaled(&degree.into())).collect())
    }

    /// The remainder, times an even power of the divisor's leading coefficient and a positive number.
    pub fn remainder(&self, divisor: &Dense<C>) -> Dense<C> {
        let leading = Dense::term(divisor.0.last().expect("the divisor is not zero").clone(), 0);
        let (mut rest, mut is_power_odd) = (self.clone(), false);
        while let Some(shift) = rest.0.len().checked_sub(divisor.0.len()) {
            let quotient = Dense::term(rest.0[rest.0.len() - 1].negated(), shift);
            rest = rest.times(&leading).plus(&divisor.times(&quotient));
            is_power_odd = !is_power_odd;
        }
        if is_power_odd { rest.times(&leading).primitive() } else { rest.primitive() }
    }

    /// The value times a positive number.
    pub fn at(&self, point: &BigRational) -> C {
        let (mut value, mut scale) = (C::default(), BigInt::one());
        for coefficient in self.0.iter().rev() {
            value = value.scaled(point.numer()).plus(&coefficient.scaled(&scale));
            scale *= point.denom();
        }
        value
    }
}

impl<C: Ring> Ring for Dense<C> {
    fn plus(&self, other: &Dense<C>) -> Dense<C> {
        let zero = C::default();
        let sum = |degree| self.0.get(degree).unwrap_or(&zero).plus(other.0.get(degree).unwrap_or(&zero));
        Dense::new((0..self.0.len().max(other.0.len())).map(sum).collect())
    }

    fn times(&self, other: &Dense<C>) -> Dense<C> {
        let mut product = vec![C::default(); self.0.len() + other.0.len()];
        for (i, own) in self.0.iter().enumerate() {
            for (j, theirs) in other.0.iter().enumerate() {
                product[i + j] = product[i + j].plus(&own.times(theirs));
            }
        }
        Dense::new(product)
    }

    fn map_integers(&self, change: &impl Fn(&BigInt) -> BigInt) -> Dense<C> {
        Dense::new(self.0.iter().map(|coefficient| coefficient.map_integers(change)).collect())
    }

    fn content(&self, start: BigInt) -> BigInt {
        self.0.iter().fold(start, |common, coefficient| coefficient.content(common))
    }
}
