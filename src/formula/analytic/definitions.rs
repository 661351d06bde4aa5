//! Steps that keep satisfiability, and spare the bounds what they cannot do. No ball proves `y = sin(x)`, so `y` is
//! replaced; and none ranges over all reals, so an existential variable becomes a constant.

use super::linear::{Linear, Part};
use super::{Builder, Expr};
use crate::algebra::{Rat, Signs};
use crate::formula::term::{Operator, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The body of a quantifier with new constants for its variables, and those constants.
pub fn witness(quantified: Expr) -> (Expr, Vec<Expr>) {
    let (builder, arguments) = (quantified.builder, quantified.node().arguments);
    let (&body, variables) = arguments.split_last().expect("a quantifier has a body");
    let constants: Vec<Expr> = variables
        .iter()
        .map(|&variable| builder.variable(Operator::Constant, builder.at(variable).node().sort))
        .collect();
    let images = variables.iter().copied().zip(constants.iter().map(|constant| constant.term)).collect();
    (builder.at(builder.replaced(&[body], images)[0]), constants)
}

/// The conjuncts of the assertions, with witnesses for the outer existentials that have transcendental functions.
pub fn with_witnesses(builder: &Builder, assertions: &[Term]) -> Vec<Term> {
    let mut known = FxHashMap::default();
    let mut pending: Vec<Term> =
        assertions.iter().rev().map(|&own| opened(builder.at(own), true, &mut known).term).collect();
    let (mut seen, mut conjuncts) = (FxHashSet::default(), Vec::new());
    while let Some(term) = pending.pop() {
        let node = builder.at(term).node();
        match node.operator {
            _ if !seen.insert(term) => {}
            Operator::And => pending.extend(node.arguments.iter().rev()),
            _ => conjuncts.push(term),
        }
    }
    conjuncts
}

/// That the formula has this truth value, with negations moved inwards.
fn opened<'a>(formula: Expr<'a>, truth: bool, known: &mut FxHashMap<(Term, bool), Expr<'a>>) -> Expr<'a> {
    if let Some(&image) = known.get(&(formula.term, truth)) {
        return image;
    }
    let (builder, node) = (formula.builder, formula.node());
    let image = match node.operator {
        Operator::Not => opened(builder.at(node.arguments[0]), !truth, known),
        Operator::And | Operator::Or => {
            let junction = if (node.operator == Operator::And) == truth { Operator::And } else { Operator::Or };
            builder.apply(junction, node.arguments.iter().map(|&part| opened(builder.at(part), truth, known)))
        }
        Operator::Quantify(quantifier) if quantifier.decisive() == truth && node.has_transcendental => {
            opened(witness(formula).0, truth, known)
        }
        _ if truth => formula,
        _ => !formula,
    };
    known.insert((formula.term, truth), image);
    image
}

/// Removes the conjuncts that define a constant, and replaces it. Gives each with its value, which may use later ones.
pub fn solve_definitions<'a>(builder: &'a Builder, conjuncts: &mut Vec<Term>) -> Vec<(Expr<'a>, Expr<'a>)> {
    let (mut solved, mut position) = (Vec::new(), 0);
    while position < conjuncts.len() {
        let Some((constant, value)) = definition(builder, conjuncts, position) else {
            position += 1;
            continue;
        };
        conjuncts.remove(position);
        *conjuncts = builder.replaced(conjuncts, [(constant.term, value.term)].into_iter().collect());
        solved.push((constant, value));
        // The value may have brought a transcendental function into an earlier equation.
        position = 0;
    }
    solved
}

/// Other equations are left to the engines, unless they tie angles together, as `a + b + c = 1` does.
fn definition<'a>(builder: &'a Builder, conjuncts: &[Term], position: usize) -> Option<(Expr<'a>, Expr<'a>)> {
    let node = builder.at(conjuncts[position]).node();
    if node.operator != Operator::Compare(Signs::EQ) || node.has_bound {
        return None;
    }
    let (mut form, part) = {
        let terms = builder.terms();
        let [left, right] = [0, 1].map(|side| Linear::of(&terms, node.arguments[side]));
        let form = left.plus(&right.scaled(&Rat::from(-1)));
        let is_constant = |term: Term| matches!(terms[term].operator, Operator::Constant(_));
        let compound: Vec<Term> = form.terms().filter(|&term| !is_constant(term)).collect();
        if !node.has_transcendental && !compound.is_empty() {
            return None;
        }
        let mut eligible: Vec<Term> =
            form.terms().filter(|&own| is_constant(own) && terms[own].sort == Sort::Real).collect();
        let inside = terms.reachable(&compound);
        eligible
            .retain(|own| inside.binary_search(own).is_err() && form.terms().filter(|term| term == own).count() == 1);
        if !node.has_transcendental {
            let mut applications = terms.reachable_while(conjuncts, |term| terms[term].has_transcendental);
            applications.retain(|&term| matches!(terms[term].operator, Operator::Transcendental(_)));
            let arguments = terms.reachable(&applications);
            eligible.retain(|own| arguments.binary_search(own).is_ok());
        }
        let part = *form.0.keys().rev().find(|part| part.term.is_some_and(|term| eligible.contains(&term)))?;
        (form, part)
    };
    let Part { term: constant, has_pi } = part;
    let coefficient = form.0.remove(&part)?;
    let value = form.scaled(&(Rat::from(-1) / coefficient)).build(builder, |term| term);
    Some((builder.at(constant?), if has_pi { value / builder.pi() } else { value }))
}
