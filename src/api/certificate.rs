//! Certificates. One speaks of a problem's text, so the assertions are written as a script and read again.

use super::display::operator_name;
use super::translate::Translator;
use crate::budget::{self, Stop, work};
use crate::formula::term::{Operator, Term, Terms};
use crate::script::Claim;
use crate::strategy::Settings;
use crate::syntax::Source;
use crate::syntax::notation::Notation;
use crate::syntax::print::symbol;
use rustc_hash::FxHashMap;
use std::io::Cursor;

/// The evidence for an answer, which `cadsolve-check` or its library confirms without trusting the solver.
#[derive(Clone, Debug)]
pub struct Certificate {
    problem: String,
    text: String,
    is_sat: bool,
}

impl Certificate {
    /// The assertions as an SMT-LIB script: the checker's first input.
    pub fn problem(&self) -> &str {
        &self.problem
    }

    /// The certificate itself: the checker's second input.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it gives a model of the assertions, and not a refutation.
    pub fn is_sat(&self) -> bool {
        self.is_sat
    }

    pub(super) fn new(translator: &Translator, assertions: &[Term]) -> Certificate {
        let (problem, settings) = (script(translator, assertions), Settings::default());
        let source = Source::new(Box::new(Cursor::new(problem.clone()))).ok();
        let Some(claim) = source.and_then(|source| Claim::of_script(source, &settings).ok()) else {
            budget::stop(Stop::Incomplete("a script cannot declare a variable's name, or would declare it twice"))
        };
        Certificate { problem, text: claim.certify(&settings), is_sat: claim.is_sat() }
    }
}

fn script(translator: &Translator, assertions: &[Term]) -> String {
    let mut prefix = String::from("t");
    while translator.variables().any(|(_, name, _)| name.starts_with(&prefix)) {
        prefix.push('!');
    }
    let mut writer = Writer { terms: &translator.terms, translator, prefix, names: FxHashMap::default(), count: 0 };
    let declare = |(_, name, sort)| format!("(declare-const {} {sort:?})\n", symbol(name));
    let mut text: String = translator.variables().map(declare).collect();
    text.extend(assertions.iter().map(|&assertion| format!("(assert {})\n", writer.scope(assertion))));
    text + "(check-sat)\n"
}

/// Gives each subterm a `let`, so that shared terms are written once.
struct Writer<'a> {
    terms: &'a Terms,
    translator: &'a Translator,
    /// No variable's name starts with it.
    prefix: String,
    /// How to refer to each term that is in scope.
    names: FxHashMap<Term, String>,
    count: usize,
}

impl Writer<'_> {
    fn fresh_name(&mut self) -> String {
        self.count += 1;
        format!("{}{}", self.prefix, self.count)
    }

    /// An assertion, or the body of a quantifier.
    fn scope(&mut self, root: Term) -> String {
        let is_quantifier = |term: Term| matches!(self.terms[term].operator, Operator::Quantify(_));
        let mut own =
            self.terms.reachable_while(&[root], |term| !self.names.contains_key(&term) && !is_quantifier(term));
        own.retain(|term| !self.names.contains_key(term));
        let (mut text, mut lets) = (String::new(), 0);
        for &term in &own {
            budget::tick(work::TERM_IN_SCOPE);
            let mut written = self.term(term);
            if term != root && !self.terms[term].arguments.is_empty() {
                let name = self.fresh_name();
                text += &format!("(let (({name} {written})) ");
                (written, lets) = (name, lets + 1);
            }
            self.names.insert(term, written);
        }
        text += &self.names[&root];
        own.iter().for_each(|term| _ = self.names.remove(term));
        text + &")".repeat(lets)
    }

    /// Needs the arguments in scope, unless it is a quantifier.
    fn term(&mut self, term: Term) -> String {
        let node = &self.terms[term];
        match (&node.operator, &node.arguments[..]) {
            (Operator::Number(value), _) => Notation::RootObject.rational(value),
            (&Operator::Constant(var), _) => symbol(self.translator.name(var)),
            (Operator::And | Operator::Or, []) => (node.operator == Operator::And).to_string(),
            (Operator::Power(exponent), [base]) => format!("(^ {} {exponent})", self.names[base]),
            (Operator::Quantify(_), &[bound, body]) => {
                let name = self.fresh_name();
                self.names.insert(bound, name.clone());
                format!("({} (({name} Real)) {})", operator_name(&node.operator), self.scope(body))
            }
            (operator, arguments) => {
                let arguments: Vec<&str> = arguments.iter().map(|argument| &self.names[argument][..]).collect();
                format!("({} {})", operator_name(operator), arguments.join(" "))
            }
        }
    }
}
