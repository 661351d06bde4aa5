//! From S-expressions to sorted terms, with an explicit stack.

use super::builtin::{Call, is_builtin};
use super::tree::{Kind, Sexpr, expect_distinct, labels};
use super::{Environment, Meaning, Result, literal};
use crate::formula::Quantifier;
use crate::formula::term::{Operator, Sort, Term};
use rustc_hash::FxHashMap;

/// Definitions that call each other can double a term at each step, and no time limit covers reading.
const MOST_EXPANSION: usize = 1 << 20;

const OTHER_KIND: &str = "this kind of term is not supported";

enum Task<'a> {
    Visit(Sexpr<'a>),
    /// The items of an application, whose arguments are on the stack of results.
    Apply(Vec<Sexpr<'a>>),
    Bind(Vec<&'a str>),
    Unbind(Vec<&'a str>),
    Quantify(Quantifier, Vec<Term>, Sexpr<'a>),
    Label(Sexpr<'a>),
    Ascribe(Sort, Sexpr<'a>),
}

pub struct Elaborator<'a, 'env> {
    environment: &'env mut Environment,
    /// Whether an unknown name becomes a real constant.
    declares: bool,
    locals: FxHashMap<&'a str, Vec<Term>>,
    tasks: Vec<Task<'a>>,
    results: Vec<Term>,
}

impl<'a, 'env> Elaborator<'a, 'env> {
    pub fn new(environment: &'env mut Environment) -> Self {
        Elaborator {
            environment,
            declares: false,
            locals: FxHashMap::default(),
            tasks: Vec::new(),
            results: Vec::new(),
        }
    }

    pub(super) fn declaring(environment: &'env mut Environment) -> Self {
        Elaborator { declares: true, ..Elaborator::new(environment) }
    }

    /// Brings a bound variable into scope.
    pub fn bind(&mut self, name: &'a str, sort: Sort) -> Term {
        let variable = self.environment.variable(name, Operator::Bound, sort);
        self.locals.entry(name).or_default().push(variable);
        variable
    }

    pub fn sorted(&mut self, at: Sexpr<'a>, sort: Sort) -> Result<Term> {
        let term = self.term(at)?;
        self.expect(term, sort, at)
    }

    fn expect(&self, term: Term, sort: Sort, at: Sexpr) -> Result<Term> {
        if self.environment.terms()[term].sort == sort {
            Ok(term)
        } else {
            Err(at.error(format!("expected a term of sort {sort:?}")))
        }
    }

    pub fn term(&mut self, root: Sexpr<'a>) -> Result<Term> {
        let most_terms = self.environment.terms().len() + 4 * root.text().len() + MOST_EXPANSION;
        self.tasks.push(Task::Visit(root));
        while let Some(task) = self.tasks.pop() {
            self.run(task)?;
            if self.environment.terms().len() > most_terms {
                return Err(root.unsupported("it expands to more than 2^20 terms"));
            }
        }
        Ok(self.pop())
    }

    fn pop(&mut self) -> Term {
        self.results.pop().expect("each visit leaves a result")
    }

    fn run(&mut self, task: Task<'a>) -> Result<()> {
        let result = match task {
            Task::Visit(at) => match at.kind() {
                Kind::List(..) => return self.schedule(at),
                Kind::Symbol(_) => self.apply(at, &[], &[])?,
                Kind::Number(text) => {
                    let value = literal::decimal(text.strip_suffix('?').unwrap_or(text))
                        .ok_or_else(|| at.error(format!("'{text}' is not a number")))?;
                    self.environment.terms_mut().number(value)
                }
                Kind::String(_) => return Err(at.unsupported("strings are not supported")),
                Kind::Keyword(_) => return Err(at.error("expected a term")),
            },
            Task::Apply(items) => {
                let arguments = self.results.split_off(self.results.len() + 1 - items.len());
                self.apply(items[0], &items[1..], &arguments)?
            }
            Task::Bind(names) => {
                let values = self.results.split_off(self.results.len() - names.len());
                names
                    .into_iter()
                    .zip(values)
                    .for_each(|(name, value)| self.locals.entry(name).or_default().push(value));
                return Ok(());
            }
            Task::Unbind(names) => {
                names.into_iter().for_each(|name| _ = self.locals.entry(name).or_default().pop());
                return Ok(());
            }
            Task::Quantify(quantifier, mut arguments, body) => {
                let term = self.pop();
                arguments.push(self.expect(term, Sort::Bool, body)?);
                self.environment.terms_mut().apply(Operator::Quantify(quantifier), &arguments)
            }
            Task::Label(name) => {
                let term = self.pop();
                if !self.environment.terms().is_closed(term) {
                    return Err(name.error("a named term may have no free bound variable"));
                }
                self.environment.declare(name, Meaning::Label(term))?;
                term
            }
            Task::Ascribe(sort, at) => {
                let term = self.pop();
                self.expect(term, sort, at)?
            }
        };
        self.results.push(result);
        Ok(())
    }

    /// Pushes the tasks for a list, the last to run first.
    fn schedule(&mut self, at: Sexpr<'a>) -> Result<()> {
        let items = at.items()?;
        let head = *items.first().ok_or_else(|| at.error("expected a term"))?;
        match (head.as_word().unwrap_or_default(), &items[1..]) {
            ("let", &[bindings, body]) => {
                let bindings = bindings.items()?;
                let (names, values): (Vec<_>, Vec<_>) =
                    bindings.iter().copied().map(Sexpr::binding).collect::<Result<_>>()?;
                expect_distinct(&names, &bindings)?;
                self.tasks.extend([Task::Unbind(names.clone()), Task::Visit(body), Task::Bind(names)]);
                self.tasks.extend(values.into_iter().rev().map(Task::Visit));
            }
            (word @ ("forall" | "exists"), &[bindings, body]) => {
                let (mut names, mut variables) = (Vec::new(), Vec::new());
                for binding in bindings.items()? {
                    let (name, sort) = binding.binding()?;
                    variables.push(self.bind(name, self.environment.sort(sort)?));
                    names.push(name);
                }
                let quantifier = if word == "forall" { Quantifier::Forall } else { Quantifier::Exists };
                self.tasks.extend([
                    Task::Unbind(names),
                    Task::Quantify(quantifier, variables, body),
                    Task::Visit(body),
                ]);
            }
            (word @ ("let" | "forall" | "exists"), _) => {
                return Err(at.error(format!("'{word}' takes a list of bindings and a body")));
            }
            // Older versions of the standard do not reserve the first two, and `(! p)` is no annotation.
            (word @ ("lambda" | "match"), _) | (word @ "!", [_]) if self.is_own(word) => {
                return self.schedule_application(at, items);
            }
            ("!", &[term, ref attributes @ ..]) => {
                self.tasks.extend(labels(attributes)?.into_iter().map(Task::Label).chain([Task::Visit(term)]));
            }
            ("as", &[term, sort]) => {
                self.tasks.extend([Task::Ascribe(self.environment.sort(sort)?, term), Task::Visit(term)])
            }
            ("as", _) => return Err(at.error("'as' takes a symbol and a sort")),
            ("_" | "match" | "lambda", _) => return Err(at.unsupported(OTHER_KIND)),
            _ => return self.schedule_application(at, items),
        }
        Ok(())
    }

    /// The same for a function and its arguments.
    fn schedule_application(&mut self, at: Sexpr<'a>, mut items: Vec<Sexpr<'a>>) -> Result<()> {
        if let Kind::List(..) = items[0].kind()
            && let [word, function, sort] = items[0].items()?[..]
            && word.as_word() == Some("as")
        {
            self.tasks.push(Task::Ascribe(self.environment.sort(sort)?, items[0]));
            items[0] = function;
        }
        let name = items[0].as_symbol().ok_or_else(|| at.unsupported(OTHER_KIND))?;
        // The arguments of these are not terms, so the choice cannot wait until they are elaborated.
        if let Some(read) = literal::root_notation(name).filter(|_| !self.is_own(name)) {
            let root = read(at, &items[1..])?;
            self.results.push(self.environment.terms_mut().apply(root, &[]));
        } else {
            let position = self.tasks.len();
            self.tasks.extend(items[1..].iter().rev().copied().map(Task::Visit));
            self.tasks.insert(position, Task::Apply(items));
        }
        Ok(())
    }

    fn local(&self, name: &str) -> Option<Term> {
        self.locals.get(name)?.last().copied()
    }

    /// Whether the script has claimed the name, which then hides any extension.
    fn is_own(&self, name: &str) -> bool {
        self.local(name).is_some() || self.environment.lookup(name).is_some() || self.environment.is_rejected(name)
    }

    fn apply(&mut self, head: Sexpr<'a>, written: &[Sexpr<'a>], arguments: &[Term]) -> Result<Term> {
        let name = head.symbol()?;
        let call = Call { head, name, written, arguments };
        let local = self.local(name).map(Meaning::Constant);
        let Some(meaning) = local.or_else(|| self.environment.lookup(name).cloned()) else {
            if self.environment.is_rejected(name) {
                return Err(head.error(format!("'{name}' cannot be used: the command that introduces it was rejected")));
            }
            if arguments.is_empty() && !is_builtin(name) {
                if let Some(value) = head.as_word().and_then(literal::decimal) {
                    return Ok(self.environment.terms_mut().number(value));
                }
                if self.declares {
                    let constant = self.environment.variable(name, Operator::Constant, Sort::Real);
                    return self.environment.declare(head, Meaning::Constant(constant)).map(|()| constant);
                }
            }
            return call.builtin(self.environment.terms_mut());
        };
        let terms = self.environment.terms_mut();
        match meaning {
            Meaning::Constant(term) | Meaning::Label(term) => call.expect_sorts(terms, &[]).map(|()| term),
            Meaning::Function { function, parameters, sort } => {
                call.expect_sorts(terms, &parameters).map(|()| terms.call(function, arguments, sort))
            }
            Meaning::Definition { parameters, body } => {
                call.expect_sorts(
                    terms,
                    &parameters.iter().map(|&parameter| terms[parameter].sort).collect::<Vec<_>>(),
                )?;
                Ok(if parameters.is_empty() { body } else { terms.instantiate(body, &parameters, arguments) })
            }
            Meaning::Unsupported(reason) => Err(head.unsupported(format!("'{name}' cannot be used: {reason}"))),
            Meaning::Sort(_) => unreachable!("sorts have names of their own"),
        }
    }
}
