use crate::script;
use crate::syntax::{Environment, Position, Source, infix};
use std::io::Cursor;

/// Decodes, parses and elaborates a script, and runs all but its questions.
pub fn smtlib(bytes: &[u8]) {
    if let Ok(source) = Source::new(Box::new(Cursor::new(bytes.to_vec()))) {
        _ = script::load(source, "input");
    }
}

/// Parses an expression as `qe` and as `cad` do, and places its error.
pub fn infix(text: &str) {
    for takes_polynomials in [false, true] {
        if let Err(error) = infix::parse(text, &mut Environment::default(), takes_polynomials) {
            Position::START.after(&text[..error.offset]);
        }
    }
}
