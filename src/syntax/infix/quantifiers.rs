//! The many ways to write a quantifier, each brought to the grammar's one: the quantifier, its names, and a dot.
//!
//! After a dot, a colon, a comma or `∈ ℝ`, a quantifier reaches as far as it can. Directly before a formula in brackets
//! it reaches over just that, as in logic books and in QEPCAD.

use super::{Lexeme, Token};
use crate::syntax::{Error, Result};
use rustc_hash::FxHashMap;

const FORM: &str = "a quantifier takes names and then '.', ':' or ',', as in forall x y. x > 0 -> x + y > y";

struct Reader<'a, 'input> {
    lexemes: &'a [Lexeme<'input>],
    /// By the position of an opening bracket.
    brackets: FxHashMap<usize, Bracket>,
    position: usize,
    marked: Vec<Lexeme<'input>>,
    /// Tokens that take the place of a later lexeme.
    replacements: FxHashMap<usize, Vec<Token<'input>>>,
}

#[derive(Default)]
struct Bracket {
    close: usize,
    has_relation: bool,
    /// Those that no inner bracket holds.
    commas: Vec<usize>,
}

pub fn mark<'input>(lexemes: &[Lexeme<'input>]) -> Result<Vec<Lexeme<'input>>> {
    let (marked, replacements) = Default::default();
    let mut reader = Reader { lexemes, brackets: brackets(lexemes), position: 0, marked, replacements };
    while let Some(&lexeme) = lexemes.get(reader.position) {
        if let Some(tokens) = reader.replacements.remove(&reader.position) {
            reader.marked.extend(tokens.into_iter().map(|token| lexeme.standing_for(token)));
            reader.position += 1;
        } else if !reader.call()? && !reader.prefix()? {
            reader.marked.push(lexeme);
            reader.position += 1;
        }
    }
    Ok(reader.marked)
}

/// The brackets that are closed by one of their own kind. Others are refused later.
fn brackets(lexemes: &[Lexeme]) -> FxHashMap<usize, Bracket> {
    let (mut closed, mut open) = (FxHashMap::default(), Vec::<(usize, Bracket)>::new());
    for (position, lexeme) in lexemes.iter().enumerate() {
        match (lexeme.token, open.last_mut()) {
            (Token::Open, _) => open.push((position, Bracket::default())),
            (Token::Relation(_) | Token::Truth(_), Some((_, inner))) => inner.has_relation = true,
            (Token::Comma, Some((_, inner))) => inner.commas.push(position),
            (Token::Close, _) => {
                let Some((start, inner)) = open.pop() else { continue };
                open.last_mut().into_iter().for_each(|outer| outer.1.has_relation |= inner.has_relation);
                if lexeme.closes(&lexemes[start]) {
                    closed.insert(start, Bracket { close: position, ..inner });
                }
            }
            _ => {}
        }
    }
    closed
}

impl<'input> Reader<'_, 'input> {
    fn token(&self, position: usize) -> Option<Token<'input>> {
        self.lexemes.get(position).map(|lexeme| lexeme.token)
    }

    fn unexpected(&self, position: usize, cause: &str) -> Error {
        match self.lexemes.get(position) {
            Some(lexeme) => lexeme.error(format!("unexpected '{}': {cause}", lexeme.text)),
            None => Error::new(self.lexemes[position - 1].end, format!("unexpected end of input: {cause}")),
        }
    }

    /// Where the formula in brackets that starts here ends.
    fn bracketed_formula(&self, position: usize) -> Option<usize> {
        self.brackets.get(&position).filter(|bracket| bracket.has_relation).map(|bracket| bracket.close)
    }

    /// Mathematica's `ForAll[x, f]`, `ForAll[{x, y}, f]` and `ForAll[x, condition, f]`.
    fn call(&mut self) -> Result<bool> {
        let (start, head) = (self.position, self.lexemes[self.position]);
        let (Token::Quantifier(quantifier), Some(bracket)) = (head.token, self.brackets.get(&(start + 1))) else {
            return Ok(false);
        };
        let (close, commas) = (bracket.close, bracket.commas.clone());
        let Some(&first_comma) = commas.first().filter(|_| bracket.has_relation && commas.len() <= 2) else {
            return Err(self.unexpected(start + 1, FORM));
        };
        let is_list = self.brackets.get(&(start + 2)).is_some_and(|list| list.close + 1 == first_comma);
        let names = if is_list { start + 3..first_comma - 1 } else { start + 2..first_comma };
        self.marked.extend([head.standing_for(Token::Open), Lexeme { gap: "", ..head }]);
        for position in names {
            match self.lexemes[position].token {
                Token::Name(name) => self.marked.push(Lexeme { token: Token::Binder(name), ..self.lexemes[position] }),
                Token::Comma => {}
                _ => return Err(self.unexpected(position, FORM)),
            }
        }
        self.replacements.insert(first_comma, vec![Token::Dot, Token::Open]);
        let connective = if quantifier == "forall" { Token::Implies("=>") } else { Token::And("and") };
        self.replacements.extend(commas.get(1).map(|&comma| (comma, vec![Token::Close, connective, Token::Open])));
        self.replacements.insert(close, vec![Token::Close; 2]);
        self.position = first_comma;
        Ok(true)
    }

    /// Quantifiers in a row, up to their common body.
    fn prefix(&mut self) -> Result<bool> {
        let (first, start) = (self.lexemes[self.position], self.marked.len());
        let mut is_open_ended = false;
        while !is_open_ended {
            if let Some(quantifier) = self.parenthesized()? {
                let close = self.brackets[&self.position].close;
                self.marked.push(Lexeme { token: Token::Quantifier(quantifier), ..self.lexemes[self.position] });
                self.position += 2;
                self.names(close)?;
                self.position = close + 1;
            } else if matches!(self.token(self.position), Some(Token::Quantifier(_)))
                && (self.marked.len() == start || !self.brackets.contains_key(&(self.position + 1)))
            {
                is_open_ended = self.plain()?;
            } else {
                break;
            }
            self.marked.push(self.lexemes[self.position - 1].standing_for(Token::Dot));
        }
        if let Some(close) =
            self.bracketed_formula(self.position).filter(|_| self.marked.len() > start && !is_open_ended)
        {
            self.marked[start].gap = "";
            self.marked.insert(start, first.standing_for(Token::Open));
            self.replacements.insert(self.position, vec![Token::Open]);
            self.replacements.insert(close, vec![Token::Close; 2]);
        }
        Ok(self.marked.len() > start)
    }

    /// The quantifier of `(∀x)`, or of QEPCAD's `(A x)` and `(E x)`, which are products unless a formula follows.
    fn parenthesized(&self) -> Result<Option<&'input str>> {
        let is_group = |position: usize| {
            let close = self.brackets.get(&position).map_or(0, |bracket| bracket.close);
            let is_name = |own: &Lexeme| matches!(own.token, Token::Name(_) | Token::Comma | Token::In);
            (close > position + 2 && self.lexemes[position + 2..close].iter().all(is_name)).then_some(close + 1)
        };
        let Some(mut end) = is_group(self.position) else { return Ok(None) };
        let word = match self.lexemes[self.position + 1].token {
            Token::Quantifier(quantifier) => return Ok(Some(quantifier)),
            Token::Name(word) if word.starts_with(['A', 'E', 'F', 'G', 'C', 'X']) => word,
            _ => return Ok(None),
        };
        while let Some(next) = is_group(end) {
            end = next;
        }
        match word {
            _ if self.bracketed_formula(end).is_none() => Ok(None),
            "A" => Ok(Some("forall")),
            "E" => Ok(Some("exists")),
            _ => Err(self
                .unexpected(self.position + 1, "of QEPCAD's quantifiers, (A x) and (E x) are read: forall and exists")),
        }
    }

    /// A quantifier with its names. Whether a mark ended them, so that it reaches as far as it can.
    fn plain(&mut self) -> Result<bool> {
        self.marked.push(self.lexemes[self.position]);
        self.position += 1;
        let is_in_list = |token| matches!(token, Some(Token::Name(_) | Token::Comma | Token::In));
        let end = (self.position..).find(|&position| !is_in_list(self.token(position))).expect("the lexemes end");
        let last = |wanted: Token| (self.position..end).rev().find(|&position| self.token(position) == Some(wanted));
        let (comma, domain) = (last(Token::Comma), last(Token::In).map(|position| position + 2));
        let has_end = end > self.position && self.token(end - 1) != Some(Token::Comma);
        let (names_end, body) = match self.token(end) {
            Some(Token::Dot) => (end, end + 1),
            Some(Token::Quantifier(_)) if has_end => (end, end),
            _ if has_end && self.bracketed_formula(end).is_some() => (end, end),
            _ => match (comma, domain) {
                (Some(comma), _) if Some(comma) >= domain => (comma, comma + 1),
                (_, Some(domain)) => (domain, domain),
                _ => return Err(self.unexpected(end, FORM)),
            },
        };
        self.names(names_end)?;
        if Some(names_end) == comma {
            self.refuse_range(body)?;
        }
        self.position = body;
        Ok(body > names_end || names_end < end)
    }

    /// In `forall x, y > 0. f`, the comma does not end the names, and the last dot is no decimal point.
    fn refuse_range(&self, body: usize) -> Result<()> {
        let [_, relation, bound, after @ ..] = &self.lexemes[body..] else { return Ok(()) };
        let is_followed = after.first().is_some_and(|next| next.token.starts_formula() && !next.starts_line());
        if matches!(relation.token, Token::Relation(_)) && bound.text.ends_with('.') && is_followed {
            return Err(self.unexpected(body + 1, FORM));
        }
        Ok(())
    }

    /// Takes the binders up to `end`, without their commas and domains.
    fn names(&mut self, end: usize) -> Result<()> {
        while self.position < end {
            let lexeme = self.lexemes[self.position];
            match (lexeme.token, self.token(self.position + 1)) {
                (Token::Name(name), _) => self.marked.push(Lexeme { token: Token::Binder(name), ..lexeme }),
                (Token::In, Some(Token::Name("ℝ" | "R" | "RR" | "Real" | "Reals" | "real" | "reals"))) => {
                    self.position += 1
                }
                (Token::In, _) => {
                    return Err(lexeme.error("every variable is real; write a range as in forall x. 0 <= x <= 1 -> …"));
                }
                _ => {}
            }
            self.position += 1;
        }
        Ok(())
    }
}

/// Marks each `in` that follows a quantifier's names. Elsewhere the word is a name.
pub fn mark_domains(lexemes: &mut [Lexeme]) {
    let mut names = None;
    for lexeme in lexemes {
        names = match (lexeme.token, names) {
            (Token::Quantifier(_), _) => Some(0),
            (Token::Name("in"), Some(1..)) => {
                lexeme.token = Token::In;
                names
            }
            (Token::Name(_), Some(count)) => Some(count + 1),
            (Token::Comma | Token::In, _) => names,
            _ => None,
        };
    }
}
