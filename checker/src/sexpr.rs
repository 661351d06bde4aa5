//! S-expressions, in which both problems and certificates are written.

use crate::Result;
use crate::algebra::{Int, Rational};
use std::collections::HashSet;

/// Competitions nest terms 80,000 deep. The stack is sized for this many levels.
pub const DEEPEST_NESTING: usize = 250_000;
/// Of a decimal such as `1e-6`; a larger one would let a few bytes ask for much memory.
const LARGEST_EXPONENT: usize = 100_000;

#[derive(Debug, PartialEq, Eq)]
pub enum Sexpr<'a> {
    /// A symbol, keyword or number.
    Word(&'a str),
    /// A symbol between bars, which is never a number or a reserved word.
    Quoted(&'a str),
    String,
    List(Vec<Sexpr<'a>>),
}

impl<'a> Sexpr<'a> {
    pub fn symbol(&self) -> Result<&'a str> {
        match self {
            Sexpr::Word(name) if !name.starts_with(|c: char| c.is_ascii_digit()) && name.chars().all(is_letter) => {
                Ok(name)
            }
            Sexpr::Quoted(name) => Ok(name),
            _ => refuse!("expected a symbol"),
        }
    }

    pub fn items(&self) -> Result<&[Sexpr<'a>]> {
        if let Sexpr::List(items) = self { Ok(items) } else { refuse!("expected a list") }
    }

    /// The symbol that opens a list, and the items after it.
    pub fn call(&self) -> Result<(&'a str, &[Sexpr<'a>])> {
        let (head, rest) = self.items()?.split_first().ok_or("a list is empty")?;
        Ok((head.symbol()?, rest))
    }

    /// A list such as `((x Real) (y Real))`.
    pub fn bindings(&self) -> Result<Vec<(&'a str, &Sexpr<'a>)>> {
        let mut bindings = Vec::new();
        for binding in self.items()? {
            let (name, [meaning]) = binding.call()? else { refuse!("expected a name and one sort or term") };
            bindings.push((name, meaning));
        }
        Ok(bindings)
    }

    /// A natural number that fits a machine word.
    pub fn count<T: std::str::FromStr>(&self) -> Result<T> {
        let digits = if let Sexpr::Word(word) = self { word } else { "" };
        Ok(digits.parse().ok().filter(|_| is_digits(digits)).ok_or("expected a small natural number")?)
    }

    pub fn integer(&self) -> Result<Int> {
        let word = if let Sexpr::Word(word) = self { word } else { "" };
        let is_plain = is_digits(word.strip_prefix('-').unwrap_or(word));
        Ok(word.parse().ok().filter(|_| is_plain).ok_or("expected an integer")?)
    }
}

/// What a symbol without bars may hold: the standard's characters, `#`, `'`, and those beyond ASCII.
fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || !c.is_ascii() || "~!@$%^&*_-+=<>.?/#'".contains(c)
}

pub fn ensure_distinct<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<()> {
    let mut seen = HashSet::new();
    ensure!(names.into_iter().all(|name| seen.insert(name)), "a name is bound twice in one list");
    Ok(())
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A numeral or decimal, or one of the forms `-3`, `2.`, `.5` and `1e-3` that clients send.
pub fn decimal(text: &str) -> Option<Rational> {
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Int = Some([whole, fraction].concat()).filter(|digits| is_digits(digits))?.parse().ok()?;
    let exponent = exponent.parse::<isize>().ok().filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXPONENT)?;
    let ten_to = |exponent: isize| Int::from(10).pow(exponent.max(0).unsigned_abs());
    let shift = exponent - fraction.len() as isize;
    Some(Rational::from_parts_signed(digits * sign * ten_to(shift), ten_to(-shift)))
}

/// Hands out one item at a time, so that a long certificate is never in memory as a tree.
pub struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    /// Where the last item started.
    start: usize,
    is_inside: bool,
}

/// ASCII's blanks, Unicode's spaces but not its line breaks, and the byte-order mark.
fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}') || c == '\u{feff}'
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Reader<'a> {
        Reader { text, rest: text, start: 0, is_inside: false }
    }

    pub fn offset(&self) -> usize {
        self.start
    }

    pub fn line(&self) -> usize {
        self.line_at(self.start)
    }

    pub fn line_at(&self, offset: usize) -> usize {
        1 + self.text[..offset].matches('\n').count()
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start_matches(is_space);
        while self.rest.starts_with(';') {
            self.rest = self.rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start_matches(is_space);
        }
    }

    fn take(&mut self, expected: char) -> bool {
        self.skip_space();
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }

    /// Steps into a list, whose items come next.
    pub fn enter(&mut self) -> bool {
        self.is_inside = self.take('(');
        self.is_inside
    }

    pub fn finish(&mut self) -> Result<()> {
        ensure!(self.next_item()?.is_none(), "text follows the end");
        Ok(())
    }

    /// `None` at the end of the text, or of the list that was entered.
    pub fn next_item(&mut self) -> Result<Option<Sexpr<'a>>> {
        self.skip_space();
        self.start = self.text.len() - self.rest.len();
        let has_ended = if self.is_inside { self.take(')') } else { self.rest.is_empty() };
        if has_ended {
            self.is_inside = false;
            return Ok(None);
        }
        let mut open: Vec<Vec<Sexpr>> = Vec::new();
        loop {
            let item = if self.take('(') {
                ensure!(open.len() < DEEPEST_NESTING, "it nests more than {DEEPEST_NESTING} deep");
                open.push(Vec::new());
                continue;
            } else if self.take(')') {
                Sexpr::List(open.pop().ok_or("a parenthesis closes nothing")?)
            } else {
                self.leaf()?
            };
            match open.last_mut() {
                Some(items) => items.push(item),
                None => return Ok(Some(item)),
            }
        }
    }

    fn leaf(&mut self) -> Result<Sexpr<'a>> {
        ensure!(!self.rest.is_empty(), "the text ends too early: it is truncated, or a parenthesis is missing");
        let (leaf, rest) = if let Some(inside) = self.rest.strip_prefix('|') {
            let (name, rest) = inside.split_once('|').ok_or("a quoted symbol is never closed")?;
            (Sexpr::Quoted(name), rest)
        } else if self.rest.starts_with('"') {
            // A doubled quote ends the string and at once resumes it.
            let mut rest = self.rest;
            while let Some(inside) = rest.strip_prefix('"') {
                rest = inside.split_once('"').ok_or("a string is never closed")?.1;
            }
            (Sexpr::String, rest)
        } else {
            let ends_word = |c: char| is_space(c) || matches!(c, '(' | ')' | '|' | '"' | ';' | ':');
            let after = self.rest.strip_prefix(':').unwrap_or(self.rest).trim_start_matches(|c| !ends_word(c));
            let (word, rest) = self.rest.split_at(self.rest.len() - after.len());
            (Sexpr::Word(word), rest)
        };
        self.rest = rest;
        Ok(leaf)
    }
}
