//! The tokens of SMT-LIB, and the parser of one command.

use super::tree::Tree;
use super::{Error, Result};
use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/smtlib.rs"
);

#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "_", "!", "as", "exists", "forall", "lambda", "let", "match", "par",
    "BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING",
    "assert", "check-sat", "check-sat-assuming", "echo", "exit", "pop", "push", "reset", "reset-assertions",
    "declare-const", "declare-datatype", "declare-datatypes", "declare-fun", "declare-sort", "declare-sort-parameter",
    "define-const", "define-fun", "define-fun-rec", "define-funs-rec", "define-sort",
    "get-assertions", "get-assignment", "get-info", "get-model", "get-option", "get-proof", "get-unsat-assumptions",
    "get-unsat-core", "get-value", "set-info", "set-logic", "set-option",
];

fn inside<'a>(lexer: &logos::Lexer<'a, Token<'a>>) -> &'a str {
    &lexer.slice()[1..lexer.slice().len() - 1]
}

#[derive(Logos, Clone, Debug)]
// Pasted text has spaces of every width, and joined files have a byte-order mark wherever one of them started.
#[logos(skip r"[\t\n\x0b\f\r\p{Zs}\u{feff}]+")]
// A letter beyond ASCII may stand in a symbol without bars. A space of no width may not, since nobody could see it.
#[logos(subpattern initial = r"[a-zA-Z~!@$%^&*_+=<>.?/#\-[\u{a1}-\u{fefe}--\p{Zs}\u{200b}]]")]
#[logos(skip(r";[^\r\n]*", allow_greedy = true))]
pub enum Token<'a> {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"(?&initial)((?&initial)|[0-9'])*")]
    #[regex(r"\|[^|]*\|", inside)]
    Symbol(&'a str),
    #[regex(r":[0-9a-zA-Z~!@$%^&*_+=<>.?/\-]+")]
    Keyword(&'a str),
    /// It takes trailing letters along, so that `2x` is an error rather than two tokens.
    #[regex(r"[0-9][0-9a-zA-Z._?]*")]
    #[regex(r"[0-9]+(\.[0-9]*)?[eE][+-][0-9][0-9a-zA-Z._?]*")]
    Number(&'a str),
    #[regex(r#""([^"]|"")*""#, inside)]
    String(&'a str),
}

/// Whether the text is only spaces and comments.
pub(super) fn is_blank(text: &str) -> bool {
    Token::lexer(text).next().is_none()
}

/// Whether SMT-LIB 2.7 reserves the word. We read most of them as symbols too, but other programs do not.
pub(super) fn is_reserved(word: &str) -> bool {
    RESERVED.contains(&word)
}

pub fn parse_command(text: &str) -> Result<Tree<'_>> {
    let mut tree = Tree::new(text);
    grammar::SexprParser::new()
        .parse(&mut tree, super::tokens::<Token>(text))
        .map_err(|error| Error::of_parser(error, text))?;
    Ok(tree)
}
