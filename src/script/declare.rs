//! Declarations and definitions. Those outside real arithmetic are accepted, and fail only when used.

use super::Session;
use crate::formula::term::{Operator, Sort};
use crate::syntax::tree::Sexpr;
use crate::syntax::{Elaborator, Meaning, Result};

fn or_unsupported(meaning: Result<Meaning>) -> Result<Meaning> {
    meaning.or_else(|error| if error.is_unsupported { Ok(Meaning::Unsupported(error.message)) } else { Err(error) })
}

/// The first item of a list, or the symbol itself.
fn first(at: Sexpr) -> Sexpr {
    at.items().ok().and_then(|items| items.first().copied()).unwrap_or(at)
}

impl Session {
    pub(super) fn declare_function(&mut self, symbol: Sexpr, parameters: &[Sexpr], sort: Sexpr) -> Result<()> {
        let environment = &mut self.environment;
        let mut meaning = || {
            let parameters: Vec<Sort> = parameters.iter().map(|&sort| environment.sort(sort)).collect::<Result<_>>()?;
            let sort = environment.sort(sort)?;
            Ok(match parameters[..] {
                [] => Meaning::Constant(environment.variable(symbol.symbol()?, Operator::Constant, sort)),
                _ => Meaning::Function { function: environment.terms_mut().function(), parameters, sort },
            })
        };
        let meaning = or_unsupported(meaning())?;
        self.environment.declare(symbol, meaning)
    }

    pub(super) fn define_function(
        &mut self,
        symbol: Sexpr,
        parameters: &[Sexpr],
        sort: Sexpr,
        body: Sexpr,
    ) -> Result<()> {
        let environment = &mut self.environment;
        let mut meaning = || {
            // Without Int variables or operators, an Int term is a numeral expression, which means the same as a Real.
            let lenient =
                |sort: Sexpr| if sort.as_symbol() == Some("Int") { Ok(Sort::Real) } else { environment.sort(sort) };
            let parameter = |binding: &Sexpr<'_>| binding.binding().and_then(|(_, sort)| lenient(sort));
            let (sorts, sort) = (parameters.iter().map(parameter).collect::<Result<Vec<_>>>()?, lenient(sort)?);
            let mut elaborator = Elaborator::new(environment);
            let bound =
                parameters.iter().zip(sorts).map(|(binding, sort)| Ok(elaborator.bind(binding.binding()?.0, sort)));
            Ok(Meaning::Definition { parameters: bound.collect::<Result<_>>()?, body: elaborator.sorted(body, sort)? })
        };
        let meaning = or_unsupported(meaning())?;
        self.environment.declare(symbol, meaning)
    }

    pub(super) fn declare_sort(&mut self, symbol: Sexpr) -> Result<()> {
        self.environment.declare(symbol, Meaning::Sort(None))
    }

    pub(super) fn define_sort(&mut self, symbol: Sexpr, parameters: &[Sexpr], body: Sexpr) -> Result<()> {
        let meaning = match (
            parameters.iter().position(|parameter| parameter.kind() == body.kind()),
            self.environment.sort(body),
        ) {
            (Some(index), _) => Meaning::SortParameter(index),
            (None, Err(error)) if !error.is_unsupported && parameters.is_empty() => return Err(error),
            (None, sort) => Meaning::Sort(sort.ok()),
        };
        self.environment.declare(symbol, meaning)
    }

    /// Each of `sorts` is a name, or a name and an arity.
    pub(super) fn declare_datatypes(&mut self, sorts: &[Sexpr], definitions: &[Sexpr]) -> Result<()> {
        sorts.iter().try_for_each(|&sort| self.declare_sort(first(sort)))?;
        for definition in definitions {
            let constructors = match definition.items()?[..] {
                [head, _, constructors] if head.as_symbol() == Some("par") => constructors.items()?,
                ref constructors => constructors.to_vec(),
            };
            for symbol in
                constructors.into_iter().flat_map(|constructor| constructor.items().unwrap_or(vec![constructor]))
            {
                self.environment.declare(first(symbol), Meaning::Unsupported("datatypes are not supported".into()))?;
            }
        }
        Ok(())
    }
}
