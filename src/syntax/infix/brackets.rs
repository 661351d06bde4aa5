//! Brackets only group. Other systems also use them for intervals, arguments and absolute values.

use super::{Lexeme, Token};
use crate::syntax::Result;

pub fn check(lexemes: &[Lexeme]) -> Result<()> {
    let mut open = Vec::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        let (previous, next) = (lexemes[..index].last(), lexemes.get(index + 1));
        let follows_operand = previous.is_some_and(|previous| previous.token.ends_operand());
        let precedes_bracket = next.is_some_and(|next| next.token == Token::Open);
        let precedes_formula =
            next.is_some_and(|next| next.token.starts_formula() || matches!(next.token, Token::Sign(_)));
        match lexeme.token {
            Token::Open => open.push(lexeme.text),
            Token::Close => {
                if let Some(opening) = open.pop().filter(|&opening| (opening == "(") != (lexeme.text == ")")) {
                    return Err(lexeme.error(format!("'{}' does not close '{opening}'", lexeme.text)));
                }
            }
            Token::Comma if !open.is_empty() => {
                let cause = "brackets hold no list, interval or arguments; write as in 0 <= x <= 1 and y = 0.5";
                return Err(lexeme.error(format!("unexpected '{}': {cause}", lexeme.text)));
            }
            Token::Function(_) if !precedes_bracket => return Err(lexeme.error("abs takes brackets, as in abs(x)")),
            Token::Or(_) if lexeme.text == "|" && !(follows_operand && precedes_formula) => {
                return Err(lexeme.error("'|' means or; for an absolute value, write abs(x)"));
            }
            Token::And(_) | Token::Or(_) | Token::Implies(_) if !follows_operand && precedes_bracket => {
                return Err(lexeme.error(format!("'{}' stands between its operands", lexeme.text)));
            }
            _ => {}
        }
    }
    Ok(())
}
