//! Sparse polynomials with integer coefficients.

use super::{Int, Rational, Sign, denominator, ensure_size, power};
use crate::Result;
use dashu_int::ops::{BitTest, DivRem, Gcd};
use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

pub type Var = usize;

/// Variables with positive exponents, the highest variable first. Comparing two gives the lexicographic order.
type Monomial = Vec<(Var, u32)>;

/// A dense list of coefficients up to this degree still fits in memory.
const HIGHEST_DEGREE: u32 = if cfg!(fuzzing) { 24 } else { 1 << 20 };
/// What a term costs in memory beside its coefficient, and what each of its variables adds, about.
const TERM_BITS: usize = 512;
const POWER_BITS: usize = 128;

/// No coefficient is zero, so equal polynomials compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly(BTreeMap<Monomial, Int>);

fn multiply_monomials(a: &[(Var, u32)], b: &[(Var, u32)], product: &mut Monomial) -> Result<()> {
    product.clear();
    product.extend_from_slice(a);
    product.extend_from_slice(b);
    product.sort_unstable_by(|left, right| right.cmp(left));
    product.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        kept.1 += if is_same { next.1 } else { 0 };
        is_same
    });
    ensure!(product.iter().all(|power| power.1 <= HIGHEST_DEGREE), "a degree exceeds {HIGHEST_DEGREE}");
    Ok(())
}

fn exponent_of(monomial: &[(Var, u32)], var: Var) -> u32 {
    monomial.iter().find(|power| power.0 == var).map_or(0, |power| power.1)
}

fn divide_monomials(dividend: &[(Var, u32)], divisor: &[(Var, u32)]) -> Option<Monomial> {
    let divides = divisor.iter().all(|&(var, exponent)| exponent_of(dividend, var) >= exponent);
    let quotient = dividend.iter().map(|&(var, exponent)| (var, exponent - exponent_of(divisor, var)));
    divides.then(|| quotient.filter(|power| power.1 > 0).collect())
}

impl Poly {
    pub fn constant(value: impl Into<Int>) -> Poly {
        let mut poly = Poly::default();
        poly.add_term(&[], value.into());
        poly
    }

    pub fn variable(var: Var) -> Poly {
        Poly(BTreeMap::from([(vec![(var, 1)], Int::ONE)]))
    }

    /// Adds a term whose powers come in any order.
    pub fn add_powers(&mut self, powers: &[(Var, u32)], coefficient: Int) -> Result<()> {
        let distinct: BTreeSet<Var> = powers.iter().map(|power| power.0).collect();
        ensure!(distinct.len() == powers.len(), "a variable occurs twice in a term");
        let mut monomial = Monomial::new();
        multiply_monomials(powers, &[], &mut monomial)?;
        monomial.retain(|power| power.1 > 0);
        self.add_term(&monomial, coefficient);
        Ok(())
    }

    fn add_term(&mut self, monomial: &[(Var, u32)], coefficient: Int) {
        if let Some(known) = self.0.get_mut(monomial) {
            *known += coefficient;
            if known.is_zero() {
                self.0.remove(monomial);
            }
        } else if !coefficient.is_zero() {
            self.0.insert(monomial.to_vec(), coefficient);
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = (&[(Var, u32)], &Int)> {
        self.0.iter().map(|(monomial, coefficient)| (&monomial[..], coefficient))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Int> {
        match self.0.last_key_value() {
            None => Some(Int::ZERO),
            Some((monomial, coefficient)) => monomial.is_empty().then(|| coefficient.clone()),
        }
    }

    /// The sign of the coefficient of the highest term. That of a product is the product of its factors'.
    pub fn leading_sign(&self) -> Sign {
        self.0.last_key_value().map_or(Sign::Zero, |term| Sign::of(term.1))
    }

    pub fn variables(&self) -> BTreeSet<Var> {
        self.0.keys().flatten().map(|power| power.0).collect()
    }

    pub fn degree(&self, var: Var) -> u32 {
        self.0.keys().map(|monomial| exponent_of(monomial, var)).max().unwrap_or(0)
    }

    /// The coefficients of the powers of `var`, the constant one first.
    pub fn coefficients(&self, var: Var) -> Vec<Poly> {
        let mut coefficients = vec![Poly::default(); self.degree(var) as usize + 1];
        for (monomial, coefficient) in &self.0 {
            let rest = monomial.iter().copied().filter(|power| power.0 != var).collect();
            coefficients[exponent_of(monomial, var) as usize].0.insert(rest, coefficient.clone());
        }
        coefficients
    }

    /// The inverse of `coefficients`.
    pub fn from_coefficients(coefficients: &[Poly], var: Var) -> Result<Poly> {
        let horner = |mut sum: Poly, coefficient: &Poly| {
            sum = sum.times(&Poly::variable(var))?;
            sum.add_multiple(&Int::ONE, coefficient);
            Ok(sum)
        };
        coefficients.iter().rev().try_fold(Poly::default(), horner)
    }

    pub fn derivative(&self, var: Var) -> Poly {
        let mut derivative = Poly::default();
        for (monomial, coefficient) in &self.0 {
            if let Some(lower) = divide_monomials(monomial, &[(var, 1)]) {
                derivative.add_term(&lower, coefficient * exponent_of(monomial, var));
            }
        }
        derivative
    }

    /// Adds `factor * other`.
    pub fn add_multiple(&mut self, factor: &Int, other: &Poly) {
        for (monomial, coefficient) in &other.0 {
            self.add_term(monomial, factor * coefficient);
        }
    }

    pub fn scaled(&self, factor: &Int) -> Poly {
        let mut scaled = Poly::default();
        scaled.add_multiple(factor, self);
        scaled
    }

    pub fn minus(mut self, other: &Poly) -> Poly {
        self.add_multiple(&Int::NEG_ONE, other);
        self
    }

    pub fn times(&self, other: &Poly) -> Result<Poly> {
        let bits = |(monomial, coefficient): (&Monomial, &Int)| POWER_BITS * monomial.len() + coefficient.bit_len();
        let longest = |poly: &Poly| poly.0.iter().map(bits).max().unwrap_or(0);
        let term_bits = TERM_BITS + longest(self) + longest(other);
        let (mut product, mut monomial) = (Poly::default(), Monomial::new());
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                multiply_monomials(left, right, &mut monomial)?;
                ensure_size((product.0.len() + 1) * term_bits)?;
                product.add_term(&monomial, a * b);
            }
        }
        Ok(product)
    }

    pub fn pow(&self, exponent: u32) -> Result<Poly> {
        match exponent {
            0 => Ok(Poly::constant(1)),
            1 => Ok(self.clone()),
            _ if exponent % 2 == 1 => self.pow(exponent - 1)?.times(self),
            _ => self.times(self)?.pow(exponent / 2),
        }
    }

    /// The quotient by a divisor that is known to leave no remainder.
    pub fn over(mut self, divisor: &Poly) -> Result<Poly> {
        const INEXACT: &str = "a division that must be exact is not";
        let (top, leading) = divisor.0.last_key_value().ok_or(INEXACT)?;
        let (mut quotient, mut monomial) = (Poly::default(), Monomial::new());
        while let Some((highest, coefficient)) = self.0.pop_last() {
            let shift = divide_monomials(&highest, top).ok_or(INEXACT)?;
            let (factor, remainder) = coefficient.div_rem(leading);
            ensure!(remainder.is_zero(), "{INEXACT}");
            for (lower, coefficient) in divisor.0.iter().rev().skip(1) {
                multiply_monomials(&shift, lower, &mut monomial)?;
                self.add_term(&monomial, -(&factor * coefficient));
            }
            quotient.0.insert(shift, factor);
        }
        Ok(quotient)
    }

    /// The greatest common divisor of `start` and the coefficients.
    fn content(&self, start: Int) -> Int {
        self.0.values().fold(start, |common, next| if common.is_one() { common } else { common.gcd(next).into() })
    }

    fn shrunk(mut self, divisor: &Int) -> Poly {
        if !divisor.is_one() {
            self.0.values_mut().for_each(|coefficient| *coefficient /= divisor);
        }
        self
    }

    /// The multiple with coprime coefficients and a positive leading one. By Gauss's lemma, a product of normal
    /// polynomials is normal.
    pub fn normal(self) -> Poly {
        let content = self.content(Int::ZERO);
        let divisor = if self.leading_sign() == Sign::Negative { -content } else { content };
        self.shrunk(&divisor)
    }

    /// A positive multiple of the polynomial with `value` for `var`.
    pub fn at(&self, var: Var, value: &Rational) -> Result<Poly> {
        let (degree, denominator) = (self.degree(var), denominator(value));
        let (mut result, mut weights) = (Poly::default(), BTreeMap::new());
        for (monomial, coefficient) in &self.0 {
            let exponent = exponent_of(monomial, var);
            if let Entry::Vacant(entry) = weights.entry(exponent) {
                let weight = power(value.numerator(), exponent)? * power(&denominator, degree - exponent)?;
                ensure_size(self.0.len() * weight.bit_len())?;
                entry.insert(weight);
            }
            let rest: Monomial = monomial.iter().copied().filter(|power| power.0 != var).collect();
            result.add_term(&rest, coefficient * &weights[&exponent]);
        }
        Ok(result)
    }
}

/// A polynomial with rational coefficients, in lowest terms: the value of a real term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: Poly,
    /// Positive.
    pub denominator: Int,
}

impl Fraction {
    pub fn new(numerator: Poly, denominator: Int) -> Result<Fraction> {
        ensure!(!denominator.is_zero(), "a denominator is zero");
        let common = numerator.content(&denominator * denominator.signum()) * denominator.signum();
        Ok(Fraction { numerator: numerator.shrunk(&common), denominator: denominator / common })
    }

    pub fn as_constant(&self) -> Option<Rational> {
        Some(Rational::from_parts_signed(self.numerator.as_constant()?, self.denominator.clone()))
    }

    pub fn negated(&self) -> Fraction {
        Fraction { numerator: self.numerator.scaled(&Int::NEG_ONE), denominator: self.denominator.clone() }
    }

    pub fn sum(summands: &[&Fraction]) -> Result<Fraction> {
        let mut common = Int::ONE;
        for summand in summands {
            common = &common / (&common).gcd(&summand.denominator) * &summand.denominator;
            ensure_size(common.bit_len())?;
        }
        let mut numerator = Poly::default();
        for summand in summands {
            numerator.add_multiple(&(&common / &summand.denominator), &summand.numerator);
        }
        Fraction::new(numerator, common)
    }

    /// A positive multiple of the difference.
    pub fn gap(&self, other: &Fraction) -> Poly {
        self.numerator.scaled(&other.denominator).minus(&other.numerator.scaled(&self.denominator))
    }

    pub fn times(&self, other: &Fraction) -> Result<Fraction> {
        ensure_size(self.denominator.bit_len() + other.denominator.bit_len())?;
        Fraction::new(self.numerator.times(&other.numerator)?, &self.denominator * &other.denominator)
    }

    pub fn pow(&self, exponent: u32) -> Result<Fraction> {
        Ok(Fraction { numerator: self.numerator.pow(exponent)?, denominator: power(&self.denominator, exponent)? })
    }
}

impl From<Poly> for Fraction {
    fn from(numerator: Poly) -> Fraction {
        Fraction { numerator, denominator: Int::ONE }
    }
}

impl From<Rational> for Fraction {
    fn from(value: Rational) -> Fraction {
        Fraction { numerator: Poly::constant(value.numerator().clone()), denominator: denominator(&value) }
    }
}
