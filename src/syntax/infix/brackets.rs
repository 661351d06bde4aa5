//! Brackets group, and hold the arguments of functions. Other systems also use them for intervals and sets.

use super::{Lexeme, Token};
use crate::syntax::Result;

pub fn check(lexemes: &[Lexeme]) -> Result<()> {
    let mut open = Vec::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        let (previous, next) = (lexemes[..index].last(), lexemes.get(index + 1));
        let follows_operand = previous.is_some_and(|previous| previous.token.ends_operand());
        let precedes_bracket = next.is_some_and(|next| next.token == Token::Open);
        match lexeme.token {
            Token::Open | Token::Close if matches!(lexeme.text, "{" | "}") => {
                let cause = "braces hold only a whole list; write x^2 and x1, and group with parentheses";
                return Err(lexeme.error(format!("unexpected '{}': {cause}", lexeme.text)));
            }
            Token::In => return Err(lexeme.error("every variable is real; write a range as 0 <= x <= 1")),
            Token::Open => open.push(lexeme),
            Token::Close => {
                if let Some(opening) = open.pop().filter(|&opening| !lexeme.closes(opening)) {
                    return Err(lexeme.error(format!("'{}' does not close '{}'", lexeme.text, opening.text)));
                }
            }
            Token::Comma if !open.is_empty() => {
                let cause = "brackets hold no list, interval or arguments; write as in 0 <= x <= 1 and y = 0.5";
                return Err(lexeme.error(format!("unexpected '{}': {cause}", lexeme.text)));
            }
            Token::Function(_) if !precedes_bracket => return Err(lexeme.error("abs takes brackets, as in abs(x)")),
            Token::And(_) | Token::Or(_) | Token::Implies(_) if !follows_operand && precedes_bracket => {
                return Err(lexeme.error(format!("'{}' stands between its operands", lexeme.text)));
            }
            _ => {}
        }
    }
    Ok(())
}
