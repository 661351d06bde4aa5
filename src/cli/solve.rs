//! The `solve` subcommand, and `-e` without one.

use super::arguments::{Common, Input, Solve};
use super::{Failure, input, progress};
use crate::algebra::{Point, Real, Sign, Var};
use crate::budget::{self, Stop};
use crate::formula::Model;
use crate::formula::term::{Sort, Term, Terms};
use crate::strategy::{self, Objective, Optimum, Set, Settings};
use crate::syntax::Environment;
use crate::syntax::print::{Format, Printer};
use crate::syntax::sets::decimal;
use serde_json::{Value, json};
use std::io::{self, Write};

/// What is asked about, with all that the worker needs to answer in words.
struct Question {
    terms: Terms,
    goals: Vec<Term>,
    /// In the order in which they are described.
    variables: Vec<Var>,
    printer: Printer,
    settings: Settings,
}

pub fn run(arguments: &Solve, common: &Common) -> Result<(), Failure> {
    let (mut environment, mut goals) = input::load(&arguments.input, common, false)?;
    let objective = match (&arguments.maximize, &arguments.minimize) {
        (Some(text), _) | (_, Some(text)) => {
            let term = input::load_objective(text, &mut environment, &arguments.input)?;
            // It has a value only where its quotients and roots do.
            goals.extend(environment.terms_mut().where_defined(term));
            Some(Objective { term, is_maximized: arguments.maximize.is_some() })
        }
        (None, None) => None,
    };
    let limits = common.configuration().limits(&environment);
    let question = Question::new(environment, goals, objective, &arguments.input, arguments.format(), common);
    let (display, as_json) = (progress::Display::start(), arguments.json);
    let progress = display.reporter();
    let answer = budget::supervised(limits, move || match objective {
        Some(objective) => question.optimum(objective, as_json),
        None => question.all_solutions(as_json, &progress),
    });
    drop(display);
    Ok(writeln!(io::stdout(), "{}", answer?)?)
}

/// Prints `sat` and a model, `unsat`, or `unknown` and its reason.
pub fn decide(expression: &str, common: &Common) -> Result<(), Failure> {
    let input = Input { file: None, expression: Some(expression.into()) };
    let (environment, goals) = input::load(&input, common, false)?;
    let limits = common.configuration().limits(&environment);
    let question = Question::new(environment, goals, None, &input, Format::Infix, common);
    let display = progress::Display::start();
    let answer = budget::supervised(limits, move || {
        let Question { terms, goals, variables, printer, settings } = &question;
        match strategy::check(terms, goals, settings) {
            Some(_) if variables.is_empty() => "sat".into(),
            Some(model) => format!("sat\n{}", printer.point(&model.point, variables)),
            None => "unsat".into(),
        }
    });
    drop(display);
    Ok(writeln!(io::stdout(), "{}", answer.unwrap_or_else(|reason: Stop| format!("unknown  # {reason}")))?)
}

impl Question {
    fn new(
        environment: Environment,
        mut goals: Vec<Term>,
        objective: Option<Objective>,
        input: &Input,
        format: Format,
        common: &Common,
    ) -> Question {
        let mut terms = Terms::clone(environment.terms());
        let roots: Vec<Term> = goals.iter().copied().chain(objective.map(|objective| objective.term)).collect();
        let mut variables = [terms.constants(&roots, Sort::Bool), terms.constants(&roots, Sort::Real)].concat();
        if input.expression.is_some() {
            goals = terms.false_where_undefined(&goals);
            // Typed variables have no order of declaration, and people read `y = x^2` as `y` in terms of `x`.
            variables.sort_by_key(|var| environment.variables()[var.index()].0.clone());
        }
        let (printer, settings) = (Printer::new(format, &environment), common.configuration().settings(&environment));
        Question { terms, goals, variables, printer, settings }
    }

    fn all_solutions(&self, as_json: bool, progress: &(dyn Fn(usize, usize) + Sync)) -> String {
        let solutions = strategy::solutions(&self.terms, &self.goals, &self.variables, &self.settings, progress);
        if !as_json {
            return self.printer.set_by_lines(&solutions);
        }
        let points: Option<Vec<Value>> = match &solutions.set {
            Set::Finite(points) => Some(self.points_json(points)),
            Set::Infinite(_) => None,
        };
        // `json!` would copy the points, which can be many megabytes.
        let fields =
            [("solutions", points.map_or(Value::Null, Value::Array)), ("formula", self.printer.set(&solutions).into())];
        Value::from_iter(fields).to_string()
    }

    fn optimum(mut self, objective: Objective, as_json: bool) -> String {
        let found = strategy::optimize(&self.terms, &self.goals, &[objective], &self.settings);
        // The optimum's polynomial needs a name for its unknown.
        let unknown = Var(self.printer.variables.len() as u32);
        self.printer.variables.push(("t".into(), Sort::Real));
        let found: Option<(&Model, &Optimum)> = found.as_ref().map(|(model, optima)| (model, &optima[0]));
        if as_json {
            let (status, value, point) = match found {
                None => ("infeasible", None, None),
                Some((_, Optimum::Unbounded)) => ("unbounded", None, None),
                Some((_, Optimum::Approached(value))) => ("approached", Some(value), None),
                Some((model, Optimum::Attained(value))) => {
                    ("attained", Some(value), Some(self.points_json(std::slice::from_ref(&model.point)).remove(0)))
                }
            };
            let optimum = value.map(|value| self.value_json(value, unknown));
            return json!({"status": status, "optimum": optimum, "point": point}).to_string();
        }
        let (best, bound) = if objective.is_maximized { ("maximum", "supremum") } else { ("minimum", "infimum") };
        let decimals = |value: &Real| match value.as_rational() {
            Some(rational) if rational.is_integer() => String::new(),
            _ => self.printer.comment(&format!("≈ {}", decimal(value))),
        };
        let exact = |value: &Real| self.printer.number(value, unknown);
        match found {
            None => "infeasible".into(),
            Some((_, Optimum::Unbounded)) => "unbounded".into(),
            Some((_, Optimum::Approached(value))) => {
                format!("{bound} {}, not attained{}", exact(value), decimals(value))
            }
            Some((model, Optimum::Attained(value))) => {
                format!(
                    "{best} {}{}\nat {}",
                    exact(value),
                    decimals(value),
                    self.printer.point(&model.point, &self.variables)
                )
            }
        }
    }

    /// Threads share the work by variable, because conjugate points share each variable's polynomials.
    fn points_json(&self, points: &[Point]) -> Vec<Value> {
        let column =
            |&var: &Var| points.iter().map(|point| self.value_json(&point.get_or_zero(var), var)).collect::<Vec<_>>();
        let mut objects = vec![json!({}); points.len()];
        for (var, column) in self.variables.iter().zip(budget::in_parallel(&self.variables, column)) {
            let name = &*self.printer.variables[var.index()].0;
            objects.iter_mut().zip(column).for_each(|(object, value)| object[name] = value);
        }
        objects
    }

    fn value_json(&self, value: &Real, var: Var) -> Value {
        if self.printer.variables[var.index()].1 == Sort::Bool {
            let truth = value.sign() == Sign::Positive;
            return json!({"exact": truth.to_string(), "approximation": u8::from(truth)});
        }
        Value::from_iter([
            ("exact", Value::from(self.printer.number(value, var))),
            ("approximation", value.nearest_f64().into()),
        ])
    }
}
