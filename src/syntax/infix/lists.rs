//! Where one item of a list ends and the next begins.

use super::{Lexeme, Token, Warning};
use crate::syntax::Result;

/// The list without a full stop after it, and without square brackets or braces around all of it.
pub fn unwrapped<'a, 'input>(mut lexemes: &'a [Lexeme<'input>]) -> &'a [Lexeme<'input>] {
    if let [rest @ .., before, last] = lexemes
        && (last.text == "." || last.token == Token::Comma)
        && before.token.ends_operand() | (before.text == "|")
    {
        lexemes = &lexemes[..=rest.len()];
    }
    let [first, inside @ .., last] = lexemes else { return lexemes };
    let (mut depth, mut is_list) = (0, first.text == "{");
    for lexeme in inside {
        match lexeme.token {
            Token::Open => depth += 1,
            Token::Close if depth == 0 => return lexemes,
            Token::Close => depth -= 1,
            Token::Comma => is_list |= depth == 0,
            _ => {}
        }
    }
    if is_list && matches!(first.text, "[" | "{") && last.closes(first) { inside } else { lexemes }
}

/// Puts a comma between lines that no operator or bracket joins, and drops one that ends the text.
pub fn separate_lines<'a>(lexemes: &[Lexeme<'a>], warnings: &mut Vec<Warning>) -> Vec<Lexeme<'a>> {
    let mut separated: Vec<Lexeme> = Vec::new();
    // Outside all brackets: whether the comparison that is being read has its relation yet.
    let (mut depth, mut has_relation) = (0usize, false);
    for (index, &lexeme) in lexemes.iter().enumerate() {
        let follows_operand = separated.last().is_some_and(|last| last.token.ends_operand());
        if depth == 0 && follows_operand && lexeme.starts_line() {
            let is_new_item = match lexeme.token {
                Token::Sign(_) => sign_starts_item(&lexemes[index..], has_relation, warnings),
                other => other.starts_formula(),
            };
            if is_new_item {
                separated.push(Lexeme { token: Token::Comma, ..lexeme });
                has_relation = false;
            }
        }
        match lexeme.token {
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            Token::Relation(_) if depth == 0 => has_relation = true,
            other if depth == 0 && other.separates_comparisons() => has_relation = false,
            _ => {}
        }
        separated.push(lexeme);
    }
    separated.pop_if(|last| last.token == Token::Comma);
    separated
}

/// A line that starts with a sign continues the last, unless each has a relation and the sign is written as that of
/// a negative term.
fn sign_starts_item(line: &[Lexeme], last_has_relation: bool, warnings: &mut Vec<Warning>) -> bool {
    let (sign, rest) = (line[0], &line[1..]);
    let comparison = rest.iter().take_while(|next| !next.starts_line() && !next.token.separates_comparisons());
    let has_relation = comparison.into_iter().any(|next| matches!(next.token, Token::Relation(_)));
    let is_negative_term = sign.token == Token::Sign("-") && rest.first().is_some_and(Lexeme::touches_previous);
    let continues = "this line continues the last; to begin a new item, put a comma between them";
    match (last_has_relation, has_relation, is_negative_term) {
        (true, true, true) => {
            let message = "this line is a new item; to continue the last, end that one with the '-'";
            warnings.push(Warning::new(sign.start, message));
            return true;
        }
        (true, true, false) | (false, false, true) => warnings.push(Warning::new(sign.start, continues)),
        _ => {}
    }
    false
}

/// Looks for decimal commas and separators of thousands.
pub fn check_commas(lexemes: &[Lexeme], warnings: &mut Vec<Warning>) -> Result<()> {
    for (index, window) in lexemes.windows(3).enumerate() {
        let [left, comma, right] = window else { continue };
        let is_inside_number =
            matches!((left.token, comma.token, right.token), (Token::Number(_), Token::Comma, Token::Number(_)))
                && comma.text == ","
                && comma.touches_previous()
                && right.touches_previous();
        let before = lexemes[..index].last().map(|lexeme| lexeme.token);
        if !is_inside_number || matches!(before, Some(Token::Power(_))) {
            continue;
        }
        let written = format!("{},{}", left.text, right.text);
        let advice = "a number has a decimal point and no separators";
        // Nobody lists a bare number.
        let is_boundary = |token: Option<Token>| token.is_none_or(Token::separates_comparisons);
        if is_boundary(before) || is_boundary(lexemes.get(index + 3).map(|lexeme| lexeme.token)) {
            return Err(comma.error(format!("the comma in '{written}' would separate two items; {advice}")));
        }
        warnings.push(Warning::new(comma.start, format!("the comma in '{written}' separates two items; {advice}")));
    }
    Ok(())
}
