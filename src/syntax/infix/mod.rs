//! Formulas and polynomials as people type and paste them.
//!
//! Any operand beside another is a product, so the grammar alone would find a reading for almost any text. The tokens
//! are therefore inspected first. What nobody can have meant as it would be read is refused with its cause; what can be
//! meant in two ways keeps the documented reading, and gets a warning.

mod bars;
mod brackets;
mod chains;
mod functions;
mod lists;
mod names;
mod products;
mod quantifiers;
mod radicals;
pub mod recognize;
mod subscripts;
mod token;
mod words;

use super::tree::Tree;
use super::{Elaborator, Environment, Error, Result};
use crate::algebra::{Rat, Signs};
use crate::formula::term::{Operator, Sort, Term, Terms};
pub(super) use functions::PREFIX;
use rustc_hash::FxHashSet;
pub(super) use token::is_name;
use token::{Lexeme, Token};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/infix.rs"
);

pub struct Parsed {
    pub terms: Vec<Term>,
    /// In the order of the text, and each message once.
    pub warnings: Vec<Warning>,
}

/// A place that may have been meant otherwise than it was read.
pub struct Warning {
    /// In bytes from the start of the expression.
    pub offset: usize,
    pub message: String,
}

impl Warning {
    fn new(offset: usize, message: impl Into<String>) -> Warning {
        Warning { offset, message: message.into() }
    }
}

/// What the items of a list may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Items {
    Formulas,
    /// A polynomial `p` becomes `p != 0`.
    FormulasOrPolynomials,
}

/// The items of the list in `text`. Free names are declared as real constants.
pub fn parse(text: &str, environment: &mut Environment, items: Items) -> Result<Parsed> {
    parse_items(text, environment, |term, store| match store[term].sort {
        Sort::Bool => Ok(term),
        Sort::Real if items == Items::FormulasOrPolynomials => {
            let zero = store.number(Rat::ZERO);
            Ok(store.apply(Operator::Compare(Signs::NE), &[term, zero]))
        }
        Sort::Real => Err("expected a formula, such as a comparison"),
    })
}

/// The same for a list of real terms.
pub fn parse_terms(text: &str, environment: &mut Environment) -> Result<Parsed> {
    parse_items(text, environment, |term, store| match store[term].sort {
        Sort::Bool => Err("expected a term, such as x + y"),
        Sort::Real => Ok(term),
    })
}

fn parse_items(
    text: &str,
    environment: &mut Environment,
    accept: impl Fn(Term, &mut Terms) -> std::result::Result<Term, &'static str>,
) -> Result<Parsed> {
    let mut warnings = Vec::new();
    let lexemes = token::lex(text)?;
    let subscripted = subscripts::find(&lexemes);
    let lexemes = lists::separate_lines(&marked(subscripts::merge(&lexemes, &subscripted))?, &mut warnings);
    products::check(&lexemes, &mut warnings)?;
    lists::check_commas(&lexemes, &mut warnings)?;
    brackets::check(&lexemes)?;
    chains::check(&lexemes, &mut warnings)?;

    let mut tree = Tree::new(text);
    let items = grammar::ItemsParser::new().parse(&mut tree, lexemes.iter().flat_map(for_grammar).map(Ok));
    let items = items.map_err(|error| Error::of_parser(error, text))?;
    let has_radical = |lexeme: &Lexeme| matches!(lexeme.token, Token::Root(_));
    let radicals = lexemes.iter().any(has_radical).then(|| radicals::declare(environment)).transpose()?;
    let mut terms = Vec::new();
    for &id in &items {
        let item = tree.at(id);
        let term = Elaborator::declaring(environment).term(item)?;
        let accepted = accept(term, environment.terms_mut());
        let resolve = |term: Term| radicals.map_or(Ok(term), |radicals| radicals.resolve(term, environment));
        terms.push(accepted.and_then(resolve).map_err(|cause| item.error(cause))?);
    }

    names::check(&lexemes, &mut warnings);
    warnings.sort_by_key(|warning| warning.offset);
    let mut seen = FxHashSet::default();
    warnings.retain(|warning| seen.insert(warning.message.clone()));
    Ok(Parsed { terms, warnings })
}

/// The tokens with the roles that their neighbours give them.
fn marked(mut lexemes: Vec<Lexeme>) -> Result<Vec<Lexeme>> {
    quantifiers::mark_domains(&mut lexemes);
    let mut lexemes = quantifiers::mark(lists::unwrapped(&lexemes))?;
    radicals::mark(&mut lexemes);
    functions::mark(&mut lexemes);
    bars::mark(lexemes)
}

/// The grammar knows a superscript digit as a power, and a typed `!=` is not quite that of scripts.
fn for_grammar<'a>(lexeme: &Lexeme<'a>) -> Vec<(usize, Token<'a>, usize)> {
    let tokens = match lexeme.token {
        Token::Superscript(digit) => vec![Token::Power("^"), Token::Number(&"0123456789"[digit..=digit])],
        Token::Relation("distinct") => vec![Token::Relation("|distinct")],
        other => vec![other],
    };
    tokens.into_iter().map(|token| (lexeme.start, token, lexeme.end)).collect()
}
