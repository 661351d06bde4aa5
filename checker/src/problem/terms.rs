//! From terms to values: a literal for a Bool, and a polynomial with rational coefficients for a Real.

use super::scope::{Meaning, Scope, Serial, Sort, TOP};
use super::{Assertion, operators, roots};
use crate::algebra::{Fraction, Poly, Sign, Var};
use crate::graph::{Graph, Literal, Node};
use crate::sexpr::{DEEPEST_NESTING, Sexpr, decimal, ensure_distinct};
use crate::{Answer, Result};
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(Literal),
    Real(Rc<Fraction>),
}

impl Value {
    pub fn sort(&self) -> Sort {
        if matches!(self, Value::Bool(_)) { Sort::Bool } else { Sort::Real }
    }

    pub fn truth(&self) -> Result<Literal> {
        if let Value::Bool(literal) = self { Ok(*literal) } else { refuse!("expected a Bool") }
    }

    pub fn number(&self) -> Result<&Fraction> {
        if let Value::Real(number) = self { Ok(number) } else { refuse!("expected a Real") }
    }

    pub fn real(number: impl Into<Fraction>) -> Value {
        Value::Real(Rc::new(number.into()))
    }
}

/// What a term can see beside the script's symbols.
struct Context<'a> {
    /// The innermost binding of each name is last.
    locals: HashMap<&'a str, Vec<Value>>,
    /// The definition whose body this is, or `TOP`.
    horizon: Serial,
}

pub struct Translator<'a> {
    pub graph: Graph,
    pub scope: Scope<'a>,
    claimed: Answer,
    /// Of the assertion being read.
    witnesses: Vec<Var>,
    /// Without it, definitions that each use the one before twice would take exponential time.
    expansions: HashMap<(Serial, Vec<Value>), Value>,
    depth: usize,
}

impl<'a> Translator<'a> {
    pub fn new(claimed: Answer) -> Translator<'a> {
        let (graph, scope) = (Graph::new(), Scope::default());
        Translator { graph, scope, claimed, witnesses: Vec::new(), expansions: HashMap::new(), depth: 0 }
    }

    pub fn assertion(&mut self, term: &'a Sexpr<'a>) -> Result<Assertion> {
        let value = self.term(term, &mut Context { locals: HashMap::new(), horizon: TOP });
        let witnesses = std::mem::take(&mut self.witnesses);
        Ok(Assertion { literal: value?.truth()?, witnesses })
    }

    fn term(&mut self, term: &'a Sexpr<'a>, context: &mut Context<'a>) -> Result<Value> {
        ensure!(self.depth < DEEPEST_NESTING, "definitions nest more than {DEEPEST_NESTING} deep");
        self.depth += 1;
        let value = match term {
            Sexpr::List(items) => self.compound(items, context),
            Sexpr::Word(word) if word.starts_with(|c: char| c.is_ascii_digit()) => {
                // A model printed in decimals marks the numbers that were cut off.
                decimal(word.strip_suffix('?').unwrap_or(word)).map(Value::real).ok_or("a number is malformed".into())
            }
            _ => self.apply(term, &[], context),
        };
        self.depth -= 1;
        value
    }

    fn compound(&mut self, items: &'a [Sexpr<'a>], context: &mut Context<'a>) -> Result<Value> {
        match items {
            [Sexpr::Word("let"), bindings, body] => {
                let mut bound = Vec::new();
                for (name, value) in bindings.bindings()? {
                    bound.push((name, self.term(value, context)?));
                }
                ensure_distinct(bound.iter().map(|binding| binding.0))?;
                self.within(bound, body, context)
            }
            [Sexpr::Word("exists"), bindings, body] => self.exists(bindings, body, true, context),
            [Sexpr::Word("forall"), bindings, body] => self.exists(bindings, body, false, context),
            // With no attribute, `!` is an extension, which the script may have declared.
            [Sexpr::Word("!"), term, _, ..] => self.annotated(term, &items[2..], context),
            [Sexpr::Word("as"), head, sort] => self.qualified(head, sort, &[], context),
            [Sexpr::List(qualified), arguments @ ..] if let [Sexpr::Word("as"), head, sort] = &qualified[..] => {
                self.qualified(head, sort, arguments, context)
            }
            [] | [Sexpr::List(_) | Sexpr::Word("let" | "exists" | "forall" | "as" | "_"), ..] => {
                refuse!("a term is malformed or not supported")
            }
            [head, arguments @ ..] => self.apply(head, arguments, context),
        }
    }

    fn qualified(
        &mut self,
        head: &'a Sexpr<'a>,
        sort: &Sexpr,
        arguments: &'a [Sexpr<'a>],
        context: &mut Context<'a>,
    ) -> Result<Value> {
        let value =
            if arguments.is_empty() { self.term(head, context)? } else { self.apply(head, arguments, context)? };
        ensure!(value.sort() == self.scope.sort(sort, context.horizon)?, "a term lacks the sort that it is given");
        Ok(value)
    }

    fn annotated(&mut self, term: &'a Sexpr<'a>, attributes: &[Sexpr<'a>], context: &mut Context<'a>) -> Result<Value> {
        let value = self.term(term, context)?;
        // A name for a term with a witness in it would carry that witness out of its scope.
        let is_closed = self.witnesses.is_empty() || context.locals.values().all(Vec::is_empty);
        let meaning = if is_closed { Meaning::Label(value.clone()) } else { Meaning::Unusable };
        let is_keyword = |item: &Sexpr| matches!(item, Sexpr::Word(word) if word.starts_with(':'));
        for attribute in attributes.chunk_by(|_, next| !is_keyword(next)) {
            match attribute {
                // A definition's labels were hidden where it was made.
                [Sexpr::Word(":named"), _] if context.horizon != TOP => {}
                [Sexpr::Word(":named"), label] => self.scope.declare(label.symbol()?, meaning.clone())?,
                [keyword] | [keyword, _] if is_keyword(keyword) && *keyword != Sexpr::Word(":named") => {}
                _ => refuse!("an attribute is malformed"),
            }
        }
        Ok(value)
    }

    fn within(
        &mut self,
        bound: Vec<(&'a str, Value)>,
        body: &'a Sexpr<'a>,
        context: &mut Context<'a>,
    ) -> Result<Value> {
        for (name, value) in &bound {
            context.locals.entry(name).or_default().push(value.clone());
        }
        let value = self.term(body, context);
        for (name, _) in &bound {
            context.locals.entry(name).or_default().pop();
        }
        value
    }

    /// `exists` of the body; or, with `polarity` false, the negation of `exists` of its negation.
    ///
    /// The bound variables become new free ones. In any model they can be given values at which the body holds if it
    /// holds anywhere (Hilbert's epsilon), so a refutation may take the body for the whole. A model chooses these values
    /// itself, and so can show only that an existential is true.
    fn exists(
        &mut self,
        list: &Sexpr<'a>,
        body: &'a Sexpr<'a>,
        polarity: bool,
        context: &mut Context<'a>,
    ) -> Result<Value> {
        let mut bound = Vec::new();
        for (name, sort) in list.bindings()? {
            let witness = self.graph.free_variable();
            self.witnesses.extend((context.horizon == TOP).then_some(witness));
            bound.push((name, self.variable(witness, self.scope.sort(sort, context.horizon)?)));
        }
        let body = self.within(bound, body, context)?.truth()?;
        Ok(Value::Bool(match self.claimed {
            Answer::Unsat => body,
            Answer::Sat if polarity => self.graph.statement(Node::Exists(body)),
            Answer::Sat => !self.graph.statement(Node::Exists(!body)),
        }))
    }

    fn variable(&mut self, var: Var, sort: Sort) -> Value {
        match sort {
            Sort::Real => Value::real(Poly::variable(var)),
            Sort::Bool => {
                let poly = self.graph.normalize(Poly::variable(var));
                Value::Bool(self.graph.atom(poly, Sign::Positive))
            }
        }
    }

    fn apply(&mut self, head: &Sexpr<'a>, written: &'a [Sexpr<'a>], context: &mut Context<'a>) -> Result<Value> {
        let name = head.symbol()?;
        if let Some(value) = context.locals.get(name).and_then(|values| values.last()) {
            ensure!(written.is_empty(), "{name} takes no arguments");
            return Ok(value.clone());
        }
        let declared = self.scope.lookup(name, context.horizon);
        if declared.is_none() && roots::NOTATIONS.contains(&name) {
            return roots::read(name, written, &mut self.graph).map(|var| Value::real(Poly::variable(var)));
        }
        let mut arguments = Vec::with_capacity(written.len());
        for argument in written {
            arguments.push(self.term(argument, context)?);
        }
        match declared {
            Some((serial, meaning)) => self.call(name, serial, meaning, arguments),
            None if let (Sexpr::Word(_), [], Some(number)) = (head, written, decimal(name)) => Ok(Value::real(number)),
            None => operators::apply(name, &arguments, &mut self.graph),
        }
    }

    fn call(&mut self, name: &str, serial: Serial, meaning: Meaning<'a>, arguments: Vec<Value>) -> Result<Value> {
        let sorts = || arguments.iter().map(Value::sort);
        match meaning {
            Meaning::Constant(var, sort) if arguments.is_empty() => Ok(self.variable(var, sort)),
            Meaning::Label(value) if arguments.is_empty() => Ok(value),
            Meaning::Function(parameters, sort) if sorts().eq(parameters.iter().copied()) => {
                let numbers = arguments.iter().map(|argument| self.as_number(argument)).collect();
                let var = self.graph.variable(Node::Application(serial, numbers));
                Ok(self.variable(var, sort))
            }
            Meaning::Definition { parameters, sort, body } if sorts().eq(parameters.iter().map(|pair| pair.1)) => {
                let key = (serial, arguments);
                if let Some(value) = self.expansions.get(&key) {
                    return Ok(value.clone());
                }
                let bound = parameters.iter().map(|pair| pair.0).zip(key.1.iter().cloned()).collect();
                let value = self.within(bound, body, &mut Context { locals: HashMap::new(), horizon: serial })?;
                ensure!(value.sort() == sort, "the body of {name} has the wrong sort");
                self.expansions.insert(key, value.clone());
                Ok(value)
            }
            Meaning::Unusable | Meaning::Recursive => refuse!("{name} is outside real arithmetic"),
            _ => refuse!("{name} does not take these arguments"),
        }
    }

    /// As the argument of a function, true is one and false is zero.
    fn as_number(&mut self, value: &Value) -> Fraction {
        match value {
            Value::Real(number) => Fraction::clone(number),
            Value::Bool(literal) => {
                let indicator = Node::Ite(*literal, Poly::constant(1).into(), Poly::constant(0).into());
                Poly::variable(self.graph.variable(indicator)).into()
            }
        }
    }
}
