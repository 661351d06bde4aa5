//! Counts of real roots and the cells of a line, by Sturm's theorem and bisection.
//!
//! All that it asks of the coefficients is their signs, so they may be polynomials in an algebraic number.

use super::dense::{Dense, Ring};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::One;

/// An open interval whose ends are roots of none of the polynomials at hand.
type Gap = [BigRational; 2];

pub enum Cell<C> {
    /// A point in it.
    Sector(BigRational),
    /// The only root in the gap, and the polynomials that have it.
    Section(Gap, Vec<Dense<C>>),
}

pub struct Line<'a, C> {
    pub sign: &'a dyn Fn(&C) -> Sign,
}

pub const INTEGERS: Line<BigInt> = Line { sign: &BigInt::sign };

/// Two polynomials, then the negated remainders of Euclid's algorithm, down to their greatest common divisor.
type Chain<C> = Vec<Dense<C>>;

fn changes(signs: impl Iterator<Item = Sign>) -> isize {
    let nonzero: Vec<Sign> = signs.filter(|&sign| sign != Sign::NoSign).collect();
    nonzero.windows(2).filter(|pair| pair[0] != pair[1]).count() as isize
}

impl<C: Ring> Line<'_, C> {
    fn trimmed(&self, poly: Dense<C>) -> Dense<C> {
        poly.without_leading(|coefficient| (self.sign)(coefficient) == Sign::NoSign)
    }

    fn sign_at(&self, poly: &Dense<C>, point: &BigRational) -> Sign {
        (self.sign)(&poly.at(point))
    }

    fn sign_far_above(&self, poly: &Dense<C>) -> Sign {
        (self.sign)(&poly.0[poly.0.len() - 1])
    }

    fn sign_far_below(&self, poly: &Dense<C>) -> Sign {
        if poly.0.len() % 2 == 1 { self.sign_far_above(poly) } else { -self.sign_far_above(poly) }
    }

    fn changes_at(&self, chain: &Chain<C>, point: &BigRational) -> isize {
        changes(chain.iter().map(|poly| self.sign_at(poly, point)))
    }

    fn changes_far_below(&self, chain: &Chain<C>) -> isize {
        changes(chain.iter().map(|poly| self.sign_far_below(poly)))
    }

    /// Needs trimmed polynomials.
    fn chain(&self, first: &Dense<C>, mut next: Dense<C>) -> Chain<C> {
        let mut chain = vec![first.clone()];
        while !next.0.is_empty() {
            let remainder = chain[chain.len() - 1].remainder(&next);
            chain.push(std::mem::replace(&mut next, self.trimmed(remainder.negated())));
        }
        chain
    }

    /// For the chain of `p` and `p' q`, the sum of the signs of `q` at the roots of `p` in the gap (Tarski's query).
    /// With `q = 1` that is the number of distinct roots.
    fn query(&self, chain: &Chain<C>, gap: &Gap) -> isize {
        self.changes_at(chain, &gap[0]) - self.changes_at(chain, &gap[1])
    }

    /// The same over the whole line.
    fn query_everywhere(&self, chain: &Chain<C>) -> isize {
        self.changes_far_below(chain) - changes(chain.iter().map(|poly| self.sign_far_above(poly)))
    }

    /// The sign of `poly` at the only root of `owner` in the gap.
    pub fn sign_at_root(&self, poly: &Dense<C>, owner: &Dense<C>, gap: &Gap) -> Sign {
        let weighted = self.trimmed(owner.derivative().times(poly).remainder(owner));
        BigInt::from(self.query(&self.chain(owner, weighted), gap)).sign()
    }

    /// The sign on a cell of one of the polynomials that it was made for.
    pub fn sign_on(&self, poly: &Dense<C>, cell: &Cell<C>) -> Sign {
        match cell {
            Cell::Sector(point) => self.sign_at(poly, point),
            Cell::Section(_, owners) if owners.contains(&self.trimmed(poly.clone())) => Sign::NoSign,
            Cell::Section([low, _], _) => self.sign_at(poly, low),
        }
    }

    /// Ascending cells on which each polynomial has one sign.
    pub fn cells(&self, polys: impl Iterator<Item = Dense<C>>) -> Vec<Cell<C>> {
        let varying = polys.map(|poly| self.trimmed(poly)).filter(|poly| poly.0.len() > 1);
        let chains: Vec<Chain<C>> = varying.map(|poly| self.chain(&poly, poly.derivative())).collect();
        let mut whole = [-BigRational::one(), BigRational::one()];
        for chain in &chains {
            while whole.iter().any(|end| self.sign_at(&chain[0], end) == Sign::NoSign)
                || self.query(chain, &whole) != self.query_everywhere(chain)
            {
                whole = whole.map(|end| end * BigInt::from(4));
            }
        }
        let mut cells = vec![Cell::Sector(whole[0].clone())];
        self.bisect(chains.iter().collect(), whole, &mut cells);
        cells
    }

    /// Adds each section in the gap, with the sector above it.
    fn bisect(&self, chains: Vec<&Chain<C>>, gap: Gap, cells: &mut Vec<Cell<C>>) {
        let counted = chains.into_iter().map(|chain| (chain, self.query(chain, &gap)));
        let (mut chains, counts): (Vec<_>, Vec<_>) = counted.filter(|&(_, count)| count > 0).unzip();
        chains.sort_by_key(|chain| chain[0].0.len());
        let Some((first, others)) = chains.split_first() else { return };
        let shares_root = |other: &&Chain<C>| self.sign_at_root(&other[0], &first[0], &gap) == Sign::NoSign;
        if counts.iter().all(|&count| count == 1) && others.iter().all(shares_root) {
            let above = Cell::Sector(gap[1].clone());
            return cells.extend([Cell::Section(gap, chains.iter().map(|chain| chain[0].clone()).collect()), above]);
        }
        let middle = self.cut(&gap, &chains);
        let [low, high] = gap;
        self.bisect(chains.clone(), [low, middle.clone()], cells);
        self.bisect(chains, [middle, high], cells);
    }

    /// A point near the middle that is no root.
    fn cut(&self, [low, high]: &Gap, chains: &[&Chain<C>]) -> BigRational {
        let mut cut = (low + high) / BigInt::from(2);
        while chains.iter().any(|chain| self.sign_at(&chain[0], &cut) == Sign::NoSign) {
            cut = (low + cut * BigInt::from(7)) / BigInt::from(8);
        }
        cut
    }

    /// A part of the gap, about `2^-halvings` as wide, that still holds the only root of `owner`.
    pub fn narrowed(&self, owner: &Dense<C>, mut gap: Gap, halvings: u32) -> Gap {
        let chain = self.chain(owner, owner.derivative());
        for _ in 0..halvings {
            let lower = [gap[0].clone(), self.cut(&gap, &[&chain])];
            gap = if self.query(&chain, &lower) == 1 { lower } else { [lower[1].clone(), gap[1].clone()] };
        }
        gap
    }
}

/// Counts the distinct real roots of an integer polynomial.
pub struct Counter(Chain<BigInt>);

impl Counter {
    /// The coefficients go from the constant term up, and the last is not zero.
    pub fn of(coefficients: &[BigInt]) -> Counter {
        let poly = Dense(coefficients.to_vec());
        Counter(INTEGERS.chain(&poly, poly.derivative()))
    }

    pub fn count(&self) -> usize {
        INTEGERS.query_everywhere(&self.0) as usize
    }

    /// How many lie below a point that is no root.
    pub fn count_below(&self, point: &BigRational) -> usize {
        (INTEGERS.changes_far_below(&self.0) - INTEGERS.changes_at(&self.0, point)) as usize
    }
}

pub fn sign_far_below(coefficients: &[BigInt]) -> Sign {
    INTEGERS.sign_far_below(&Dense(coefficients.to_vec()))
}

pub fn sign_at(coefficients: &[BigInt], point: &BigRational) -> Sign {
    INTEGERS.sign_at(&Dense(coefficients.to_vec()), point)
}
