//! Signs, and what is known about a sign: the set of those that are possible.

use std::cmp::Ordering;
use std::ops::{Add, BitAnd, Mul, Neg, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Negative,
    Zero,
    Positive,
}

use Sign::{Negative, Positive, Zero};

impl Sign {
    pub fn of<T: Ord + Default>(value: &T) -> Sign {
        value.cmp(&T::default()).into()
    }

    /// Needs a positive exponent.
    pub fn pow(self, exponent: u32) -> Sign {
        if exponent.is_multiple_of(2) { self * self } else { self }
    }
}

impl From<Ordering> for Sign {
    fn from(ordering: Ordering) -> Sign {
        match ordering {
            Ordering::Less => Negative,
            Ordering::Equal => Zero,
            Ordering::Greater => Positive,
        }
    }
}

impl Neg for Sign {
    type Output = Sign;
    fn neg(self) -> Sign {
        self * Negative
    }
}

impl Mul for Sign {
    type Output = Sign;
    fn mul(self, other: Sign) -> Sign {
        match (self, other) {
            (Zero, _) | (_, Zero) => Zero,
            _ if self == other => Positive,
            _ => Negative,
        }
    }
}

/// One bit for each sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Signs = Signs(0);
    pub const ANY: Signs = Signs(7);

    pub fn contains(self, sign: Sign) -> bool {
        self & sign.into() != Signs::NONE
    }

    fn iter(self) -> impl Iterator<Item = Sign> {
        [Negative, Zero, Positive].into_iter().filter(move |&sign| self.contains(sign))
    }

    /// Needs a positive exponent.
    pub fn pow(self, exponent: u32) -> Signs {
        self.iter().map(|sign| sign.pow(exponent)).collect()
    }
}

impl From<Sign> for Signs {
    fn from(sign: Sign) -> Signs {
        Signs(1 << sign as u8)
    }
}

impl FromIterator<Sign> for Signs {
    fn from_iter<I: IntoIterator<Item = Sign>>(signs: I) -> Signs {
        Signs(signs.into_iter().fold(0, |bits, sign| bits | Signs::from(sign).0))
    }
}

impl Not for Signs {
    type Output = Signs;
    fn not(self) -> Signs {
        Signs(self.0 ^ Signs::ANY.0)
    }
}

impl BitAnd for Signs {
    type Output = Signs;
    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}

/// The signs that a product can have.
impl Mul for Signs {
    type Output = Signs;
    fn mul(self, other: Signs) -> Signs {
        self.iter().flat_map(|a| other.iter().map(move |b| a * b)).collect()
    }
}

/// The signs that a sum can have.
impl Add for Signs {
    type Output = Signs;
    fn add(self, other: Signs) -> Signs {
        let of_sum = |a: Sign, b: Sign| match (a, b) {
            (Zero, sign) | (sign, Zero) => sign.into(),
            _ if a == b => a.into(),
            _ => Signs::ANY,
        };
        self.iter().flat_map(|a| other.iter().flat_map(move |b| of_sum(a, b).iter())).collect()
    }
}
