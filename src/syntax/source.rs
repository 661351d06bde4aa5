//! Input cut into commands as they arrive.

use super::decode;
use std::io::{self, BufRead};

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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Code,
    /// Inside a string, a quoted symbol or a comment, until this byte.
    Until(u8),
    /// In something outside all parentheses, which is reported as one error.
    Stray,
}

pub struct Source {
    reader: Box<dyn BufRead>,
    position: Position,
}

impl Source {
    pub fn new(reader: Box<dyn BufRead>) -> io::Result<Source> {
        Ok(Source { reader: decode::unwrapped(reader)?, position: Position::START })
    }

    /// The next command with the comments before it, and where that text starts. It reads no further than needed.
    pub fn next_command(&mut self) -> io::Result<Option<(String, Position)>> {
        let (mut bytes, mut mode, mut depth, mut has_content) = (Vec::new(), Mode::Code, 0usize, false);
        loop {
            let chunk = self.reader.fill_buf()?;
            let end = chunk.iter().position(|&byte| {
                match (mode, byte) {
                    (Mode::Until(end), _) if byte == end || (end, byte) == (b'\n', b'\r') => mode = Mode::Code,
                    (Mode::Until(_), _) => {}
                    (Mode::Stray, _) => return matches!(byte, b'(' | b'\n' | b'\r'),
                    (_, b';') => mode = Mode::Until(b'\n'),
                    (_, b'(') => (depth, has_content) = (depth + 1, true),
                    (_, b' ' | b'\t' | b'\n' | b'\r' | 0x0C) => {}
                    _ if depth == 0 => (mode, has_content) = (Mode::Stray, true),
                    (_, b')') => depth -= 1,
                    (_, b'"' | b'|') => mode = Mode::Until(byte),
                    _ => {}
                }
                byte == b')' && depth == 0 && mode == Mode::Code
            });
            let length = end.map_or(chunk.len(), |end| end + usize::from(mode != Mode::Stray));
            let is_done = end.is_some() || chunk.is_empty();
            bytes.extend_from_slice(&chunk[..length]);
            self.reader.consume(length);
            if is_done {
                let text = decode::text(bytes);
                let start = self.position;
                self.position = start.after(&text);
                return Ok(has_content.then_some((text, start)));
            }
        }
    }
}
