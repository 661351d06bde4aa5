//! Chains of relations. Two comparisons with nothing between them would be one chain with a product in its middle.

use super::{Lexeme, Token, Warning};
use crate::syntax::Result;

/// What has been read of one comparison.
#[derive(Default)]
struct Chain<'a> {
    last_relation: Option<&'a str>,
    /// A chain that starts with a constant, as `0 < a b < 1` does, is a range.
    starts_with_variable: bool,
    /// Two operands side by side since the last relation: where another comparison might begin.
    seam: Option<[Lexeme<'a>; 2]>,
}

pub fn check(lexemes: &[Lexeme], warnings: &mut Vec<Warning>) -> Result<()> {
    let (mut chain, mut outer) = (Chain::default(), Vec::new());
    for (index, &lexeme) in lexemes.iter().enumerate() {
        if let Some(&previous) = lexemes[..index].last()
            && previous.token.ends_operand()
            && lexeme.token.starts_operand()
            && (previous.text == "0" || !lexeme.touches_previous())
        {
            chain.seam.get_or_insert([previous, lexeme]);
        }
        match lexeme.token {
            Token::Open => outer.push(std::mem::take(&mut chain)),
            Token::Close => {
                let inner = std::mem::replace(&mut chain, outer.pop().unwrap_or_default());
                chain.starts_with_variable |= inner.starts_with_variable && chain.last_relation.is_none();
            }
            Token::Name(_) => chain.starts_with_variable |= chain.last_relation.is_none(),
            Token::Relation(relation) => chain.link(relation, lexeme.start, warnings)?,
            Token::Where => chain = Chain::default(),
            other if other.separates_comparisons() => chain = Chain::default(),
            _ => {}
        }
    }
    Ok(())
}

impl<'a> Chain<'a> {
    fn link(&mut self, relation: &'a str, offset: usize, warnings: &mut Vec<Warning>) -> Result<()> {
        let seam = self.seam.take();
        let Some(last) = self.last_relation.replace(relation) else { return Ok(()) };
        if (last, relation) == ("distinct", "distinct") {
            warnings.push(Warning::new(offset, "a chain of != compares only neighbours"));
        }
        let is_range = !self.starts_with_variable && last[..1] == relation[..1];
        if let Some([left, right]) = seam.filter(|_| !is_range) {
            let advice = "between two comparisons, write 'and' or a comma";
            if left.text == "0" {
                return Err(right.error(format!("'{}' would be multiplied by 0; {advice}", right.text)));
            }
            let message =
                format!("'{} {}' is a product inside one chain of relations; {advice}", left.text, right.text);
            warnings.push(Warning::new(right.start, message));
        }
        Ok(())
    }
}
