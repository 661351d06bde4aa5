//! The arguments at which a transcendental function has a simpler value than a new symbol.

use super::{Evaluator, Partial};
use crate::algebra::{Poly, Rat, Sign};
use crate::formula::analytic::circle_point;
use crate::formula::closed::Symbol;
use crate::formula::lower::Fraction;
use crate::formula::term::{Operator, Term, Transcendental};
use crate::formula::{Model, Value};

/// The multiple of an angle or a logarithm is the degree of a power.
const HIGHEST_MULTIPLE: u64 = 256;

/// A real and an imaginary part.
type Complex = [Partial; 2];

impl<Decide: FnMut(Term, &Model) -> Option<bool>> Evaluator<'_, Decide> {
    pub(super) fn special_value(&mut self, function: Transcendental, argument: &Fraction) -> Option<Partial> {
        let is_at = |value: i64| self.vanishes(&argument.minus(&Fraction::number(&value.into())).numerator);
        match function {
            Transcendental::Pi => None,
            Transcendental::Log if is_at(1) => Some(Partial::Rational(Rat::ZERO)),
            Transcendental::Log => match &self.combination(argument)?[..] {
                [(factor, Transcendental::Exp, exponent)] if *factor == Rat::ONE => Some(exponent.clone()),
                _ => None,
            },
            Transcendental::Arctan => {
                let quarters = [-1, 0, 1].into_iter().find(|&value| is_at(value))?;
                let pi = self.symbol(Operator::Transcendental(Transcendental::Pi), Fraction::number(&Rat::ZERO));
                self.times(pi, Partial::Rational(Rat::new(quarters.into(), 4.into())))
            }
            Transcendental::Exp => self.exponential(argument),
            Transcendental::Cos => self.rotation(argument).map(|[cos, _]| cos),
            Transcendental::Sin => self.rotation(argument).map(|[_, sin]| sin),
        }
    }

    /// The number as a sum of rational multiples of symbols, each with its function and argument.
    fn combination(&self, number: &Fraction) -> Option<Vec<(Rat, Transcendental, Partial)>> {
        if self.vanishes(&number.numerator) {
            return Some(Vec::new());
        }
        // An angle in degrees has π above and below.
        let divisor = number.denominator.content();
        let numerator: Poly = number.numerator.divide(&number.denominator.shrink(&divisor))?;
        let mut summands = Vec::new();
        for (monomial, coefficient) in numerator.terms() {
            let (var, _) = monomial.powers().next().filter(|_| monomial.total_degree() == 1)?;
            let Symbol { operator: Operator::Transcendental(function), argument } = self.symbol_of(var)? else {
                return None;
            };
            let factor = Rat::new(coefficient.clone(), divisor.clone());
            summands.push((factor, *function, Partial::Expression(argument.clone())));
        }
        Some(summands)
    }

    /// `exp` of a sum of integer multiples of logarithms.
    fn exponential(&mut self, exponent: &Fraction) -> Option<Partial> {
        let mut product = Partial::Rational(Rat::ONE);
        for (multiple, function, base) in self.combination(exponent)? {
            let power = self.power(&base, count(&multiple).filter(|_| function == Transcendental::Log)?)?;
            product =
                if multiple.sign() == Sign::Positive { self.times(product, power) } else { self.over(product, power) }?;
        }
        Some(product)
    }

    /// `cos + i·sin` of a simple multiple of π plus integer multiples of arctangents.
    fn rotation(&mut self, angle: &Fraction) -> Option<Complex> {
        let mut product = [Rat::ONE, Rat::ZERO].map(Partial::Rational);
        for (multiple, function, tangent) in self.combination(angle)? {
            let factor = match function {
                Transcendental::Pi => circle_point(&multiple)?.map(|coordinate| self.adopt(Value::Real(coordinate))),
                Transcendental::Arctan => self.rotation_by_arctangent(tangent, &multiple)?,
                _ => return None,
            };
            product = self.complex_product(&product, &factor)?;
        }
        Some(product)
    }

    /// `(1 + i·t)ⁿ / |1 + i·t|ⁿ`, which needs a square root only for odd `n`.
    fn rotation_by_arctangent(&mut self, tangent: Partial, multiple: &Rat) -> Option<Complex> {
        let (count, one) = (count(multiple)?, Partial::Rational(Rat::ONE));
        let tangent = self.times(tangent, Partial::Rational((multiple.sign().ordering() as i64).into()))?;
        let square = self.power(&tangent, 2)?;
        let norm = self.plus(one.clone(), square)?;
        let mut length = self.power(&norm, count / 2)?;
        if count % 2 == 1 {
            let root = self.radical(norm, 2)?;
            length = self.times(length, root)?;
        }
        let step = [one, tangent];
        let [real, imaginary] = (1..count).try_fold(step.clone(), |power, _| self.complex_product(&power, &step))?;
        Some([self.over(real, length.clone())?, self.over(imaginary, length)?])
    }

    fn complex_product(&mut self, left: &Complex, right: &Complex) -> Option<Complex> {
        let mut product = |own: usize, other: usize| self.times(left[own].clone(), right[other].clone());
        let [ac, bd, ad, bc] = [product(0, 0)?, product(1, 1)?, product(0, 1)?, product(1, 0)?];
        Some([self.binary(ac, bd, |a, b| a - b, Fraction::minus)?, self.plus(ad, bc)?])
    }

    fn plus(&mut self, a: Partial, b: Partial) -> Option<Partial> {
        self.binary(a, b, |a, b| a + b, |a, b| Fraction::sum(&[a, b]))
    }

    fn over(&mut self, a: Partial, b: Partial) -> Option<Partial> {
        self.binary(a, b, |a, b| a / b, Fraction::over)
    }
}

/// The size of a small integer.
fn count(multiple: &Rat) -> Option<u32> {
    let size = multiple.numerator().small()?.unsigned_abs();
    (multiple.is_integer() && size <= HIGHEST_MULTIPLE).then_some(size as u32)
}
