//! Terms as Rust values. They belong to no solver, and the type system keeps them well sorted.

use super::display::write_term;
use super::node::{Node, apply, variable};
use super::number::to_rat;
use crate::algebra::{Rat, Signs};
use crate::formula::Quantifier;
use crate::formula::term::{Operator, Sort};
use num_rational::BigRational;
use std::convert::identity;
use std::fmt;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};
use std::sync::Arc;

/// A real-valued term, built with `+`, `-`, `*` and `/` from variables, `i64`s and rationals. Cloning is cheap.
///
/// As in SMT-LIB, `x / 0` is some function of `x`. It displays as an SMT-LIB term.
#[derive(Clone)]
pub struct Real(pub(super) Arc<Node>);

/// A formula, built with `&`, `|` and `!`. Cloning is cheap. It displays as an SMT-LIB term.
#[derive(Clone)]
pub struct Bool(pub(super) Arc<Node>);

macro_rules! comparisons {
    ($($(#[$doc:meta])* $method:ident $signs:ident)*) => {$(
        $(#[$doc])*
        pub fn $method(&self, other: impl Into<Real>) -> Bool {
            Bool(apply(Operator::Compare(Signs::$signs), [self.0.clone(), other.into().0]))
        }
    )*};
}

impl Real {
    /// The real variable with this name. Equal names are the same variable.
    pub fn variable(name: &str) -> Real {
        Real(variable(name, Sort::Real))
    }

    /// This term to a power; the zeroth is one.
    pub fn pow(&self, exponent: u32) -> Real {
        if exponent == 0 { 1.into() } else { Real(apply(Operator::Power(exponent), [self.0.clone()])) }
    }

    comparisons! {
        /// `self < other`
        lt LT
        /// `self <= other`
        le LE
        /// `self = other`
        equals EQ
        /// `self != other`
        differs NE
        /// `self >= other`
        ge GE
        /// `self > other`
        gt GT
    }
}

impl Bool {
    /// The Boolean variable with this name, which is distinct from a real one of the same name.
    pub fn variable(name: &str) -> Bool {
        Bool(variable(name, Sort::Bool))
    }

    /// `self` implies `other`.
    pub fn implies(&self, other: impl Into<Bool>) -> Bool {
        !self | other
    }

    /// `self` if and only if `other`.
    pub fn iff(&self, other: impl Into<Bool>) -> Bool {
        Bool(apply(Operator::Iff, [self.0.clone(), other.into().0]))
    }

    /// `then` where this formula holds, and `otherwise` elsewhere.
    pub fn ite(&self, then: impl Into<Real>, otherwise: impl Into<Real>) -> Real {
        Real(apply(Operator::Ite, [self.0.clone(), then.into().0, otherwise.into().0]))
    }

    /// Some values of the real variables with these names satisfy `body`.
    pub fn exists(names: &[&str], body: impl Into<Bool>) -> Bool {
        Bool::quantified(Quantifier::Exists, names, body.into())
    }

    /// All values of the real variables with these names satisfy `body`.
    pub fn forall(names: &[&str], body: impl Into<Bool>) -> Bool {
        Bool::quantified(Quantifier::Forall, names, body.into())
    }

    fn quantified(quantifier: Quantifier, names: &[&str], body: Bool) -> Bool {
        let bind = |body, name: &&str| apply(Operator::Quantify(quantifier), [variable(name, Sort::Real), body]);
        Bool(names.iter().rev().fold(body.0, bind))
    }
}

pub(super) fn number(value: Rat) -> Real {
    Real(apply(Operator::Number(value), []))
}

impl From<i64> for Real {
    fn from(value: i64) -> Real {
        number(value.into())
    }
}

impl From<BigRational> for Real {
    fn from(value: BigRational) -> Real {
        number(to_rat(&value))
    }
}

impl From<bool> for Bool {
    fn from(value: bool) -> Bool {
        Bool(apply(if value { Operator::And } else { Operator::Or }, []))
    }
}

macro_rules! operators {
    ($type:ident, $unary:ident $unary_method:ident $negate:expr; $($binary:ident $method:ident $operator:ident $prepare:expr),*) => {
        impl From<&$type> for $type {
            fn from(term: &$type) -> $type {
                term.clone()
            }
        }
        operators!(@each $type, $type, $unary $unary_method $negate; $($binary $method $operator $prepare),*);
        operators!(@each $type, &$type, $unary $unary_method $negate; $($binary $method $operator $prepare),*);
        impl fmt::Display for $type {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                write_term(&self.0, out)
            }
        }
        impl fmt::Debug for $type {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                write_term(&self.0, out)
            }
        }
    };
    (@each $type:ident, $left:ty, $unary:ident $unary_method:ident $negate:expr; $($binary:ident $method:ident $operator:ident $prepare:expr),*) => {
        impl $unary for $left {
            type Output = $type;
            fn $unary_method(self) -> $type {
                $type($negate(self.0.clone()))
            }
        }
        $(impl<Right: Into<$type>> $binary<Right> for $left {
            type Output = $type;
            fn $method(self, right: Right) -> $type {
                $type(apply(Operator::$operator, [self.0.clone(), $prepare(right.into().0)]))
            }
        })*
    };
}

fn negative(term: Arc<Node>) -> Arc<Node> {
    apply(Operator::Multiply, [Real::from(-1).0, term])
}

fn negation(formula: Arc<Node>) -> Arc<Node> {
    apply(Operator::Not, [formula])
}

operators!(Real, Neg neg negative; Add add Add identity, Sub sub Add negative, Mul mul Multiply identity, Div div Divide identity);
operators!(Bool, Not not negation; BitAnd bitand And identity, BitOr bitor Or identity);
