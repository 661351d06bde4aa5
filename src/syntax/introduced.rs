//! The function names that a rejected command was meant to introduce.
//!
//! They are read off its tokens, because such a command may have any shape, or not parse at all.

use super::lexer::Token;
use logos::Logos;

/// The names that `command` declares, defines or gives with `:named`, as far as they can be made out.
pub fn introduced_names(command: &str) -> Vec<&str> {
    let tokens: Vec<Token> = Token::lexer(command).flatten().collect();
    let mut names = match tokens[..] {
        [Token::Open, Token::Symbol(word), ref arguments @ ..] => declared_names(word, arguments),
        _ => Vec::new(),
    };
    for pair in tokens.windows(2) {
        if let [Token::Keyword(":named"), Token::Symbol(label)] = *pair {
            names.push(label);
        }
    }
    names
}

fn declared_names<'a>(word: &str, arguments: &[Token<'a>]) -> Vec<&'a str> {
    match (word, arguments) {
        ("declare-sort" | "declare-sort-parameter" | "define-sort", _) => Vec::new(),
        ("declare-datatype" | "declare-datatypes", _) => heads(arguments).into_iter().map(|(name, _)| name).collect(),
        // In `((f (parameters) sort) …)`, the names of the functions open the lists at depth two.
        ("define-funs-rec", _) => {
            heads(first_item(arguments)).into_iter().filter(|&(_, depth)| depth == 2).map(|(name, _)| name).collect()
        }
        // The short prefix also takes in misspelt commands, and those of other solvers.
        (_, &[Token::Symbol(name), ..]) if word.to_lowercase().starts_with("de") => vec![name],
        _ => Vec::new(),
    }
}

/// How many lists are open after each token.
fn depths(tokens: &[Token]) -> impl Iterator<Item = usize> {
    tokens.iter().scan(0usize, |depth, token| {
        match token {
            Token::Open => *depth += 1,
            Token::Close => *depth = depth.saturating_sub(1),
            _ => {}
        }
        Some(*depth)
    })
}

fn first_item<'a, 'tokens>(tokens: &'tokens [Token<'a>]) -> &'tokens [Token<'a>] {
    depths(tokens).position(|depth| depth == 0).map_or(tokens, |last| &tokens[..=last])
}

/// Each symbol that opens a list, with the depth of that list.
fn heads<'a>(tokens: &[Token<'a>]) -> Vec<(&'a str, usize)> {
    let head = |(pair, depth): (&[Token<'a>], usize)| match *pair {
        [Token::Open, Token::Symbol(name)] => Some((name, depth)),
        _ => None,
    };
    tokens.windows(2).zip(depths(tokens)).filter_map(head).collect()
}
