//! Terms with arithmetic operators, so that a lemma can be written as it is read.

use crate::algebra::{Rat, Real, Signs, Var};
use crate::budget::{self, work};
use crate::formula::term::{Node, Operator, Sort, Term, Terms, Transcendental};
use crate::formula::{Evaluator, Model, Value};
use rustc_hash::FxHashMap;
use std::cell::{Ref, RefCell};
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// A copy of some terms, which grows.
pub struct Builder(RefCell<Terms>);

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub builder: &'a Builder,
    pub term: Term,
}

impl Builder {
    pub fn new(terms: &Terms) -> Builder {
        Builder(RefCell::new(terms.clone()))
    }

    /// Nothing can be built while this is held.
    pub fn terms(&self) -> Ref<'_, Terms> {
        self.0.borrow()
    }

    pub fn at(&self, term: Term) -> Expr<'_> {
        Expr { builder: self, term }
    }

    fn build(&self, make: impl FnOnce(&mut Terms) -> Term) -> Expr<'_> {
        budget::tick(work::TERM_STEP);
        self.at(make(&mut self.0.borrow_mut()))
    }

    pub fn apply<'a>(&'a self, operator: Operator, arguments: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        let arguments: Vec<Term> = arguments.into_iter().map(|argument| argument.term).collect();
        self.build(|terms| terms.apply(operator, &arguments))
    }

    pub fn number(&self, value: impl Into<Rat>) -> Expr<'_> {
        self.build(|terms| terms.number(value.into()))
    }

    pub fn real(&self, value: &Real) -> Expr<'_> {
        self.build(|terms| terms.real(value))
    }

    pub fn value(&self, value: &Value) -> Expr<'_> {
        self.build(|terms| match value {
            Value::Bool(truth) => terms.truth(*truth),
            Value::Real(number) => terms.real(number),
            Value::Closed(number) => number.term(terms),
        })
    }

    pub fn pi(&self) -> Expr<'_> {
        self.apply(Operator::Transcendental(Transcendental::Pi), [])
    }

    pub fn variable(&self, kind: fn(Var) -> Operator, sort: Sort) -> Expr<'_> {
        self.build(|terms| terms.variable(kind, sort))
    }

    /// The term with other arguments.
    pub fn rebuilt(&self, term: Term, arguments: &[Term]) -> Expr<'_> {
        let node = self.at(term).node();
        self.build(|terms| match node.operator {
            _ if node.arguments[..] == *arguments => term,
            Operator::Apply(function) => terms.call(function, arguments, node.sort),
            operator => terms.apply(operator, arguments),
        })
    }

    /// The roots with each key of `images` replaced, and nothing replaced inside those.
    pub fn replaced(&self, roots: &[Term], mut images: FxHashMap<Term, Term>) -> Vec<Term> {
        let inside = self.terms().reachable_while(roots, |term| !images.contains_key(&term));
        for term in inside {
            if !images.contains_key(&term) {
                let arguments: Vec<Term> = self.at(term).node().arguments.iter().map(|own| images[own]).collect();
                images.insert(term, self.rebuilt(term, &arguments).term);
            }
        }
        roots.iter().map(|root| images[root]).collect()
    }

    /// The values of terms in a model, where no quantifier stands in the way and balls settle each sign.
    pub fn values(&self, model: &Model, queries: impl IntoIterator<Item = Term>) -> Vec<Option<Value>> {
        let queries: Vec<Term> = queries.into_iter().collect();
        let terms = self.terms();
        let mut evaluator = Evaluator::new(&terms, model.clone(), |_, _| None);
        queries.into_iter().map(|query| evaluator.value(query)).collect()
    }
}

impl<'a> Expr<'a> {
    pub fn node(self) -> Node {
        self.builder.terms()[self.term].clone()
    }

    /// Needs a variable.
    pub fn var(self) -> Var {
        self.builder.terms().variable_of(self.term).expect("it is a variable")
    }

    /// Gives a constant its value in a model.
    pub fn assign(self, value: Value, model: &mut Model) {
        model.closed.remove(&self.var());
        match value {
            Value::Bool(truth) => model.point.set(self.var(), Rat::from(i64::from(truth)).into()),
            Value::Real(number) => model.point.set(self.var(), number),
            Value::Closed(number) => {
                model.point.unset(self.var());
                model.closed.insert(self.var(), number);
            }
        }
    }

    pub fn of(self, function: Transcendental) -> Expr<'a> {
        self.builder.apply(Operator::Transcendental(function), [self])
    }

    pub fn pow(self, exponent: u32) -> Expr<'a> {
        self.builder.apply(Operator::Power(exponent), [self])
    }

    pub fn sqrt(self) -> Expr<'a> {
        self.builder.apply(Operator::Radical(2), [self])
    }

    /// That `self - other` has one of the signs.
    pub fn is(self, signs: Signs, other: impl Operand<'a>) -> Expr<'a> {
        self.builder.apply(Operator::Compare(signs), [self, other.into_expr(self.builder)])
    }

    pub fn implies(self, conclusion: Expr<'a>) -> Expr<'a> {
        !self | conclusion
    }

    pub fn has_sign_of(self, other: Expr<'a>) -> Expr<'a> {
        let cases = [Signs::LT, Signs::EQ, Signs::GT].map(|signs| other.is(signs, 0).implies(self.is(signs, 0)));
        self.builder.apply(Operator::And, cases)
    }
}

/// What can stand to the right of an operator.
pub trait Operand<'a> {
    fn into_expr(self, builder: &'a Builder) -> Expr<'a>;
}

impl<'a> Operand<'a> for Expr<'a> {
    fn into_expr(self, _: &'a Builder) -> Expr<'a> {
        self
    }
}

impl<'a> Operand<'a> for i64 {
    fn into_expr(self, builder: &'a Builder) -> Expr<'a> {
        builder.number(self)
    }
}

impl<'a> Operand<'a> for &Rat {
    fn into_expr(self, builder: &'a Builder) -> Expr<'a> {
        builder.number(self.clone())
    }
}

macro_rules! binary {
    ($($trait:ident $method:ident $operator:ident),*) => {$(
        impl<'a, Right: Operand<'a>> $trait<Right> for Expr<'a> {
            type Output = Expr<'a>;
            fn $method(self, right: Right) -> Expr<'a> {
                self.builder.apply(Operator::$operator, [self, right.into_expr(self.builder)])
            }
        }
    )*};
}

binary!(Add add Add, Mul mul Multiply, Div div Divide, BitAnd bitand And, BitOr bitor Or);

impl<'a, Right: Operand<'a>> Sub<Right> for Expr<'a> {
    type Output = Expr<'a>;
    fn sub(self, right: Right) -> Expr<'a> {
        self + -right.into_expr(self.builder)
    }
}

impl<'a> Neg for Expr<'a> {
    type Output = Expr<'a>;
    fn neg(self) -> Expr<'a> {
        self.builder.build(|terms| terms.negative(self.term))
    }
}

impl<'a> Not for Expr<'a> {
    type Output = Expr<'a>;
    fn not(self) -> Expr<'a> {
        self.builder.apply(Operator::Not, [self])
    }
}
