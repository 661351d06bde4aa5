//! What a sort as written stands for, through aliases and their parameters.

use super::data::Type;
use super::tree::{Kind, Sexpr};
use super::{Environment, Result};
use std::sync::Arc;

/// Sorts are read recursively, and none that can be used is nested as deeply.
const DEEPEST: usize = 100;

/// What a name means as a sort.
#[derive(Clone)]
pub enum SortSymbol {
    /// Any use of it is foreign, whatever its arguments are.
    Opaque,
    Alias {
        arity: usize,
        body: Type,
    },
}

impl SortSymbol {
    pub fn plain(body: Type) -> SortSymbol {
        SortSymbol::Alias { arity: 0, body }
    }

    /// The sorts of the standard's theories, and those that Z3 and cvc5 add.
    fn predefined(name: &str, arity: usize) -> Option<SortSymbol> {
        Some(match name {
            "Real" => SortSymbol::plain(Type::Real),
            "Bool" => SortSymbol::plain(Type::Bool),
            "Int" => SortSymbol::plain(Type::Int),
            "Array" if arity == 2 => {
                SortSymbol::Alias { arity, body: Type::Array(Arc::new((Type::Parameter(0), Type::Parameter(1)))) }
            }
            "Array" | "String" | "RegLan" | "RoundingMode" | "->" => SortSymbol::Opaque,
            "Seq" | "Set" | "List" | "Bag" | "Tuple" | "Relation" | "RegEx" => SortSymbol::Opaque,
            _ if name.starts_with("Float") => SortSymbol::Opaque,
            _ => return None,
        })
    }
}

impl Environment {
    /// An error that is marked as unsupported for a well-formed sort that cannot be used.
    pub fn sort(&self, at: Sexpr) -> Result<Type> {
        match self.denotation(at, &[])? {
            Type::Foreign => Err(at.unsupported(format!("the sort {} is not supported", at.text()))),
            sort => Ok(sort),
        }
    }

    /// A name is looked for among the `parameters`, then among the script's sorts, then among the predefined ones.
    pub fn denotation(&self, at: Sexpr, parameters: &[&str]) -> Result<Type> {
        self.denotation_at(0, at, parameters)
    }

    fn denotation_at(&self, depth: usize, mut at: Sexpr, parameters: &[&str]) -> Result<Type> {
        loop {
            let items = if let Kind::List(..) = at.kind() { at.items()? } else { vec![at] };
            let Some((&head, arguments)) = items.split_first() else { return Err(at.error("expected a sort")) };
            if at.is_indexed() || head.is_indexed() || depth > DEEPEST {
                return Ok(Type::Foreign);
            }
            let name = head.as_symbol().ok_or_else(|| at.error("expected a sort"))?;
            if let Some(index) = parameters.iter().position(|&parameter| parameter == name) {
                return expect_arity(head, 0, arguments).map(|()| Type::Parameter(index));
            }
            let symbol = self.lookup_sort(name).or_else(|| SortSymbol::predefined(name, arguments.len()));
            let SortSymbol::Alias { arity, body } = symbol.ok_or_else(|| at.error(format!("unknown sort '{name}'")))?
            else {
                return Ok(Type::Foreign);
            };
            expect_arity(head, arity, arguments)?;
            match body {
                // The argument was written here, so it is read in this scope and not in the alias's.
                Type::Parameter(index) => at = arguments[index],
                _ if arity == 0 => return Ok(body),
                // An argument that is not understood may be a sort of a theory that we do not know.
                _ => {
                    let read = |&own: &Sexpr| self.denotation_at(depth + 1, own, parameters).unwrap_or(Type::Foreign);
                    return Ok(body.with(&arguments.iter().map(read).collect::<Vec<_>>()).or_foreign());
                }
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
