//! What a sort as written stands for, through aliases and their parameters.

use super::tree::{Kind, Sexpr};
use super::{Environment, Result};
use crate::formula::term::Sort;

/// A sort without its aliases. Only `Real` and `Bool` can be used, so the structure of the others is not kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Denotation {
    Supported(Sort),
    Int,
    /// Of another theory, declared by the script, or a parameter from `declare-sort-parameter`.
    Foreign,
    /// The parameter at this index, in the body of a `define-sort`.
    Parameter(usize),
}

/// What a name means as a sort.
#[derive(Clone, Copy)]
pub enum SortSymbol {
    /// Any use of it is foreign, whatever its arguments are.
    Opaque,
    Alias {
        arity: usize,
        body: Denotation,
    },
}

impl SortSymbol {
    fn plain(body: Denotation) -> SortSymbol {
        SortSymbol::Alias { arity: 0, body }
    }

    /// The sorts of the standard's theories, and those that Z3 and cvc5 add.
    fn predefined(name: &str) -> Option<SortSymbol> {
        Some(match name {
            "Real" => SortSymbol::plain(Denotation::Supported(Sort::Real)),
            "Bool" => SortSymbol::plain(Denotation::Supported(Sort::Bool)),
            "Int" => SortSymbol::plain(Denotation::Int),
            "Array" | "String" | "RegLan" | "RoundingMode" | "->" => SortSymbol::Opaque,
            "Seq" | "Set" | "List" | "Bag" | "Tuple" | "Relation" | "RegEx" => SortSymbol::Opaque,
            _ if name.starts_with("Float") => SortSymbol::Opaque,
            _ => return None,
        })
    }
}

impl Environment {
    /// An error that is marked as unsupported for every well-formed sort but `Real` and `Bool`.
    pub fn sort(&self, at: Sexpr) -> Result<Sort> {
        match self.denotation(at, &[])? {
            Denotation::Supported(sort) => Ok(sort),
            _ => Err(at.unsupported(format!("the sort {} is not supported", at.text()))),
        }
    }

    /// A name is looked for among the `parameters`, then among the script's sorts, then among the predefined ones.
    pub fn denotation(&self, mut at: Sexpr, parameters: &[&str]) -> Result<Denotation> {
        loop {
            let items = if let Kind::List(..) = at.kind() { at.items()? } else { vec![at] };
            let Some((&head, arguments)) = items.split_first() else { return Err(at.error("expected a sort")) };
            if at.is_indexed() || head.is_indexed() {
                return Ok(Denotation::Foreign);
            }
            let name = head.as_symbol().ok_or_else(|| at.error("expected a sort"))?;
            if let Some(index) = parameters.iter().position(|&parameter| parameter == name) {
                return expect_arity(head, 0, arguments).map(|()| Denotation::Parameter(index));
            }
            let symbol = self.lookup_sort(name).or_else(|| SortSymbol::predefined(name));
            let SortSymbol::Alias { arity, body } = symbol.ok_or_else(|| at.error(format!("unknown sort '{name}'")))?
            else {
                return Ok(Denotation::Foreign);
            };
            expect_arity(head, arity, arguments)?;
            match body {
                // The argument was written here, so it is read in this scope and not in the alias's.
                Denotation::Parameter(index) => at = arguments[index],
                _ => return Ok(body),
            }
        }
    }
}

fn expect_arity(head: Sexpr, arity: usize, arguments: &[Sexpr]) -> Result<()> {
    if arguments.len() == arity {
        return Ok(());
    }
    Err(head.error(format!("the sort '{}' takes {arity} arguments, not {}", head.symbol()?, arguments.len())))
}
