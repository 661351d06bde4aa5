//! Signs, and sets of signs: the relations that compare a polynomial with zero.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr, Mul, Neg, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sign {
    Negative,
    Zero,
    Positive,
}

impl Sign {
    pub const ALL: [Sign; 3] = [Sign::Negative, Sign::Zero, Sign::Positive];

    pub fn pow(self, exponent: u32) -> Sign {
        if exponent.is_multiple_of(2) { self * self } else { self }
    }

    pub fn ordering(self) -> Ordering {
        self.cmp(&Sign::Zero)
    }
}

impl From<Ordering> for Sign {
    fn from(ordering: Ordering) -> Sign {
        Sign::ALL[(ordering as i8 + 1) as usize]
    }
}

impl Neg for Sign {
    type Output = Sign;
    fn neg(self) -> Sign {
        Sign::ALL[2 - self as usize]
    }
}

impl Mul for Sign {
    type Output = Sign;
    fn mul(self, other: Sign) -> Sign {
        match self {
            Sign::Negative => -other,
            Sign::Zero => Sign::Zero,
            Sign::Positive => other,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Signs = Signs(0);
    pub const LT: Signs = Signs(1);
    pub const EQ: Signs = Signs(2);
    pub const LE: Signs = Signs(3);
    pub const GT: Signs = Signs(4);
    pub const NE: Signs = Signs(5);
    pub const GE: Signs = Signs(6);
    pub const ANY: Signs = Signs(7);

    pub fn contains(self, sign: Sign) -> bool {
        self & sign.into() != Signs::NONE
    }

    /// Below eight.
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn is_subset(self, other: Signs) -> bool {
        self & other == self
    }

    /// The truth of `relation` for a number known to have one of these signs, if that settles it.
    pub fn decides(self, relation: Signs) -> Option<bool> {
        if self.is_subset(relation) { Some(true) } else { self.is_subset(!relation).then_some(false) }
    }

    pub fn is_strict(self) -> bool {
        !self.contains(Sign::Zero)
    }

    /// Whether it is `=` or `!=`, which a nonzero factor of either sign leaves unchanged.
    pub fn is_equational(self) -> bool {
        self == Signs::EQ || self == Signs::NE
    }

    pub fn iter(self) -> impl Iterator<Item = Sign> {
        Sign::ALL.into_iter().filter(move |&sign| self.contains(sign))
    }

    /// The only member, if there is just one.
    pub fn single(self) -> Option<Sign> {
        self.iter().find(|&sign| self == sign.into())
    }

    pub fn map(self, change: impl Fn(Sign) -> Sign) -> Signs {
        self.iter().fold(Signs::NONE, |all, sign| all | change(sign).into())
    }

    /// The signs of a member multiplied by a number of the given sign.
    pub fn times(self, factor: Sign) -> Signs {
        self.map(|sign| sign * factor)
    }

    pub fn product(self, other: Signs) -> Signs {
        other.iter().fold(Signs::NONE, |all, sign| all | self.times(sign))
    }

    pub fn sum(self, other: Signs) -> Signs {
        let either = self | other;
        if Signs::NE.is_subset(either) && self != Signs::EQ && other != Signs::EQ {
            Signs::ANY
        } else {
            (either & Signs::NE) | (self & other & Signs::EQ)
        }
    }
}

impl From<Sign> for Signs {
    fn from(sign: Sign) -> Signs {
        Signs(1 << sign as u8)
    }
}

impl Not for Signs {
    type Output = Signs;
    fn not(self) -> Signs {
        Signs(self.0 ^ 7)
    }
}

impl BitAnd for Signs {
    type Output = Signs;
    fn bitand(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Signs;
    fn bitor(self, other: Signs) -> Signs {
        Signs(self.0 | other.0)
    }
}
