//! Formulas and polynomials as people type and paste them.

use super::tree::Tree;
use super::{Elaborator, Environment, Error, Result};
use crate::algebra::{Rat, Signs};
use crate::formula::term::{Operator, Sort, Term};
use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/infix.rs"
);

/// Before a parenthesis these would be read as factors.
const FUNCTIONS: [&str; 14] =
    ["sqrt", "cbrt", "root", "pow", "exp", "log", "ln", "sin", "cos", "tan", "min", "max", "sign", "floor"];

/// Operators carry their SMT-LIB names.
#[derive(Logos, Clone, Debug)]
#[logos(skip r"[\s\u{feff}]+")]
pub enum Token<'a> {
    #[regex(r"[(\[]")]
    Open,
    #[regex(r"[)\]]")]
    Close,
    #[regex("[,;]")]
    Comma,
    #[regex("[.:]")]
    Dot,
    #[regex(
        r"[a-zA-Z_\u{c0}-\u{d6}\u{d8}-\u{f6}\u{f8}-\u{5ff}][a-zA-Z_\u{c0}-\u{d6}\u{d8}-\u{f6}\u{f8}-\u{5ff}0-9₀-₉']*"
    )]
    Name(&'a str),
    #[regex(r"([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    #[token("abs", |_| "abs", priority = 20)]
    Abs(&'a str),
    #[regex("forall|∀", |_| "forall", priority = 20)]
    #[regex("exists|∃", |_| "exists", priority = 20)]
    Quantifier(&'a str),
    #[regex("<->|<=>|<==>|↔|⇔|iff", |_| "=", priority = 20)]
    Iff(&'a str),
    #[regex("->|=>|==>|→|⇒|implies", |_| "=>", priority = 20)]
    Implies(&'a str),
    #[regex(r"or|\|\|?|\\/|∨", |_| "or", priority = 20)]
    Or(&'a str),
    #[regex(r"and|&&?|/\\|∧", |_| "and", priority = 20)]
    And(&'a str),
    #[regex("not|!|~|¬", |_| "not", priority = 20)]
    Not(&'a str),
    #[regex("==?", |_| "=")]
    #[regex("!=|/=|<>|≠", |_| "distinct")]
    #[token("<", |_| "<")]
    #[token(">", |_| ">")]
    #[regex("<=|≤|⩽", |_| "<=")]
    #[regex(">=|≥|⩾", |_| ">=")]
    Relation(&'a str),
    #[token("+", |_| "+")]
    #[regex("-|−|–", |_| "-")]
    Sign(&'a str),
    #[regex(r"\*|·|×|⋅", |_| "*")]
    #[regex("/|÷", |_| "/")]
    Times(&'a str),
    #[regex(r"\^|\*\*", |_| "^")]
    Power(&'a str),
    #[regex("[⁰¹²³⁴⁵⁶⁷⁸⁹]", |lexer| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| lexer.slice().starts_with(digit)))]
    Superscript(usize),
}

/// Whether the text is read as one variable.
pub(super) fn is_name(text: &str) -> bool {
    matches!(Token::lexer(text).next(), Some(Ok(Token::Name(name))) if name == text)
}

/// Rewrites a superscript digit as a power.
fn expand(token: Result<(usize, Token<'_>, usize)>) -> Vec<Result<(usize, Token<'_>, usize)>> {
    match token {
        Ok((start, Token::Superscript(digit), end)) => {
            vec![Ok((start, Token::Power("^"), end)), Ok((start, Token::Number(&"0123456789"[digit..=digit]), end))]
        }
        other => vec![other],
    }
}

/// The comma-separated items of `text`. Free names are declared as real constants. If `takes_polynomials`, an item
/// may also be a polynomial `p`, which becomes `p != 0`.
pub fn parse(text: &str, environment: &mut Environment, takes_polynomials: bool) -> Result<Vec<Term>> {
    let mut tree = Tree::new(text);
    let tokens: Vec<_> = super::tokens::<Token>(text).collect();
    let is_superscript = |token: &Result<(usize, Token, usize)>| matches!(token, Ok((_, Token::Superscript(_), _)));
    if let Some([_, Ok((start, ..))]) = tokens.windows(2).find(|pair| pair.iter().all(is_superscript)) {
        return Err(Error::new(*start, "write an exponent of several digits with ^"));
    }
    for pair in tokens.windows(2) {
        if let [Ok((start, Token::Name(name), _)), Ok((_, Token::Open, _))] = pair
            && FUNCTIONS.contains(&&*name.to_lowercase())
        {
            return Err(Error::new(
                *start,
                format!("the function {name} is not supported; for a product, write {name}*(…)"),
            ));
        }
    }
    let items = grammar::ItemsParser::new().parse(&mut tree, tokens.into_iter().flat_map(expand));
    let items = items.map_err(|error| Error::of_parser(error, text))?;
    let item = |id| {
        let item = tree.at(id);
        let term = Elaborator::declaring(environment).term(item)?;
        let terms = environment.terms_mut();
        match terms[term].sort {
            Sort::Bool => Ok(term),
            Sort::Real if takes_polynomials => {
                let zero = terms.number(Rat::ZERO);
                Ok(terms.apply(Operator::Compare(Signs::NE), &[term, zero]))
            }
            Sort::Real => Err(item.error("expected a formula, such as a comparison")),
        }
    };
    items.into_iter().map(item).collect()
}
