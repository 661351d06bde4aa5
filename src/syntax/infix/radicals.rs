//! `root(p, k)` and `(e where t = root(p, k))`, which are how answers write irrational numbers.

use super::{Lexeme, Token};
use crate::formula::radicals::{NumberedRoots, Store};
use crate::formula::term::{Operator, Sort, Term, Terms};
use crate::syntax::tree::{Kind, Tree};
use crate::syntax::{Environment, Meaning, Result};

/// No typed name has a space.
const ROOT: &str = "infix root";

/// Marks `root` and `where`. A name that a quantifier binds stays a variable.
pub fn mark(lexemes: &mut [Lexeme]) {
    if lexemes.iter().any(|lexeme| lexeme.token == Token::Binder("root")) {
        return;
    }
    for index in 0..lexemes.len() {
        let token_at = |index: usize| lexemes.get(index).map(|lexeme| lexeme.token);
        let is_call =
            |index: usize| (token_at(index), token_at(index + 1)) == (Some(Token::Name("root")), Some(Token::Open));
        lexemes[index].token = match lexemes[index].token {
            // Other systems write root(x, 3) for a cube root, and Root[p, 1] with a pure function.
            _ if is_call(index) && is_polynomial(&lexemes[index + 2..]) => Token::Root(ROOT),
            Token::Name("where") if token_at(index + 2) == Some(Token::Relation("=")) && is_call(index + 3) => {
                Token::Where
            }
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

/// The function, which it declares unless an earlier text did.
pub fn declare(environment: &mut Environment) -> Result<NumberedRoots> {
    if let Some(&Meaning::Function { function, .. }) = environment.lookup(ROOT) {
        return Ok(NumberedRoots(function));
    }
    let (function, mut tree) = (environment.terms_mut().function(), Tree::new(""));
    let symbol = tree.leaf(Kind::Symbol(ROOT), 0..0);
    let meaning = Meaning::Function { function, parameters: vec![Sort::Real; 2], sort: Sort::Real };
    environment.declare(tree.at(symbol), meaning).map(|()| NumberedRoots(function))
}

impl Store for Environment {
    fn terms(&mut self) -> &mut Terms {
        self.terms_mut()
    }

    fn fresh(&mut self) -> Term {
        self.variable("r", Operator::Bound, Sort::Real)
    }
}
