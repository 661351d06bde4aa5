//! Constructors, selectors and testers.

use super::typed::layout;
use super::{Callable, Datatype, Operation, Source, Type, Typed};
use crate::syntax::{Environment, Result};
use std::sync::Arc;

/// A function that a datatype brings.
#[derive(Clone)]
pub struct Member {
    pub datatype: Arc<Datatype>,
    pub constructor: usize,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Constructor,
    Tester,
    /// Of the field at this index.
    Selector(usize),
    Updater(usize),
}

/// Notes the sorts that the parameters in `pattern` must have for it to be `given`.
fn infer(pattern: &Type, given: &Type, found: &mut [Option<Type>]) {
    match (pattern, given) {
        (&Type::Parameter(index), _) => {
            let wider = found[index].as_ref().and_then(|known| known.common(given));
            found[index] = wider.or(found[index].take()).or(Some(given.clone()));
        }
        (Type::Array(pattern), Type::Array(given)) => {
            infer(&pattern.0, &given.0, found);
            infer(&pattern.1, &given.1, found);
        }
        (Type::Data(_, patterns), Type::Data(_, given)) => {
            patterns.iter().zip(given.iter()).for_each(|(pattern, given)| infer(pattern, given, found))
        }
        _ => {}
    }
}

impl Member {
    pub fn apply(&self, environment: &mut Environment, call: &Operation) -> Result<Typed> {
        if self.role == Role::Constructor {
            let sort = self.constructed_sort(call)?;
            call.expect(&sort.variants()[self.constructor])?;
            return Ok(Typed::construct(environment.terms_mut(), sort, self.constructor, call.arguments));
        }
        call.expect_count(if matches!(self.role, Role::Updater(_)) { 2 } else { 1 })?;
        let value = &call.arguments[0];
        if !self.is_of(&value.sort) {
            return Err(call.wrong_sort(0, &self.datatype.name));
        }
        let fits = value.is_made_by(environment.terms_mut(), self.constructor);
        match self.role {
            Role::Selector(field) => {
                let selected = value.fields(self.constructor).swap_remove(field);
                if environment.terms().as_truth(fits) == Some(true) {
                    return Ok(selected);
                }
                let misfit = environment.misfit(&value.sort, self.constructor, field);
                let otherwise = misfit.apply(environment.terms_mut(), call.arguments);
                Ok(selected.or_else(environment.terms_mut(), fits, &otherwise, selected.sort.clone()))
            }
            Role::Updater(field) => {
                let ((sort, range), mut updated) =
                    (layout(&value.sort, self.constructor).swap_remove(field), value.clone());
                call.expect(&[value.sort.clone(), sort])?;
                updated.leaves[range].copy_from_slice(&call.arguments[1].leaves);
                Ok(updated.or_else(environment.terms_mut(), fits, value, value.sort.clone()))
            }
            _ => Ok(Typed::scalar(Type::Bool, fits)),
        }
    }

    pub fn is_of(&self, sort: &Type) -> bool {
        matches!(sort, Type::Data(datatype, _) if *datatype == self.datatype)
    }

    fn constructed_sort(&self, call: &Operation) -> Result<Type> {
        if let Some(sort) = call.ascribed.filter(|sort| self.is_of(sort)) {
            return Ok(sort.clone());
        }
        let (fields, mut found) =
            (&self.datatype.constructors[self.constructor].fields, vec![None; self.datatype.arity]);
        call.expect_count(fields.len())?;
        fields.iter().zip(call.arguments).for_each(|(field, argument)| infer(&field.1, &argument.sort, &mut found));
        let settled = |sort: Option<Type>| sort.map(|sort| if sort == Type::Numeral { Type::Int } else { sort });
        let arguments = found.into_iter().map(settled).collect::<Option<_>>();
        let arguments =
            arguments.ok_or_else(|| call.head.error(format!("write (as {} SORT) here", call.head.text())))?;
        match Type::Data(self.datatype.clone(), arguments).or_foreign() {
            Type::Foreign => Err(call.head.unsupported("the sort of this value is not supported")),
            sort => Ok(sort),
        }
    }
}

impl Environment {
    /// What a selector gives for the values of other constructors. The standard leaves that to the model.
    fn misfit(&mut self, sort: &Type, constructor: usize, field: usize) -> Arc<Callable> {
        self.hidden_function((sort.clone(), constructor, field), |terms| {
            let result = &sort.variants()[constructor][field];
            Callable::uninterpreted(terms, std::slice::from_ref(sort), result, Source::Arbitrary)
        })
    }
}
