//! Numbers in closed form as SMT-LIB terms, which can be read back.

use super::values::Notation;
use crate::algebra::{Ball, Int, Poly, Rat, Var};
use crate::budget::{self, Stop};
use crate::formula::closed::{Atom, Closed, HIGHEST_PRECISION, Symbol};
use crate::formula::purify::Fraction;
use crate::formula::term::{Operator, Transcendental};

/// A number of more than this many bits before its point is not written in decimals.
const MOST_BITS: i64 = 1 << 20;

impl Notation {
    pub(super) fn closed(self, number: &Closed) -> String {
        if let Notation::Decimal(places) = self {
            return decimal(number, places);
        }
        let mut atoms = Vec::new();
        for atom in number.atoms.iter() {
            atoms.push(match atom {
                Atom::Algebraic(number) => self.number(number),
                Atom::Symbol(Symbol { operator, argument }) => match (operator, self.fraction(argument, &atoms)) {
                    (Operator::Transcendental(pi @ Transcendental::Pi), _) => pi.name().into(),
                    (Operator::Transcendental(function), argument) => format!("({} {argument})", function.name()),
                    (Operator::Radical(degree), argument) => format!("(^ {argument} (/ 1.0 {degree}.0))"),
                    _ => unreachable!("no other operator makes a symbol"),
                },
            });
        }
        self.fraction(&number.value, &atoms)
    }

    fn fraction(self, Fraction { numerator, denominator }: &Fraction, atoms: &[String]) -> String {
        if denominator.is_constant() {
            return self.sum(numerator, &denominator.constant_term(), atoms);
        }
        format!("(/ {} {})", self.sum(numerator, &Int::ONE, atoms), self.sum(denominator, &Int::ONE, atoms))
    }

    fn sum(self, poly: &Poly, divisor: &Int, atoms: &[String]) -> String {
        let joined = |operator: &str, parts: Vec<String>| match &parts[..] {
            [] => self.rational(&Rat::ZERO),
            [only] => only.clone(),
            _ => format!("({operator} {})", parts.join(" ")),
        };
        let mut summands = Vec::new();
        for (monomial, coefficient) in poly.terms() {
            let power = |(var, exponent): (Var, u32)| match exponent {
                1 => atoms[var.index()].clone(),
                _ => format!("(^ {} {exponent})", atoms[var.index()]),
            };
            let mut factors: Vec<String> = monomial.powers().map(power).collect();
            if coefficient != divisor || factors.is_empty() {
                factors.insert(0, self.rational(&Rat::new(coefficient.clone(), divisor.clone())));
            }
            summands.push(joined("*", factors));
        }
        joined("+", summands)
    }
}

/// The digits that both ends of a ball have, marked as inexact.
fn decimal(number: &Closed, places: u32) -> String {
    let scale = Rat::from(Int::from(10).pow(places));
    let highest = HIGHEST_PRECISION + 4 * i64::from(places);
    let digits = |ball: &Ball, precision: i64| {
        let [low, high] = ball.ends(precision, MOST_BITS)?;
        let [low_digits, high_digits] = [&low, &high].map(|end| (end.abs() * &scale).floor());
        (low_digits == high_digits).then_some((low_digits, high < Rat::ZERO))
    };
    let (digits, is_negative) = (number.refine(highest, digits)).unwrap_or_else(|| {
        budget::stop(Stop::Incomplete("the decimals of a transcendental term could not be settled"))
    });
    let digits = format!("{:0>1$}", digits.to_string(), places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let text = format!("{whole}.{}?", if fraction.is_empty() { "0" } else { fraction });
    if is_negative { format!("(- {text})") } else { text }
}
