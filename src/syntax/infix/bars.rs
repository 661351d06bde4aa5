//! `|x|`. A bar also means *or*, so it is a bracket only where an *or* could not stand.

use super::functions::ABS;
use super::{Lexeme, Token};
use crate::syntax::Result;

/// Writes each pair of bars as a call.
pub fn mark<'a>(lexemes: Vec<Lexeme<'a>>) -> Result<Vec<Lexeme<'a>>> {
    let mut marked: Vec<Lexeme> = Vec::new();
    // The open brackets and bars, and the last bar that closed just before a factor.
    let (mut open, mut before_factor): (Vec<Lexeme>, Option<Lexeme>) = (Vec::new(), None);
    for (index, &lexeme) in lexemes.iter().enumerate() {
        let is_inside = |open: &[Lexeme]| open.last().is_some_and(is_bar);
        let follows_operand = |marked: &[Lexeme]| marked.last().is_some_and(|last| last.token.ends_operand());
        let rest = &lexemes[index + 1..];
        let is_or = || follows_operand(&marked) && !is_inside(&open) && !starts_value(lexeme, rest);
        if !is_bar(&lexeme) || is_or() {
            match lexeme.token {
                Token::Open => open.push(lexeme),
                Token::Close | Token::Relation(_) if is_inside(&open) => return Err(unclosed(open[open.len() - 1])),
                Token::Close => _ = open.pop(),
                Token::Relation(_) => before_factor = None,
                _ => {}
            }
            marked.push(lexeme);
            continue;
        }
        for bar in single_bars(lexeme) {
            if follows_operand(&marked) && is_inside(&open) {
                open.pop();
                marked.push(Lexeme { token: Token::Close, ..bar });
                let touches_factor =
                    rest.first().is_some_and(|next| next.touches_previous() && next.token.starts_operand());
                before_factor = (touches_factor && bar.end == lexeme.end).then_some(bar);
                continue;
            }
            if let Some(doubtful) = before_factor.filter(|_| follows_operand(&marked)) {
                return Err(doubtful.error("these bars can be paired in two ways; write abs(…)"));
            }
            open.push(bar);
            marked
                .extend([Lexeme { token: Token::Function(ABS), ..bar }, Lexeme { token: Token::Open, gap: "", ..bar }]);
        }
    }
    open.into_iter().find(is_bar).map_or(Ok(marked), |bar| Err(unclosed(bar)))
}

fn unclosed(bar: Lexeme) -> crate::syntax::Error {
    bar.error("this '|' opens an absolute value that is not closed; between formulas it means or")
}

fn is_bar(lexeme: &Lexeme) -> bool {
    matches!(lexeme.token, Token::Or(_)) && lexeme.text.starts_with('|')
}

fn single_bars(bars: Lexeme) -> impl Iterator<Item = Lexeme> {
    (0..bars.text.len()).map(move |offset| {
        let (start, gap) = (bars.start + offset, if offset == 0 { bars.gap } else { "" });
        Lexeme { start, end: start + 1, text: "|", gap, ..bars }
    })
}

/// Whether a bar after an operand opens a factor, as in `2|x|`: it touches a term that runs up to the next bar.
fn starts_value(bar: Lexeme, rest: &[Lexeme]) -> bool {
    let is_logical =
        |token: Token| token.separates_comparisons() || matches!(token, Token::Relation(_) | Token::Truth(_));
    let Some(end) = rest.iter().position(|next| is_logical(next.token)) else { return false };
    bar.text == "|" && end > 0 && rest[0].touches_previous() && is_bar(&rest[end]) && rest[end - 1].token.ends_operand()
}
