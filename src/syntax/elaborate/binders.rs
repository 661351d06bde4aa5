//! The terms that bring variables into scope: quantifiers with their patterns, `match` and `lambda`.

use super::{Elaborator, Task, expect};
use crate::formula::Quantifier;
use crate::formula::term::{Function, Operator, Sort, Term};
use crate::syntax::Result;
use crate::syntax::data::{Source, Type, Typed};
use crate::syntax::tree::{Kind, Sexpr, expect_distinct};

/// One pattern of a `match`, for a given value.
struct Case<'a> {
    /// `None` if it takes every value.
    constructor: Option<usize>,
    names: Vec<&'a str>,
    values: Vec<Typed>,
}

impl<'a> Elaborator<'a, '_> {
    pub fn bind(&mut self, name: &'a str, value: Typed) {
        self.locals.entry(name).or_default().push(value);
    }

    /// Brings a value of new bound variables into scope, and adds those to `variables`.
    pub fn bind_new(&mut self, name: &'a str, sort: &Type, source: Source, variables: &mut Vec<Term>) -> Typed {
        self.environment.name_new_variables("i");
        let value = Typed::of_variables(self.environment.terms_mut(), sort, source, variables);
        self.environment.name_new_variables(name);
        self.bind(name, value.clone());
        value
    }

    pub(super) fn schedule_quantifier(&mut self, kind: Quantifier, bindings: Sexpr<'a>, body: Sexpr<'a>) -> Result<()> {
        let (mut names, mut variables) = (Vec::new(), Vec::new());
        for binding in bindings.items()? {
            let (name, written) = binding.binding()?;
            let sort = self.environment.sort(written)?;
            if sort.nesting() > 0 {
                return Err(written.unsupported("quantifiers over arrays are not supported"));
            }
            self.has_met_data |= sort.plain().is_none();
            self.bind_new(name, &sort, Source::Arbitrary, &mut variables);
            names.push(name);
        }
        self.tasks.extend([Task::Unbind(names), Task::Quantify(kind, variables, body), Task::Visit(body)]);
        Ok(())
    }

    pub(super) fn quantify(&mut self, kind: Quantifier, mut arguments: Vec<Term>, written: Sexpr<'a>) -> Result<Typed> {
        let body = expect(self.pop(), &Type::Bool, written)?.term();
        let mut parts = self.patterns(written, body);
        let terms = self.environment.terms_mut();
        parts.push(body);
        arguments.push(if parts.len() == 1 { body } else { terms.apply(Operator::And, &parts) });
        Ok(Typed::scalar(Type::Bool, terms.apply(Operator::Quantify(kind), &arguments)))
    }

    /// A term that is always true for each `:pattern` of a body; none if the body needs no instances.
    fn patterns(&mut self, written: Sexpr<'a>, body: Term) -> Vec<Term> {
        let items = if let Kind::List(..) = written.kind() { written.items().unwrap_or_default() } else { Vec::new() };
        let lists = items.windows(2).filter(|pair| pair[0].kind() == Kind::Keyword(":pattern"));
        let lists: Vec<Vec<Sexpr>> = lists.filter_map(|pair| pair[1].items().ok()).collect();
        let terms = self.environment.terms();
        let is_open_call = |&term: &Term| terms.as_call(term).is_some();
        if self.is_in_pattern || lists.is_empty() || !terms.open_subterms(&[body]).iter().any(is_open_call) {
            return Vec::new();
        }
        self.has_met_data = true;
        lists.iter().filter_map(|list| self.pattern(list)).collect()
    }

    /// A pattern is only advice, so one that cannot be read is left out.
    fn pattern(&mut self, list: &[Sexpr<'a>]) -> Option<Term> {
        let locals = self.locals.clone();
        let mut inner = Elaborator { is_in_pattern: true, locals, ..Elaborator::new(self.environment) };
        let values: Vec<Typed> = list.iter().map(|&at| inner.typed(at).ok()).collect::<Option<_>>()?;
        let leaves: Vec<Term> =
            values.into_iter().filter(|own| own.sort.nesting() == 0).flat_map(|own| own.leaves).collect();
        Some(self.environment.terms_mut().folded_call(Function::PATTERN, &leaves, Sort::Bool))
    }

    /// An array by its element at each index, which is how models print some.
    pub(super) fn schedule_lambda(&mut self, bindings: Sexpr<'a>, body: Sexpr<'a>) -> Result<()> {
        let [binding] = bindings.items()?[..] else { return Err(bindings.unsupported("'lambda' takes one variable")) };
        let (name, written) = binding.binding()?;
        let sort = self.environment.sort(written)?;
        if Type::array(sort.clone(), Type::Real) == Type::Foreign {
            return Err(written.unsupported(format!("arrays with indices of sort {sort} are not supported")));
        }
        self.has_met_data = true;
        let index = self.bind_new(name, &sort, Source::Leaves, &mut Vec::new());
        self.tasks.extend([Task::Unbind(vec![name]), Task::Tabulate(Box::new(index), body), Task::Visit(body)]);
        Ok(())
    }

    pub(super) fn tabulate(&mut self, index: &Typed, body: Sexpr) -> Result<Typed> {
        let element = self.pop();
        Typed::tabulated(self.environment.terms_mut(), index, &element)
            .ok_or_else(|| body.unsupported("arrays of this sort are not supported"))
    }

    pub(super) fn schedule_cases(&mut self, list: Sexpr<'a>) -> Result<()> {
        let value = self.pop();
        let mut is_covered = vec![false; value.sort.variants().len()];
        if is_covered.is_empty() {
            return Err(list.error("'match' takes a value of a datatype"));
        }
        let (mut conditions, mut tasks) = (Vec::new(), Vec::new());
        for written in list.items()? {
            let [pattern, body] = written.items()?[..] else {
                return Err(written.error("expected a pattern and a term"));
            };
            let Case { constructor, names, values } = self.case(pattern, &value)?;
            let terms = self.environment.terms_mut();
            let condition = match constructor {
                Some(index) => {
                    is_covered[index] = true;
                    value.is_made_by(terms, index)
                }
                None => {
                    is_covered.fill(true);
                    terms.truth(true)
                }
            };
            conditions.push((condition, body));
            tasks.extend([Task::Give(values), Task::Bind(names.clone()), Task::Visit(body), Task::Unbind(names)]);
        }
        if is_covered.contains(&false) {
            return Err(list.error("the cases do not cover every constructor"));
        }
        self.tasks.push(Task::Choose(conditions));
        self.tasks.extend(tasks.into_iter().rev());
        Ok(())
    }

    fn case(&self, pattern: Sexpr<'a>, value: &Typed) -> Result<Case<'a>> {
        let items = if let Kind::List(..) = pattern.kind() { pattern.items()? } else { vec![pattern] };
        let (head, variables) = items.split_first().ok_or_else(|| pattern.error("expected a pattern"))?;
        let Some(member) = self.tester(head.symbol()?).filter(|member| member.is_of(&value.sort)) else {
            let name =
                pattern.as_symbol().ok_or_else(|| head.error(format!("expected a constructor of {}", value.sort)))?;
            return Ok(Case { constructor: None, names: vec![name], values: vec![value.clone()] });
        };
        let names: Vec<&str> = variables.iter().map(|variable| variable.symbol()).collect::<Result<_>>()?;
        expect_distinct(&names, variables)?;
        let values = value.fields(member.constructor);
        if names.len() != values.len() {
            return Err(head.error(format!("'{}' has {} fields, not {}", head.text(), values.len(), names.len())));
        }
        Ok(Case { constructor: Some(member.constructor), names, values })
    }

    /// The value of the first case whose condition holds. They cover everything, so the last needs no test.
    pub(super) fn choose(&mut self, cases: &[(Term, Sexpr)]) -> Result<Typed> {
        let mut chosen = self.pop();
        for &(condition, at) in cases.iter().rev().skip(1) {
            let value = self.pop();
            let sort = value.sort.common(&chosen.sort);
            let sort = sort.ok_or_else(|| at.error(format!("expected a term of sort {}", chosen.sort)))?;
            chosen = value.or_else(self.environment.terms_mut(), condition, &chosen, sort);
        }
        Ok(chosen)
    }
}
