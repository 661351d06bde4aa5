//! The tokens of infix text.

use crate::syntax::{Error, Result};
use logos::Logos;

/// Operators carry their SMT-LIB names.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{feff}]+")]
// A comment needs its space, so that a `#` inside a term does not hide the rest of the line.
#[logos(skip(r"# [^\n\r]*", allow_greedy = true))]
// Latin, Greek, Cyrillic and Armenian. Their blocks also hold look-alikes of operators, which come with text that is
// copied from a PDF and must not become part of a name; the stroke of ≠ is among the accents.
#[logos(subpattern letter = r"[[a-zA-Z_\u{c0}-\u{2af}\u{370}-\u{5ff}]&&[_\p{Letter}]]")]
#[logos(subpattern accent = r"['\u{2b9}-\u{2bc}\u{300}-\u{337}\u{339}-\u{36f}]")]
pub enum Token<'a> {
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    #[regex("[,;]")]
    Comma,
    #[regex("[.:]")]
    Dot,
    #[regex("(?&letter)((?&letter)|(?&accent)|[0-9₀-₉])*")]
    #[token("ℝ")]
    Name(&'a str),
    #[token("∈")]
    In,
    /// A name in the list after a quantifier.
    Binder(&'a str),
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    Truth(&'a str),
    Function(&'a str),
    /// A function without arguments.
    Constant(&'a str),
    Root(&'a str),
    /// The comma between the arguments of a function or a root.
    Separator,
    Where,
    #[token("∀", |_| "forall")]
    #[token("∃", |_| "exists")]
    Quantifier(&'a str),
    #[regex("<->|<=>|<==>|↔|⇔|⟺", |_| "iff")]
    Iff(&'a str),
    #[regex("->|=>|==>|→|⇒|⟹", |_| "=>")]
    Implies(&'a str),
    #[regex(r"\|\|?|\\/|∨", |_| "or")]
    Or(&'a str),
    #[regex(r"&&?|/\\|∧", |_| "and")]
    And(&'a str),
    #[regex("!|~|¬", |_| "not")]
    Not(&'a str),
    #[regex("==?", |_| "=")]
    #[regex("!=|/=|<>|≠", |_| "distinct")]
    #[token("<", |_| "<")]
    #[token(">", |_| ">")]
    #[regex("<=|≤|⩽|≦", |_| "<=")]
    #[regex(">=|≥|⩾|≧", |_| ">=")]
    Relation(&'a str),
    #[token("+", |_| "+")]
    #[regex("-|−|–", |_| "-")]
    Sign(&'a str),
    #[regex(r"\*|·|×|⋅|∙|∗", |_| "*")]
    #[regex("/|÷", |_| "/")]
    Times(&'a str),
    #[regex(r"\^|\*\*|ˆ", |_| "^")]
    Power(&'a str),
    #[regex("[⁰¹²³⁴⁵⁶⁷⁸⁹]", |lexer| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| lexer.slice().starts_with(digit)))]
    Superscript(usize),
}

impl Token<'_> {
    pub fn starts_operand(self) -> bool {
        use Token::{Constant, Function, Name, Number, Open, Root, Truth};
        matches!(self, Name(_) | Number(_) | Truth(_) | Function(_) | Constant(_) | Root(_) | Open)
    }

    pub fn ends_operand(self) -> bool {
        matches!(self, Token::Name(_) | Token::Number(_) | Token::Truth(_) | Token::Superscript(_) | Token::Close)
    }

    /// Whether it can only be the start of something, and so joins nothing. A sign can be either.
    pub fn starts_formula(self) -> bool {
        self.starts_operand() || matches!(self, Token::Not(_) | Token::Quantifier(_))
    }

    /// Whether no comparison reaches across it.
    pub fn separates_comparisons(self) -> bool {
        use Token::{And, Comma, Dot, Iff, Implies, Not, Or};
        matches!(self, Comma | Dot | Iff(_) | Implies(_) | Or(_) | And(_) | Not(_))
    }
}

/// A token in its place.
#[derive(Clone, Copy)]
pub struct Lexeme<'a> {
    pub token: Token<'a>,
    pub start: usize,
    pub end: usize,
    pub text: &'a str,
    /// The white space before it.
    pub gap: &'a str,
}

impl<'a> Lexeme<'a> {
    /// Another token in this place. A bracket is a round one.
    pub fn standing_for(self, token: Token<'a>) -> Lexeme<'a> {
        let text = match token {
            Token::Open => "(",
            Token::Close => ")",
            _ => self.text,
        };
        Lexeme { token, text, ..self }
    }

    pub fn closes(&self, opening: &Lexeme) -> bool {
        matches!((opening.text, self.text), ("(", ")") | ("[", "]") | ("{", "}") | ("|", "|"))
    }

    pub fn touches_previous(&self) -> bool {
        self.gap.is_empty()
    }

    /// Word processors end lines with a vertical tab or with Unicode's separators too.
    pub fn starts_line(&self) -> bool {
        self.gap.contains(['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'])
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(self.start, message)
    }
}

/// The meaning of a word, in any letter case.
fn keyword(word: &str) -> Option<Token<'static>> {
    Some(match &*word.to_ascii_lowercase() {
        "true" => Token::Truth("true"),
        "false" => Token::Truth("false"),
        "abs" => Token::Function(super::functions::ABS),
        "forall" => Token::Quantifier("forall"),
        "exists" => Token::Quantifier("exists"),
        "iff" => Token::Iff("iff"),
        "implies" => Token::Implies("=>"),
        "or" => Token::Or("or"),
        "and" => Token::And("and"),
        "not" => Token::Not("not"),
        _ => return None,
    })
}

/// The keyword that a word is between these neighbours. One with capitals remains a variable where it stands between
/// operators, as `OR` does in `2*OR > 1`.
fn keyword_between(previous: Option<Token>, word: &str, next: Option<Token>) -> Option<Token<'static>> {
    let keyword = keyword(word)?;
    let has_capitals = word.contains(|c: char| c.is_ascii_uppercase());
    let is_beside_operand = previous.is_some_and(Token::ends_operand) || next.is_some_and(Token::starts_formula);
    let is_keyword = match (keyword, next) {
        (Token::Truth(_), _) | (Token::Not(_), Some(Token::Sign(_))) => true,
        _ => !has_capitals || is_beside_operand,
    };
    is_keyword.then_some(keyword)
}

/// Whether the text is read as one variable, wherever an answer may have it.
pub fn is_name(text: &str) -> bool {
    let is_word = Token::lexer(text).next() == Some(Ok(Token::Name(text)));
    is_word && keyword_between(None, text, Some(Token::Sign("-"))).is_none() || super::subscripts::is_subscripted(text)
}

pub fn lex(text: &str) -> Result<Vec<Lexeme<'_>>> {
    let (mut lexemes, mut end) = (Vec::new(), 0);
    for (token, span) in Token::lexer(text).spanned() {
        let token = token.map_err(|()| Error::new(span.start, unreadable(&text[span.start..])))?;
        let gap = &text[end..span.start];
        lexemes.push(Lexeme { token, start: span.start, end: span.end, text: &text[span.clone()], gap });
        end = span.end;
    }
    for index in 0..lexemes.len() {
        let token_at = |index: usize| lexemes.get(index).map(|lexeme| lexeme.token);
        if let Token::Name(word) = lexemes[index].token
            && let Some(keyword) = keyword_between(index.checked_sub(1).and_then(token_at), word, token_at(index + 1))
        {
            lexemes[index].token = keyword;
        }
    }
    Ok(lexemes)
}

/// Why the character at the start of `rest` begins no token.
fn unreadable(rest: &str) -> String {
    let character = rest.chars().next().unwrap_or(' ');
    let cause = match character {
        '\\' | '$' => ": LaTeX is not read; write as in x^2/3 <= a*y",
        '√' | '∛' => ": write sqrt(x), cbrt(x) or x^(1/3)",
        '%' => ": remainders and percentages are not supported",
        '±' | '∓' => ": write the two cases with 'or'",
        '∞' => ": every value is finite; leave the bound out",
        'ℤ' | 'ℕ' | 'ℚ' | 'ℂ' => ": every variable is real",
        '⁻' | '⁺' => ": write an exponent that has a sign with ^",
        '\u{338}' => ": write a negated equation with !=",
        '\u{1d400}'..='\u{1d7ff}' => ": it is a styled letter or digit; type the plain one",
        _ => "",
    };
    let shown = if character == '\\' { character.to_string() } else { character.escape_debug().to_string() };
    format!("unexpected character '{shown}'{cause}")
}
