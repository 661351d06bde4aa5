//! Input cut into commands as they arrive.
//!
//! Cutting only follows the parentheses. What is a space and what is a token is for the lexer alone to say, between
//! commands as well as inside them.

use super::{decode, lexer};
use std::io::{self, BufRead, Read};

#[derive(Clone, Copy, Debug)]
pub struct Position {
    line: usize,
    column: usize,
    after_return: bool,
}

impl Position {
    pub const START: Position = Position { line: 1, column: 1, after_return: false };

    /// The position after `text`, with any of the three line endings.
    pub fn after(mut self, text: &str) -> Position {
        for &byte in text.as_bytes() {
            match byte {
                b'\n' if self.after_return => {}
                b'\n' | b'\r' => (self.line, self.column) = (self.line + 1, 1),
                _ => self.column += usize::from(byte & 0xC0 != 0x80),
            }
            self.after_return = byte == b'\r';
        }
        self
    }
}

impl std::fmt::Display for Position {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}

/// Where a byte stands. Inside the last three, a parenthesis is only text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Code,
    Comment,
    /// A doubled quote ends one string and starts another, which comes to the same.
    String,
    QuotedSymbol,
}

/// Finds the end of one piece: a list, or what stands outside all lists up to the next list or the end of the line.
/// It takes bytes as they come, which the lexer cannot: they may end in the middle of a token or a character.
#[derive(Default)]
struct Cutter {
    mode: Mode,
    depth: usize,
    has_started: bool,
}

impl Cutter {
    /// How many of the next `bytes` belong to the piece, if it ends among them.
    fn end(&mut self, bytes: &[u8]) -> Option<usize> {
        for (index, &byte) in bytes.iter().enumerate() {
            match (self.mode, byte, self.depth) {
                (Mode::Code, b'(', 0) if self.has_started => return Some(index),
                (Mode::Code, b')', 1) | (Mode::Code | Mode::Comment, b'\n' | b'\r', 0) => return Some(index + 1),
                (Mode::Code, b'(', _) => self.depth += 1,
                (Mode::Code, b')', 2..) => self.depth -= 1,
                (Mode::Code, b';', _) => self.mode = Mode::Comment,
                (Mode::Code, b'"', _) => self.mode = Mode::String,
                (Mode::Code, b'|', _) => self.mode = Mode::QuotedSymbol,
                (Mode::Comment, b'\n' | b'\r', _) | (Mode::String, b'"', _) | (Mode::QuotedSymbol, b'|', _) => {
                    self.mode = Mode::Code
                }
                _ => {}
            }
            self.has_started = true;
        }
        None
    }
}

pub struct Source {
    reader: Box<dyn BufRead>,
    position: Position,
}

impl Source {
    pub fn new(reader: Box<dyn BufRead>) -> io::Result<Source> {
        Ok(Source { reader: decode::unwrapped(reader)?, position: Position::START })
    }

    /// The text that has arrived, which stays to be read. It waits only for the first byte.
    pub fn peek(&mut self) -> io::Result<String> {
        Ok(decode::text(self.reader.fill_buf()?.to_vec()))
    }

    pub fn read_all(mut self) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.reader.read_to_end(&mut bytes)?;
        Ok(decode::text(bytes))
    }

    /// The next command, or stray text in place of one, and where it starts. It reads no further than needed.
    pub fn next_command(&mut self) -> io::Result<Option<(String, Position)>> {
        loop {
            let (text, start) = (self.next_piece()?, self.position);
            self.position = start.after(&text);
            if text.is_empty() {
                return Ok(None);
            }
            if !lexer::is_blank(&text) {
                return Ok(Some((text, start)));
            }
        }
    }

    /// Empty only at the end of the input.
    fn next_piece(&mut self) -> io::Result<String> {
        let (mut bytes, mut cutter) = (Vec::new(), Cutter::default());
        loop {
            let chunk = self.reader.fill_buf()?;
            let end = if chunk.is_empty() { Some(0) } else { cutter.end(chunk) };
            let length = end.unwrap_or(chunk.len());
            bytes.extend_from_slice(&chunk[..length]);
            self.reader.consume(length);
            if end.is_some() {
                return Ok(decode::text(bytes));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::lexer::Token;
    use logos::Logos;
    use std::io::{BufReader, Cursor};

    fn commands(text: &str, chunk_size: usize) -> Vec<String> {
        let reader = Box::new(BufReader::with_capacity(chunk_size, Cursor::new(text.to_owned())));
        let mut source = Source { reader, position: Position::START };
        std::iter::from_fn(|| source.next_command().unwrap()).map(|(text, _)| text).collect()
    }

    /// The text of each token, and of each thing that is none.
    fn tokens(text: &str) -> Vec<&str> {
        Token::lexer(text).spanned().map(|(_, span)| &text[span]).collect()
    }

    #[test]
    fn cuts_fall_where_the_lexer_sees_a_command_end() {
        let parts = [
            "(",
            "(",
            ")",
            ")",
            ")",
            " ",
            "\n",
            "\r",
            "\t",
            "\u{a0}",
            "\u{feff}",
            "\u{2003}",
            "\u{200b}",
            "x",
            "π",
            "1",
            ":k",
            "{",
            "\\",
            ";",
            "; ) \" |\n",
            "\"\"",
            "\"(;|\n\"",
            "\"\\\"",
            "||",
            "|);\"\r|",
        ];
        let mut random = fastrand::Rng::with_seed(3);
        let (mut compared, mut lists) = (0, 0);
        for _ in 0..5000 {
            let text: String = (0..random.usize(..30)).map(|_| random.choice(parts).unwrap()).collect();
            let pieces = commands(&text, random.usize(1..9));
            assert_eq!(pieces.iter().flat_map(|piece| tokens(piece)).collect::<Vec<_>>(), tokens(&text), "{text:?}");
            for (number, piece) in (1..).zip(&pieces) {
                let tokens = tokens(piece);
                assert!(!tokens.is_empty(), "{text:?}");
                if tokens[0] != "(" {
                    assert!(!tokens.contains(&"("), "{text:?}");
                    continue;
                }
                let mut depth = 0;
                let closing = tokens.iter().position(|&token| {
                    depth += i32::from(token == "(") - i32::from(token == ")");
                    depth == 0
                });
                assert!(closing.map_or(number == pieces.len(), |last| last + 1 == tokens.len()), "{text:?}");
                lists += usize::from(closing.is_some());
            }
            compared += pieces.len();
        }
        assert!(lists > 1000 && compared > 2 * lists, "{lists} lists in {compared} pieces");
    }
}
