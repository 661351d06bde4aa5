//! A refutation: a list of clauses, each true in every model of the problem by one rule, that ends in the empty one.

use crate::graph::Literal;
use crate::names::{Names, Register, index};
use crate::problem::Problem;
use crate::rules::{self, Hypotheses, Projections};
use crate::sexpr::{Reader, Sexpr};
use crate::{Refusal, Result};
use std::collections::HashSet;

struct Refutation {
    names: Names,
    asserted: HashSet<Literal>,
    clauses: Register<Vec<Literal>>,
    projections: Projections,
    has_empty_clause: bool,
}

pub fn check(problem: Problem, steps: &mut Reader) -> Result<()> {
    let mut refutation = Refutation {
        asserted: problem.assertions.iter().map(|assertion| assertion.literal).collect(),
        names: Names::new(problem),
        clauses: Register::new('c'),
        projections: Projections::default(),
        has_empty_clause: false,
    };
    while let Some(step) = steps.next_item()? {
        let (kind, arguments) = step.call()?;
        refutation.step(kind, arguments).map_err(|cause| Refusal(format!("{kind}: {cause}")))?;
    }
    ensure!(refutation.has_empty_clause, "it ends without the empty clause");
    Ok(())
}

impl Refutation {
    fn step(&mut self, kind: &str, arguments: &[Sexpr]) -> Result<()> {
        match (kind, arguments) {
            (
                "input" | "gate" | "definition" | "propagation" | "identity" | "interval" | "cell",
                [name, list, hints @ ..],
            ) => {
                let mut clause = self.names.literals(list.items()?)?;
                clause.sort_unstable();
                clause.dedup();
                self.justify(kind, &clause, hints)?;
                self.has_empty_clause |= clause.is_empty();
                self.clauses.add(name, clause)
            }
            ("product", factors) => self.projections.add_product(factors, &mut self.names),
            _ => self.names.define(kind, arguments),
        }
    }

    fn justify(&mut self, rule: &str, clause: &[Literal], hints: &[Sexpr]) -> Result<()> {
        let names = &mut self.names;
        match (rule, hints) {
            ("input", []) => match &names.problem.gap {
                _ if clause.iter().any(|literal| self.asserted.contains(literal)) => Ok(()),
                Some(gap) => refuse!("the problem does not assert this, unless in what could not be read ({gap})"),
                None => refuse!("the problem does not assert this"),
            },
            ("gate", [gate]) => rules::gate(clause, names.literal(gate)?, None, &names.problem.graph),
            ("gate", [gate, part]) => {
                rules::gate(clause, names.literal(gate)?, Some(index(part)?), &names.problem.graph)
            }
            ("definition", variables) => {
                let variables: Vec<_> = variables.iter().map(|name| names.variable(name)).collect::<Result<_>>()?;
                rules::definition(clause, &variables, names.graph())
            }
            ("propagation", premises) => rules::propagation(clause, premises.iter().map(|name| self.clauses.get(name))),
            ("identity", summands) => rules::identity(&Hypotheses::against(clause, names.graph()), summands, names),
            ("interval", [poly]) => {
                let (hypotheses, poly) = (Hypotheses::against(clause, names.graph()), names.normal_poly(poly)?);
                rules::interval(&hypotheses, poly, names.graph())
            }
            ("cell", _) => {
                rules::cell(&Hypotheses::against(clause, names.graph()), hints, names, &mut self.projections)
            }
            _ => refuse!("the rule takes other arguments"),
        }
    }
}
