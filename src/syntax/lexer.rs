//! The tokens of SMT-LIB, and the parser of one command.

use super::tree::Tree;
use super::{Error, Result};
use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/smtlib.rs"
);

fn inside<'a>(lexer: &logos::Lexer<'a, Token<'a>>) -> &'a str {
    &lexer.slice()[1..lexer.slice().len() - 1]
}

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \t\r\n\f\u{a0}\u{feff}]+")]
#[logos(skip(r";[^\r\n]*", allow_greedy = true))]
pub enum Token<'a> {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"[a-zA-Z~!@$%^&*_+=<>.?/#\-\u{a1}-\u{fefe}][0-9a-zA-Z~!@$%^&*_+=<>.?/#'\-\u{a1}-\u{fefe}]*")]
    #[regex(r"\|[^|]*\|", inside)]
    Symbol(&'a str),
    #[regex(r":[0-9a-zA-Z~!@$%^&*_+=<>.?/\-]+")]
    Keyword(&'a str),
    /// It takes trailing letters along, so that `2x` is an error rather than two tokens.
    #[regex(r"[0-9][0-9a-zA-Z._?]*")]
    Number(&'a str),
    #[regex(r#""([^"]|"")*""#, inside)]
    String(&'a str),
}

pub fn parse_command(text: &str) -> Result<Tree<'_>> {
    let mut tree = Tree::new(text);
    grammar::SexprParser::new()
        .parse(&mut tree, super::tokens::<Token>(text))
        .map_err(|error| Error::of_parser(error, text))?;
    Ok(tree)
}
