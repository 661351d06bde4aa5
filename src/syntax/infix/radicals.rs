//! `sqrt(e)`, `root(p, k)` and `(e where t = root(p, k))`, which are how answers write irrational numbers.

use super::{Lexeme, Token};
use crate::formula::radicals::{Radicals, Store};
use crate::formula::term::{Operator, Sort, Term, Terms};
use crate::syntax::tree::{Kind, Tree};
use crate::syntax::{Environment, Meaning, Result};

/// No typed name has a space.
const SQUARE_ROOT: &str = "infix sqrt";
const ROOT: &str = "infix root";

/// Marks the two functions, the comma between a root's arguments, and `where`. A name that a quantifier binds stays a
/// variable.
pub fn mark(lexemes: &mut [Lexeme]) {
    // For each open bracket, whether it is that of a root.
    let mut brackets = Vec::new();
    for index in 0..lexemes.len() {
        let token_at = |index: usize| lexemes.get(index).map(|lexeme| lexeme.token);
        let is_bound = |name: &str| lexemes.iter().any(|other| other.token == Token::Binder(name));
        let is_call = |index: usize, function: &str| {
            matches!(token_at(index), Some(Token::Name(name)) if name.eq_ignore_ascii_case(function) && !is_bound(name))
                && token_at(index + 1) == Some(Token::Open)
        };
        lexemes[index].token = match lexemes[index].token {
            _ if is_call(index, "sqrt") => Token::Function(SQUARE_ROOT),
            // Other systems write root(x, 3) for a cube root, and Root[p, 1] with a pure function.
            Token::Name("root") if is_call(index, "root") && is_polynomial(&lexemes[index + 2..]) => Token::Root(ROOT),
            Token::Name("where") if token_at(index + 2) == Some(Token::Relation("=")) && is_call(index + 3, "root") => {
                Token::Where
            }
            Token::Open => {
                brackets.push(matches!(index.checked_sub(1).and_then(token_at), Some(Token::Root(_))));
                Token::Open
            }
            Token::Close => {
                brackets.pop();
                Token::Close
            }
            Token::Comma if brackets.last() == Some(&true) => Token::Separator,
            other => other,
        };
    }
}

/// Whether the first argument is a sum with a power in it, as the polynomial of every root in an answer is.
fn is_polynomial(arguments: &[Lexeme]) -> bool {
    let first = || arguments.iter().map(|lexeme| lexeme.token).take_while(|&token| token != Token::Comma);
    first().any(|token| matches!(token, Token::Power(_) | Token::Superscript(_)))
        && first().any(|token| matches!(token, Token::Sign(_)))
}

/// The two functions, which it declares unless an earlier text did.
pub fn declare(environment: &mut Environment) -> Result<Radicals> {
    let mut function = |name: &'static str, arity: usize| {
        if let Some(&Meaning::Function { function, .. }) = environment.lookup(name) {
            return Ok(function);
        }
        let (function, mut tree) = (environment.terms_mut().function(), Tree::new(""));
        let symbol = tree.leaf(Kind::Symbol(name), 0..0);
        let meaning = Meaning::Function { function, parameters: vec![Sort::Real; arity], sort: Sort::Real };
        environment.declare(tree.at(symbol), meaning).map(|()| function)
    };
    Ok(Radicals { square_root: function(SQUARE_ROOT, 1)?, root: function(ROOT, 2)? })
}

impl Store for Environment {
    fn terms(&mut self) -> &mut Terms {
        self.terms_mut()
    }

    fn fresh(&mut self) -> Term {
        self.variable("r", Operator::Bound, Sort::Real)
    }
}
