//! The values that a term over integers can take lie on a lattice, such as the odd multiples of one half.
//!
//! This is the congruence analysis of Granger (1989), with rational steps.

use crate::algebra::Rat;
use crate::formula::term::{Operator, Term, Terms};
use rustc_hash::FxHashMap;

/// Steps multiply under products. One of this size tells nothing that is worth its arithmetic.
const MOST_BITS: u64 = 1 << 10;

/// `offset` plus the integer multiples of `step`, which is not negative.
#[derive(Clone, Debug, PartialEq)]
pub struct Lattice {
    pub offset: Rat,
    pub step: Rat,
    /// Otherwise the term only chooses among numbers, which lowering does exactly.
    pub has_integer: bool,
}

fn gcd(a: &Rat, b: &Rat) -> Rat {
    Rat::new(a.numerator().gcd(b.numerator()), a.denominator().lcm(b.denominator()))
}

impl Lattice {
    fn point(offset: Rat) -> Lattice {
        Lattice { offset, step: Rat::ZERO, has_integer: false }
    }

    fn with(&self, other: &Lattice, offset: Rat, step: Rat) -> Option<Lattice> {
        let has_integer = self.has_integer || other.has_integer;
        (offset.bits() + step.bits() <= MOST_BITS).then_some(Lattice { offset, step, has_integer })
    }

    fn plus(&self, other: &Lattice) -> Option<Lattice> {
        self.with(other, &self.offset + &other.offset, gcd(&self.step, &other.step))
    }

    pub fn minus(&self, other: &Lattice) -> Option<Lattice> {
        self.with(other, &self.offset - &other.offset, gcd(&self.step, &other.step))
    }

    fn times(&self, other: &Lattice) -> Option<Lattice> {
        let mixed = gcd(&(&self.step * &other.offset), &(&self.offset * &other.step));
        self.with(other, &self.offset * &other.offset, gcd(&(&self.step * &other.step), &mixed))
    }

    fn either(&self, other: &Lattice) -> Option<Lattice> {
        self.with(other, self.offset.clone(), gcd(&gcd(&self.step, &other.step), &(&self.offset - &other.offset)))
    }

    fn power(&self, exponent: u32) -> Option<Lattice> {
        if exponent == 0 {
            return Some(Lattice::point(Rat::ONE));
        }
        let half = self.power(exponent / 2)?;
        let square = half.times(&half)?;
        if exponent % 2 == 1 { square.times(self) } else { Some(square) }
    }

    /// The least member that is not negative. The step must not be zero.
    pub fn remainder(&self) -> Rat {
        &self.offset - &(Rat::from((&self.offset / &self.step).floor()) * &self.step)
    }
}

impl Terms {
    /// Whether the term is made of integers, and is one whatever they are.
    pub fn is_integer(&self, term: Term) -> bool {
        let lattices = Lattices::of(self, &[term]);
        lattices.is_integer(term) && lattices.get(term).is_some_and(|lattice| lattice.has_integer)
    }

    /// The term without the floors of sums and products of integers.
    pub fn without_idle_floors(&mut self, root: Term) -> Term {
        let lattices = Lattices::of(self, &[root]);
        let inside = |terms: &mut Terms, term: Term, arguments: &[Term]| {
            let is_floor = terms.as_call(term).is_some_and(|function| function.is_floor());
            (is_floor && lattices.is_integer(terms[term].arguments[0])).then(|| arguments[0])
        };
        self.mapped(&[root], |_, _| true, inside)[0]
    }
}

/// For those subterms that have one.
pub struct Lattices(FxHashMap<Term, Lattice>);

impl Lattices {
    pub fn of(terms: &Terms, roots: &[Term]) -> Lattices {
        let mut lattices = Lattices(FxHashMap::default());
        for term in terms.reachable(roots) {
            if let Some(lattice) = lattices.derive(terms, term) {
                lattices.0.insert(term, lattice);
            }
        }
        lattices
    }

    pub fn get(&self, term: Term) -> Option<&Lattice> {
        self.0.get(&term)
    }

    pub fn is_integer(&self, term: Term) -> bool {
        self.get(term).is_some_and(|lattice| lattice.offset.is_integer() && lattice.step.is_integer())
    }

    fn derive(&self, terms: &Terms, term: Term) -> Option<Lattice> {
        match (&terms[term].operator, &terms[term].arguments[..]) {
            (Operator::Number(value), _) => Some(Lattice::point(value.clone())),
            (Operator::Apply(function), _) if function.is_floor() => {
                Some(Lattice { offset: Rat::ZERO, step: Rat::ONE, has_integer: true })
            }
            (Operator::Add, summands) => {
                summands.iter().try_fold(Lattice::point(Rat::ZERO), |sum, &next| sum.plus(self.get(next)?))
            }
            (Operator::Multiply, factors) => {
                factors.iter().try_fold(Lattice::point(Rat::ONE), |product, &next| product.times(self.get(next)?))
            }
            (Operator::Divide, &[dividend, divisor]) => {
                let divisor = terms.as_number(divisor).filter(|divisor| !divisor.is_zero())?;
                self.get(dividend)?.times(&Lattice::point(&Rat::ONE / divisor))
            }
            (&Operator::Power(exponent), &[base]) => self.get(base)?.power(exponent),
            (Operator::Ite, &[_, then, otherwise]) => self.get(then)?.either(self.get(otherwise)?),
            _ => None,
        }
    }
}
