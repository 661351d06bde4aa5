//! Names with numeric subscripts, such as `x[1]`, `a[1, 2]` and Mathematica's `x[[1]]`. Each is one variable.

use super::{Lexeme, Token, words};

/// A name and its subscripts among the lexemes.
pub struct Subscripted {
    first: usize,
    count: usize,
    /// Without spaces, double brackets or leading zeros, so that all spellings are one name.
    name: String,
}

pub fn find(lexemes: &[Lexeme]) -> Vec<Subscripted> {
    let mut found = Vec::new();
    for (first, lexeme) in lexemes.iter().enumerate() {
        let Token::Name(stem) = lexeme.token else { continue };
        let (mut count, mut indices) = (1, Vec::new());
        while let Some((length, own)) = subscript(&lexemes[first + count..]) {
            count += length;
            indices.extend(own);
        }
        if count > 1 && !words::is_function(stem) {
            found.push(Subscripted { first, count, name: format!("{stem}[{}]", indices.join(",")) });
        }
    }
    found
}

/// How many lexemes the subscript at their start has, and its numbers.
fn subscript<'a>(lexemes: &[Lexeme<'a>]) -> Option<(usize, Vec<&'a str>)> {
    let depth = lexemes.iter().take(2).take_while(|own| own.text == "[" && own.touches_previous()).count();
    let (mut position, mut numbers) = (Some(depth).filter(|&depth| depth > 0)?, Vec::new());
    loop {
        let digits = Some(lexemes.get(position)?.text).filter(|text| text.bytes().all(|byte| byte.is_ascii_digit()))?;
        numbers.push(&digits[digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1)..]);
        position += 2;
        if lexemes.get(position - 1)?.text != "," {
            let closing = lexemes.get(position - 1..position - 1 + depth)?;
            return closing.iter().all(|own| own.text == "]").then_some((position - 1 + depth, numbers));
        }
    }
}

pub fn merge<'a>(lexemes: &[Lexeme<'a>], found: &'a [Subscripted]) -> Vec<Lexeme<'a>> {
    let (mut merged, mut done) = (Vec::new(), 0);
    for Subscripted { first, count, name } in found {
        merged.extend_from_slice(&lexemes[done..*first]);
        done = first + count;
        merged.push(Lexeme { token: Token::Name(name), text: name, end: lexemes[done - 1].end, ..lexemes[*first] });
    }
    merged.extend_from_slice(&lexemes[done..]);
    merged
}

/// Whether the text is such a name, as it is stored.
pub fn is_subscripted(text: &str) -> bool {
    let found = super::token::lex(text).map(|lexemes| find(&lexemes));
    matches!(found.as_deref(), Ok([only]) if only.name == text)
}
