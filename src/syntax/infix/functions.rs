//! The functions that can be typed, and the commas between their arguments.

use super::{Lexeme, Token};

/// No name that is typed or declared starts with this, so a variable called `max` does not hide the function.
pub const PREFIX: &str = "|";
pub const ABS: &str = "|abs";

/// The head of a call of this function, in any letter case.
pub fn head(name: &str) -> Option<&'static str> {
    Some(match &*name.to_ascii_lowercase() {
        "sqrt" => "|sqrt",
        "cbrt" => "|cbrt",
        "min" => "|min",
        "max" => "|max",
        "sin" => "|sin",
        "cos" => "|cos",
        "tan" => "|tan",
        "cot" => "|cot",
        "sec" => "|sec",
        "csc" => "|csc",
        "arctan" | "atan" => "|arctan",
        "exp" => "|exp",
        "log" | "ln" => "|log",
        _ => return None,
    })
}

/// Marks calls, `pi()`, and the commas between arguments. A name that a quantifier binds stays a variable.
pub fn mark(lexemes: &mut [Lexeme]) {
    let bound: Vec<Token> = lexemes.iter().map(|own| own.token).filter(|own| matches!(own, Token::Binder(_))).collect();
    // For each open bracket, whether it holds arguments.
    let mut brackets = Vec::new();
    for index in 0..lexemes.len() {
        let token_at = |index: usize| lexemes.get(index).map(|lexeme| lexeme.token);
        let is_call = token_at(index + 1) == Some(Token::Open);
        lexemes[index].token = match lexemes[index].token {
            Token::Name("pi" | "Pi" | "PI" | "π") if is_call && token_at(index + 2) == Some(Token::Close) => {
                Token::Constant("|real.pi")
            }
            name @ Token::Name(word) if is_call && !bound.contains(&Token::Binder(word)) => {
                head(word).map_or(name, Token::Function)
            }
            Token::Open => {
                let previous = index.checked_sub(1).and_then(token_at);
                brackets.push(matches!(previous, Some(Token::Function(_) | Token::Root(_))));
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
