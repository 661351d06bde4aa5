//! The operators of the Core and Reals theories, and the extensions that clients send.

use super::Result;
use super::tree::Sexpr;
use crate::algebra::{Rat, Signs};
use crate::formula::term::{Operator, Sort, Term, Terms};

/// Each pair becomes an atom.
pub const MOST_DISTINCT: usize = 1000;

/// The symbols that a script may not declare again. The extensions are not among them.
pub fn is_builtin(name: &str) -> bool {
    relation(name).is_some()
        || matches!(
            name,
            "true" | "false" | "not" | "and" | "or" | "xor" | "=>" | "=" | "distinct" | "ite" | "+" | "-" | "*" | "/"
        )
}

fn relation(name: &str) -> Option<Signs> {
    Some(match name {
        "<" => Signs::LT,
        "<=" => Signs::LE,
        ">" => Signs::GT,
        ">=" => Signs::GE,
        _ => return None,
    })
}

/// An application as written, with its arguments elaborated.
pub struct Call<'a> {
    pub head: Sexpr<'a>,
    pub name: &'a str,
    pub written: &'a [Sexpr<'a>],
    pub arguments: &'a [Term],
}

impl Call<'_> {
    pub fn expect_sorts(&self, terms: &Terms, sorts: &[Sort]) -> Result<()> {
        if self.arguments.len() != sorts.len() {
            return Err(self.head.error(format!(
                "'{}' takes {} arguments, not {}",
                self.name,
                sorts.len(),
                self.arguments.len()
            )));
        }
        match (0..sorts.len()).find(|&index| terms[self.arguments[index]].sort != sorts[index]) {
            Some(wrong) => {
                Err(self.written[wrong]
                    .error(format!("'{}' expects a term of sort {:?} here", self.name, sorts[wrong])))
            }
            None => Ok(()),
        }
    }

    fn expect_all(&self, terms: &Terms, sort: Sort, least: usize) -> Result<()> {
        if self.arguments.len() < least {
            return Err(self.head.error(format!("'{}' takes at least {least} arguments", self.name)));
        }
        self.expect_sorts(terms, &vec![sort; self.arguments.len()])
    }

    fn check(&self, terms: &Terms) -> Result<()> {
        let sort_of = |index: usize| self.arguments.get(index).map_or(Sort::Real, |&argument| terms[argument].sort);
        match self.name {
            "true" | "false" => self.expect_sorts(terms, &[]),
            "not" => self.expect_sorts(terms, &[Sort::Bool]),
            "and" | "or" => self.expect_all(terms, Sort::Bool, 0),
            "xor" | "=>" | "implies" | "iff" | "equiv" => self.expect_all(terms, Sort::Bool, 2),
            "distinct" if self.arguments.len() > MOST_DISTINCT => {
                Err(self.head.unsupported(format!("'distinct' takes at most {MOST_DISTINCT} arguments")))
            }
            "=" | "distinct" => self.expect_all(terms, sort_of(0), 2),
            "ite" => self.expect_sorts(terms, &[Sort::Bool, sort_of(1), sort_of(1)]),
            "+" | "-" | "*" => self.expect_all(terms, Sort::Real, 1),
            "/" | "<" | "<=" | ">" | ">=" => self.expect_all(terms, Sort::Real, 2),
            "abs" | "to_real" => self.expect_sorts(terms, &[Sort::Real]),
            name if name.starts_with('#') => Err(self.head.unsupported("bit vectors are not supported")),
            name => Err(self.head.error(format!("unknown symbol '{name}'"))),
        }
    }

    pub fn builtin(&self, terms: &mut Terms) -> Result<Term> {
        if let Some(term) = self.analytic(terms)? {
            return Ok(term);
        }
        self.check(terms)?;
        let arguments = self.arguments;
        let all = |terms: &mut Terms, parts: Vec<Term>| {
            if let [only] = parts[..] { only } else { terms.apply(Operator::And, &parts) }
        };
        let differ = |terms: &mut Terms, a: Term, b: Term| {
            let equal = terms.equal(a, b);
            terms.apply(Operator::Not, &[equal])
        };
        Ok(match (self.name, arguments) {
            ("true" | "false", _) => terms.truth(self.name == "true"),
            ("and" | "or" | "+" | "*" | "to_real", &[only]) => only,
            ("not", _) => terms.apply(Operator::Not, arguments),
            ("and", _) => terms.apply(Operator::And, arguments),
            ("or", _) => terms.apply(Operator::Or, arguments),
            ("ite", _) => terms.apply(Operator::Ite, arguments),
            ("+", _) => terms.apply(Operator::Add, arguments),
            ("*", _) => terms.apply(Operator::Multiply, arguments),
            ("-", &[only]) => terms.negative(only),
            ("-", &[first, ref rest @ ..]) => {
                let summands: Vec<Term> =
                    [first].into_iter().chain(rest.iter().map(|&term| terms.negative(term))).collect();
                terms.apply(Operator::Add, &summands)
            }
            ("/", &[first, ref rest @ ..]) => {
                rest.iter().fold(first, |quotient, &next| terms.apply(Operator::Divide, &[quotient, next]))
            }
            ("xor", &[first, ref rest @ ..]) => rest.iter().fold(first, |parity, &next| differ(terms, parity, next)),
            ("=>" | "implies", &[ref premises @ .., conclusion]) => {
                let parts: Vec<Term> =
                    premises.iter().map(|&term| terms.apply(Operator::Not, &[term])).chain([conclusion]).collect();
                terms.apply(Operator::Or, &parts)
            }
            ("distinct", _) => {
                let pairs = (0..arguments.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
                let parts = pairs.map(|(a, b)| differ(terms, arguments[a], arguments[b])).collect();
                all(terms, parts)
            }
            ("abs", &[value]) => {
                let (zero, negative) = (terms.number(Rat::ZERO), terms.negative(value));
                let is_negative = terms.apply(Operator::Compare(Signs::LT), &[value, zero]);
                terms.apply(Operator::Ite, &[is_negative, negative, value])
            }
            (name, _) => {
                let link = |pair: &[Term]| match relation(name) {
                    Some(signs) => terms.apply(Operator::Compare(signs), pair),
                    None => terms.equal(pair[0], pair[1]),
                };
                let links = arguments.windows(2).map(link).collect();
                all(terms, links)
            }
        })
    }
}
