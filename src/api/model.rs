//! Reading values off a model.

use super::node::Node;
use super::translate::Translator;
use super::{Bool, Limits, Number, Real, Unknown};
use crate::algebra::{self, Point};
use crate::formula::{self, Value};
use crate::strategy;
use std::sync::Arc;

/// A value for every variable; those that no assertion mentions are zero or false.
#[derive(Clone)]
pub struct Model(pub(super) Arc<(Translator, formula::Model)>);

pub(super) fn real(value: Value) -> algebra::Real {
    if let Value::Real(number) = value { number } else { unreachable!("a real term has a real value") }
}

impl Model {
    /// The exact value of a term.
    pub fn value(&self, term: &Real, limits: &Limits) -> Result<Number, Unknown> {
        self.evaluate(term.0.clone(), limits, |value| Number::new(&real(value)))
    }

    /// Whether a formula holds.
    pub fn holds(&self, formula: &Bool, limits: &Limits) -> Result<bool, Unknown> {
        self.evaluate(formula.0.clone(), limits, |value| value == Value::Bool(true))
    }

    fn evaluate<T: Send + 'static>(
        &self,
        term: Arc<Node>,
        limits: &Limits,
        read: fn(Value) -> T,
    ) -> Result<T, Unknown> {
        let shared = self.0.clone();
        limits.run(term.depth, move || {
            let (known, whole) = &*shared;
            // Only the term's own variables are copied, so that reading every value takes linear time.
            let mut translator = Translator::default();
            let (term, mut point) = (translator.term(&term), Point::default());
            for (var, name, sort) in translator.variables() {
                point.set(
                    var,
                    known.variable(name, sort).map_or(algebra::Real::ZERO, |own| whole.point.get_or_zero(own)),
                );
            }
            let (functions, quotient_default) = (whole.functions.clone(), whole.quotient_default.clone());
            let model = formula::Model { point, functions, quotient_default, ..Default::default() };
            read(strategy::evaluate(&translator.terms, &model, &[term]).swap_remove(0))
        })
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (translator, model) = &*self.0;
        out.debug_map()
            .entries(translator.variables().map(|(var, name, sort)| (name, model.variable(var, sort))))
            .finish()
    }
}
