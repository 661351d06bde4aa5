//! Declarations of datatypes. Those that are recursive, or have fields of other theories, fail only when used.

use super::Session;
use crate::syntax::data::{Constructor, Datatype, Member, Role, Type};
use crate::syntax::tree::{Kind, Sexpr};
use crate::syntax::{Meaning, Result, SortSymbol};
use std::sync::Arc;

/// A datatype as written.
struct Written<'a> {
    name: Sexpr<'a>,
    parameters: Vec<&'a str>,
    /// Each is its name, and then its fields.
    constructors: Vec<Vec<Sexpr<'a>>>,
}

fn items_or_itself(at: Sexpr) -> Vec<Sexpr> {
    at.items().ok().filter(|items| !items.is_empty()).unwrap_or(vec![at])
}

/// The first item of a list, or the symbol itself.
fn first(at: Sexpr) -> Sexpr {
    items_or_itself(at)[0]
}

fn symbols<'a>(list: &[Sexpr<'a>]) -> Result<Vec<&'a str>> {
    list.iter().map(|item| item.symbol()).collect()
}

impl<'a> Written<'a> {
    fn new(name: Sexpr<'a>, parameters: Vec<&'a str>, constructors: &[Sexpr<'a>]) -> Written<'a> {
        Written { name, parameters, constructors: constructors.iter().copied().map(items_or_itself).collect() }
    }

    fn standard(name: Sexpr<'a>, definition: Sexpr<'a>) -> Result<Written<'a>> {
        Ok(match definition.items()?[..] {
            [head, parameters, constructors] if head.as_word() == Some("par") => {
                Written::new(name, symbols(&parameters.items()?)?, &constructors.items()?)
            }
            ref constructors => Written::new(name, Vec::new(), constructors),
        })
    }

    /// Whether the sort of a field has this name in it.
    fn mentions(&self, name: Sexpr) -> bool {
        let fields = self.constructors.iter().flat_map(|constructor| &constructor[1..]);
        let mut pending: Vec<Sexpr> = fields.filter_map(|field| Some(field.binding().ok()?.1)).collect();
        while let Some(at) = pending.pop() {
            match at.kind() {
                Kind::List(..) => pending.extend(at.items().unwrap_or_default()),
                Kind::Symbol(own) if Some(own) == name.as_symbol() && !self.parameters.contains(&own) => return true,
                _ => {}
            }
        }
        false
    }
}

impl Session {
    pub(super) fn declare_datatype(&mut self, name: Sexpr, definition: Sexpr) -> Result<()> {
        self.declare_group(vec![Written::standard(name, definition)?])
    }

    /// Before version 2.6 of the standard, Z3 had the parameters in the first list, and each name before its constructors.
    pub(super) fn declare_datatypes(&mut self, sorts: Sexpr, definitions: &[Sexpr]) -> Result<()> {
        let (heads, mut group) = (sorts.items()?, Vec::new());
        let is_named = |definition: &Sexpr| first(*definition).as_word().is_some_and(|word| word != "par");
        if let Ok(parameters) = symbols(&heads)
            && definitions.iter().all(is_named)
        {
            for items in definitions.iter().copied().map(items_or_itself) {
                group.push(Written::new(items[0], parameters.clone(), &items[1..]));
            }
        } else if heads.len() == definitions.len() {
            for (&head, &definition) in heads.iter().zip(definitions) {
                group.push(Written::standard(first(head), definition)?);
            }
        } else {
            return Err(sorts.error("expected one list of constructors for each sort"));
        }
        self.declare_group(group)
    }

    /// Each is declared after those that it has as fields. What is left then is recursive.
    fn declare_group(&mut self, mut group: Vec<Written>) -> Result<()> {
        while let Some(next) = group.iter().position(|own| !group.iter().any(|other| own.mentions(other.name))) {
            let written = group.remove(next);
            match self.datatype(&written) {
                Some(datatype) => self.declare_usable(&written, datatype)?,
                None => self.declare_unusable(&written, "the sort of a field of its datatype is not supported")?,
            }
        }
        group.iter().try_for_each(|written| self.declare_unusable(written, "recursive datatypes are not supported"))
    }

    /// The sort, over its own parameters; `None` if it cannot be used.
    fn datatype(&self, written: &Written) -> Option<Type> {
        let field = |at: &Sexpr| {
            let (name, sort) = at.binding().ok()?;
            Some((name.into(), self.environment.denotation(sort, &written.parameters).ok()?))
        };
        let mut constructors = Vec::new();
        for items in &written.constructors {
            let fields = items[1..].iter().map(field).collect::<Option<_>>()?;
            constructors.push(Constructor { name: items[0].as_symbol()?.into(), fields });
        }
        let (name, arity) = (written.name.as_symbol()?.into(), written.parameters.len());
        let datatype = Arc::new(Datatype { name, arity, constructors });
        let sort = Type::Data(datatype, (0..arity).map(Type::Parameter).collect()).or_foreign();
        (!sort.variants().is_empty()).then_some(sort)
    }

    fn declare_usable(&mut self, written: &Written, sort: Type) -> Result<()> {
        let Type::Data(datatype, _) = sort.clone() else { unreachable!("it was made as a datatype") };
        self.environment
            .declare(written.name, Meaning::Sort(SortSymbol::Alias { arity: datatype.arity, body: sort }))?;
        for (constructor, items) in written.constructors.iter().enumerate() {
            let roles = [Role::Constructor].into_iter().chain((0..).map(Role::Selector));
            for (&item, role) in items.iter().zip(roles) {
                let member = Member { datatype: datatype.clone(), constructor, role };
                self.environment.declare(first(item), Meaning::Member(member))?;
            }
        }
        Ok(())
    }

    fn declare_unusable(&mut self, written: &Written, reason: &str) -> Result<()> {
        self.declare_opaque_sort(written.name)?;
        let mut items = written.constructors.iter().flatten();
        items.try_for_each(|&item| self.environment.declare(first(item), Meaning::Unsupported(reason.into())))
    }
}
