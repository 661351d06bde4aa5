//! Declarations and definitions. Those outside real arithmetic are accepted, and fail only when used.

use super::Session;
use crate::formula::term::{Operator, Sort};
use crate::syntax::tree::{Sexpr, expect_distinct};
use crate::syntax::{Denotation, Elaborator, Meaning, Result, SortSymbol};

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
        let (names, sorts): (Vec<&str>, Vec<Sexpr>) =
            parameters.iter().map(|parameter| parameter.binding()).collect::<Result<_>>()?;
        expect_distinct(&names, parameters)?;
        let environment = &mut self.environment;
        let mut meaning = || {
            // Without Int variables or operators, an Int term is a numeral expression, which means the same as a Real.
            let lenient = |sort: Sexpr| match environment.denotation(sort, &[])? {
                Denotation::Int => Ok(Sort::Real),
                _ => environment.sort(sort),
            };
            let (sorts, sort) = (sorts.iter().copied().map(lenient).collect::<Result<Vec<_>>>()?, lenient(sort)?);
            let mut elaborator = Elaborator::new(environment);
            let parameters = names.iter().zip(sorts).map(|(name, sort)| elaborator.bind(name, sort)).collect();
            Ok(Meaning::Definition { parameters, body: elaborator.sorted(body, sort)? })
        };
        let meaning = or_unsupported(meaning())?;
        self.environment.declare(symbol, meaning)
    }

    pub(super) fn declare_sort(&mut self, symbol: Sexpr) -> Result<()> {
        self.environment.declare(symbol, Meaning::Sort(SortSymbol::Opaque))
    }

    pub(super) fn define_sort(&mut self, symbol: Sexpr, parameters: &[Sexpr], body: Sexpr) -> Result<()> {
        let names: Vec<&str> = parameters.iter().map(|parameter| parameter.symbol()).collect::<Result<_>>()?;
        expect_distinct(&names, parameters)?;
        let body = self.environment.denotation(body, &names)?;
        self.environment.declare(symbol, Meaning::Sort(SortSymbol::Alias { arity: names.len(), body }))
    }

    /// Each of `sorts` is a name, or a name and an arity.
    pub(super) fn declare_datatypes(&mut self, sorts: &[Sexpr], definitions: &[Sexpr]) -> Result<()> {
        sorts.iter().try_for_each(|&sort| self.declare_sort(first(sort)))?;
        for definition in definitions {
            let constructors = match definition.items()?[..] {
                [head, _, constructors] if head.as_word() == Some("par") => constructors.items()?,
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
