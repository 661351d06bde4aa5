//! Fields of records and elements of arrays, as constants.
//!
//! Those are calls, but only a variable can become a point of the circle. A function that is only ever called at
//! numbers has unrelated values there, so each call can be a constant of its own.

use super::{Builder, Expr};
use crate::formula::term::{Function, Operator, Sort, Term};
use crate::formula::{Model, Value};
use rustc_hash::FxHashSet;

struct Field<'a> {
    function: Function,
    call: Expr<'a>,
    constant: Expr<'a>,
}

pub struct Fields<'a>(Vec<Field<'a>>);

impl<'a> Fields<'a> {
    /// Replaces those that stand in the argument of a transcendental function. The roots must be all the terms that
    /// they occur in.
    pub fn replace(builder: &'a Builder, roots: &[Term]) -> (Fields<'a>, Vec<Term>) {
        let calls: Vec<(Function, Term)> = {
            let terms = builder.terms();
            let is_at_numbers = |call: Term| terms[call].arguments.iter().all(|&own| terms.as_number(own).is_some());
            let entangled: FxHashSet<Function> =
                terms.calls(roots).filter(|&(_, call)| !is_at_numbers(call)).map(|(function, _)| function).collect();
            let mut applications = terms.reachable(roots);
            applications.retain(|&term| matches!(terms[term].operator, Operator::Transcendental(_)));
            let is_field = |&(function, call): &(Function, Term)| {
                function.is_free() && !entangled.contains(&function) && terms[call].sort == Sort::Real
            };
            terms.calls(&applications).filter(is_field).collect()
        };
        let field = |(function, call)| Field {
            function,
            call: builder.at(call),
            constant: builder.variable(Operator::Constant, Sort::Real),
        };
        let fields: Vec<Field> = calls.into_iter().map(field).collect();
        let images = builder.replaced(roots, fields.iter().map(|own| (own.call.term, own.constant.term)).collect());
        (Fields(fields), images)
    }

    /// Enters the values of the constants in the tables of their functions.
    pub fn restore(&self, model: &mut Model) {
        for Field { function, call, constant } in &self.0 {
            let place = call.builder.values(model, call.node().arguments);
            let place: Vec<Value> = place.into_iter().map(|number| number.expect("it is a number")).collect();
            let value = model.variable(constant.var(), Sort::Real);
            model.functions.entry(*function).or_default().push((place, value));
        }
    }
}
