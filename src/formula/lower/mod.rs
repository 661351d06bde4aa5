//! From terms to formulas over polynomial atoms.
//!
//! `ite` and division split a real term into guarded cases. A term without bound variables that grows too large is
//! named by a new variable instead, and so is each application of an uninterpreted function (Ackermann 1954).

mod fraction;

pub(super) use fraction::Fraction;

use super::Formula;
use super::term::{Function, Operator, Sort, Term, Terms};
use crate::algebra::{Int, Poly, Real, Signs, Var};
use crate::budget::{self, Stop};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const MOST_CASES: usize = 8;
/// Term products above which the factors are named rather than expanded.
const MOST_PRODUCTS: usize = 50_000;
/// A constant of 8 MB; larger products and powers are refused.
pub(super) const MOST_BITS: u64 = 1 << 26;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Satisfiability,
    /// Avoids new variables where it can, because each has to be eliminated again.
    Equivalence,
}

pub struct Application {
    pub function: Function,
    pub term: Term,
    pub result: Var,
}

pub struct Lowered {
    /// One for each root.
    pub formulas: Vec<Formula>,
    /// Fixes the variables in `names`, and makes the applications functional.
    pub definitions: Formula,
    pub names: Vec<Var>,
    pub applications: Vec<Application>,
    /// Stands for every division by zero whose dividend has a bound variable, so it is exact only where it drops out.
    pub open_quotient: Option<Var>,
    /// For each division without a bound variable, that its divisor is not zero.
    pub regular_divisions: Vec<Formula>,
    /// The values of the names that stand for roots.
    pub roots: Vec<(Var, Real)>,
    unused: Var,
}

impl Lowered {
    /// A variable above all that the terms and their lowering use.
    pub fn fresh_variable(&self) -> Var {
        self.unused
    }

    /// The conjunction of the roots and the definitions.
    pub fn conjunction(&self) -> Formula {
        Formula::and(self.formulas.iter().cloned()) & self.definitions.clone()
    }

    /// Says that every division by zero gives the open quotient.
    pub fn quotients_agree(&self) -> Formula {
        let quotients =
            self.applications.iter().filter(|application| application.function == Function::DIVISION_BY_ZERO);
        let agrees =
            |application: &Application| Some(Poly::variable(application.result) - Poly::variable(self.open_quotient?));
        Formula::and(quotients.filter_map(agrees).map(|difference| Formula::atom(&difference, Signs::EQ)))
    }
}

/// The guards exclude each other and cover everything.
type Cases = Rc<[(Formula, Fraction)]>;

#[derive(Clone)]
enum Meaning {
    Truth(Formula),
    Number(Cases),
}

struct Call {
    arguments: Vec<Meaning>,
    /// Where the function is really applied.
    guard: Formula,
    result: Meaning,
}

struct Lowering<'a> {
    terms: &'a Terms,
    purpose: Purpose,
    meanings: FxHashMap<Term, Meaning>,
    /// Sums used only by one other sum, which takes over their summands.
    absorbed: FxHashMap<Term, bool>,
    next: Var,
    always: Formula,
    definitions: Vec<Formula>,
    calls: FxHashMap<Function, Vec<Call>>,
    result: Lowered,
}

/// The roots must be of sort Bool.
pub fn lower(terms: &Terms, roots: &[Term], purpose: Purpose) -> Lowered {
    let always = Formula::constant(true);
    let result = Lowered {
        formulas: Vec::new(),
        definitions: always.clone(),
        names: Vec::new(),
        applications: Vec::new(),
        open_quotient: None,
        regular_divisions: Vec::new(),
        roots: Vec::new(),
        unused: Var(0),
    };
    let (meanings, absorbed, calls) = Default::default();
    let next = Var(terms.variable_count());
    let mut lowering =
        Lowering { terms, purpose, meanings, absorbed, next, always, definitions: Vec::new(), calls, result };
    let reachable = terms.reachable(roots);
    for node in reachable.iter().map(|&term| &terms[term]) {
        for &sum in node.arguments.iter().filter(|&&argument| terms[argument].operator == Operator::Add) {
            lowering.absorbed.entry(sum).and_modify(|alone| *alone = false).or_insert(node.operator == Operator::Add);
        }
    }
    for term in reachable {
        if lowering.absorbed.get(&term) != Some(&true) {
            budget::tick(150);
            let meaning = lowering.meaning(term);
            lowering.meanings.insert(term, meaning);
        }
    }
    let formulas = roots.iter().map(|&root| lowering.truth(root)).collect();
    Lowered { formulas, definitions: Formula::and(lowering.definitions), unused: lowering.next, ..lowering.result }
}

fn compare(left: &Cases, right: &Cases, signs: Signs) -> Formula {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    Formula::and(pairs.map(|((left_guard, a), (right_guard, b))| {
        let Fraction { numerator, denominator } = a.minus(b);
        let ignores_sign = denominator.is_constant() || signs.is_equational();
        let atom = Formula::atom(&if ignores_sign { numerator } else { numerator * denominator }, signs);
        if left.len() * right.len() == 1 {
            atom
        } else {
            Formula::or([!left_guard.clone(), !right_guard.clone(), atom])
        }
    }))
}

fn equal(left: &Meaning, right: &Meaning) -> Formula {
    match (left, right) {
        (Meaning::Truth(a), Meaning::Truth(b)) => a.iff(b),
        (Meaning::Number(a), Meaning::Number(b)) => compare(a, b, Signs::EQ),
        _ => unreachable!("terms are well sorted"),
    }
}

fn guarded(cases: &Cases, condition: &Formula) -> impl Iterator<Item = (Formula, Fraction)> {
    let all = cases.iter().map(|(guard, value)| (guard.clone() & condition.clone(), value.clone()));
    all.filter(|case| case.0.as_constant() != Some(false))
}

fn size(cases: &Cases) -> usize {
    cases.iter().map(|case| case.1.size()).max().unwrap_or(0)
}

impl Lowering<'_> {
    fn truth(&self, term: Term) -> Formula {
        if let Meaning::Truth(formula) = &self.meanings[&term] {
            formula.clone()
        } else {
            unreachable!("terms are well sorted")
        }
    }

    fn number(&self, term: Term) -> Cases {
        if let Meaning::Number(cases) = &self.meanings[&term] {
            cases.clone()
        } else {
            unreachable!("terms are well sorted")
        }
    }

    fn only(&self, value: Fraction) -> Cases {
        Rc::new([(self.always.clone(), value)])
    }

    fn variable(&self, var: Var, sort: Sort) -> Meaning {
        match sort {
            Sort::Bool => Meaning::Truth(Formula::proposition(var)),
            Sort::Real => Meaning::Number(self.only(Fraction::variable(var))),
        }
    }

    fn fresh(&mut self) -> Var {
        self.next.0 += 1;
        Var(self.next.0 - 1)
    }

    fn meaning(&mut self, term: Term) -> Meaning {
        let node = &self.terms[term];
        let arguments = &node.arguments[..];
        let may_name = self.purpose == Purpose::Satisfiability && !node.has_bound;
        let truths = || arguments.iter().map(|&argument| self.truth(argument));
        Meaning::Truth(match &node.operator {
            &Operator::Constant(var) | &Operator::Bound(var) => return self.variable(var, node.sort),
            &Operator::Apply(function) => {
                let arguments = arguments.iter().map(|argument| self.meanings[argument].clone()).collect();
                return self.call(function, term, arguments, self.always.clone());
            }
            _ if node.sort == Sort::Real => {
                let cases = self.cases(term, may_name);
                return Meaning::Number(if may_name && cases.len() > MOST_CASES / 2 {
                    self.name(&cases)
                } else {
                    cases
                });
            }
            &Operator::Compare(signs) => compare(&self.number(arguments[0]), &self.number(arguments[1]), signs),
            Operator::Not => !self.truth(arguments[0]),
            Operator::And => Formula::and(truths()),
            Operator::Or => Formula::or(truths()),
            Operator::Iff => self.truth(arguments[0]).iff(&self.truth(arguments[1])),
            Operator::Ite => {
                Formula::ite(&self.truth(arguments[0]), self.truth(arguments[1]), self.truth(arguments[2]))
            }
            &Operator::Quantify(quantifier) => {
                let (&body, bound) = arguments.split_last().expect("a quantifier has a body");
                let bound: Vec<Var> = bound.iter().filter_map(|&variable| self.terms.variable_of(variable)).collect();
                Formula::quantify(quantifier, &bound, self.truth(body))
            }
            _ => unreachable!("terms are well sorted"),
        })
    }

    fn cases(&mut self, term: Term, may_name: bool) -> Cases {
        let node = &self.terms[term];
        let arguments = &node.arguments[..];
        match &node.operator {
            Operator::Number(value) => self.only(Fraction::number(value)),
            Operator::Root(coefficients, index) => self.root(coefficients, *index),
            Operator::Add => self.sum(term, may_name),
            Operator::Multiply => arguments[1..].iter().fold(self.number(arguments[0]), |product, &factor| {
                self.product(product, self.number(factor), may_name)
            }),
            &Operator::Power(exponent) => self.power(self.number(arguments[0]), exponent, may_name),
            Operator::Divide => self.quotient(term),
            Operator::Ite => {
                let (condition, then, otherwise) =
                    (self.truth(arguments[0]), self.number(arguments[1]), self.number(arguments[2]));
                guarded(&then, &condition).chain(guarded(&otherwise, &!condition.clone())).collect()
            }
            _ => unreachable!("terms are well sorted"),
        }
    }

    fn name(&mut self, cases: &Cases) -> Cases {
        let var = self.fresh();
        let name = self.only(Fraction::variable(var));
        self.result.names.push(var);
        self.definitions.push(compare(&name, cases, Signs::EQ));
        name
    }

    fn root(&mut self, coefficients: &[Int], index: usize) -> Cases {
        let (var, value) = (self.fresh(), Real::roots_of(coefficients).swap_remove(index));
        self.result.names.push(var);
        self.definitions.push(Formula::pin(var, &value));
        self.result.roots.push((var, value));
        self.only(Fraction::variable(var))
    }

    fn combine(
        &mut self,
        mut left: Cases,
        right: Cases,
        may_name: bool,
        operation: fn(&Fraction, &Fraction) -> Fraction,
    ) -> Cases {
        if may_name && left.len() * right.len() > MOST_CASES {
            left = self.name(&left);
        }
        if let ([(_, a)], [(_, b)]) = (&left[..], &right[..]) {
            return self.only(operation(a, b));
        }
        left.iter()
            .flat_map(|(guard, a)| guarded(&right, guard).map(move |(both, b)| (both, operation(a, &b))))
            .collect()
    }

    fn sum(&mut self, term: Term, may_name: bool) -> Cases {
        let (mut pending, mut summands) = (self.terms[term].arguments.to_vec(), Vec::new());
        while let Some(next) = pending.pop() {
            match self.absorbed.get(&next) {
                Some(true) => pending.extend_from_slice(&self.terms[next].arguments),
                _ => summands.push(self.number(next)),
            }
        }
        let (plain, split): (Vec<Cases>, Vec<Cases>) = summands.into_iter().partition(|cases| cases.len() == 1);
        let start = self.only(Fraction::sum(&plain.iter().map(|cases| &cases[0].1).collect::<Vec<_>>()));
        split.into_iter().fold(start, |sum, next| self.combine(sum, next, may_name, |a, b| Fraction::sum(&[a, b])))
    }

    fn product(&mut self, left: Cases, right: Cases, may_name: bool) -> Cases {
        let bits = |cases: &Cases| cases.iter().map(|case| case.1.bits()).max().unwrap_or(0);
        if bits(&left) + bits(&right) > MOST_BITS {
            budget::stop(Stop::Incomplete("a constant exceeds 2^26 bits"));
        }
        if may_name && size(&left).min(size(&right)) > 1 && size(&left) * size(&right) > MOST_PRODUCTS {
            let (left, right) = (self.name(&left), self.name(&right));
            return self.combine(left, right, may_name, Fraction::times);
        }
        self.combine(left, right, may_name, Fraction::times)
    }

    fn power(&mut self, mut base: Cases, exponent: u32, may_name: bool) -> Cases {
        // The expansion has at most (exponent + terms - 1) choose (terms - 1) terms, with growing coefficients.
        let terms = (1..size(&base)).fold(1.0, |count, k| count * (f64::from(exponent) + k as f64) / k as f64);
        if may_name && size(&base) > 1 && terms * f64::from(exponent) > 20.0 * MOST_PRODUCTS as f64 {
            base = self.name(&base);
        }
        if base.iter().any(|case| case.1.bits().saturating_mul(exponent.into()) > MOST_BITS) {
            budget::stop(Stop::Incomplete("a constant exceeds 2^26 bits"));
        }
        base.iter().map(|(guard, value)| (guard.clone(), value.pow(exponent))).collect()
    }

    fn quotient(&mut self, term: Term) -> Cases {
        let arguments = &self.terms[term].arguments;
        let (dividend, divisor) = (self.number(arguments[0]), self.number(arguments[1]));
        let is_zero = compare(&divisor, &self.only(Fraction::number(&0.into())), Signs::EQ);
        let mut cases = Vec::new();
        for (guard, value) in divisor.iter().filter(|case| !case.1.numerator.is_zero()) {
            let condition = guard.clone() & Formula::atom(&value.numerator, Signs::NE);
            cases.extend(guarded(&dividend, &condition).map(|(guard, top)| (guard, top.over(value))));
        }
        if is_zero.as_constant() != Some(false) {
            let unspecified = if self.terms[arguments[0]].has_bound {
                let var = self.result.open_quotient.unwrap_or_else(|| self.fresh());
                self.result.open_quotient = Some(var);
                self.variable(var, Sort::Real)
            } else {
                let guard = if self.terms[term].has_bound { self.always.clone() } else { is_zero.clone() };
                self.call(Function::DIVISION_BY_ZERO, term, vec![Meaning::Number(dividend)], guard)
            };
            self.result.regular_divisions.extend((!self.terms[term].has_bound).then(|| !is_zero.clone()));
            if let Meaning::Number(unspecified) = unspecified {
                cases.extend(guarded(&unspecified, &is_zero));
            }
        }
        cases.into()
    }

    fn call(&mut self, function: Function, term: Term, arguments: Vec<Meaning>, guard: Formula) -> Meaning {
        if function != Function::DIVISION_BY_ZERO && self.terms[term].has_bound {
            budget::stop(Stop::Incomplete("an uninterpreted function is applied to a bound variable"));
        }
        let var = self.fresh();
        let result = self.variable(var, self.terms[term].sort);
        let calls = self.calls.entry(function).or_default();
        for earlier in calls.iter() {
            let same_arguments = earlier.arguments.iter().zip(&arguments).map(|(a, b)| equal(a, b));
            let premise = Formula::and(same_arguments.chain([guard.clone(), earlier.guard.clone()]));
            if premise.as_constant() != Some(false) {
                self.definitions.push(!premise | equal(&earlier.result, &result));
            }
        }
        calls.push(Call { arguments, guard, result: result.clone() });
        self.result.applications.push(Application { function, term, result: var });
        result
    }
}
