use crate::script;
use crate::syntax::{Environment, Position, Source, infix};
use std::io::Cursor;

/// Decodes, parses and elaborates a script, and runs all but its questions.
pub fn smtlib(bytes: &[u8]) {
    // The reader for `split` goes through the same parser, so a few inputs suffice for it.
    match Source::new(Box::new(Cursor::new(bytes.to_vec()))) {
        Ok(source) if bytes.len().is_multiple_of(8) => _ = script::load_problem(source, "input"),
        Ok(source) => _ = script::load(source, "input"),
        Err(_) => {}
    }
}

/// Parses an expression as `qe` and as `cad` do, and places its error or its warnings.
pub fn infix(text: &str) {
    for items in [infix::Items::Formulas, infix::Items::FormulasOrPolynomials] {
        let offsets = match infix::parse(text, &mut Environment::default(), items) {
            Ok(parsed) => parsed.warnings.iter().map(|warning| warning.offset).collect(),
            Err(error) => vec![error.offset],
        };
        for offset in offsets {
            Position::START.after(&text[..offset]);
        }
    }
}
