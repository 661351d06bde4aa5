//! Values and models in the script's own sorts, as Z3 writes them.

use super::typed::index_variable;
use super::{Callable, Declared, Origin, Source, Type, Typed};
use crate::algebra::{Int, Rat, Signs};
use crate::budget::{self, Stop};
use crate::formula::data::{Interpretation, floor};
use crate::formula::term::{Function, Operator, Sort, Term, Terms};
use crate::formula::{Model, Value};
use crate::syntax::notation::{Notation, integer};
use crate::syntax::print::symbol;
use crate::syntax::write::Names;
use crate::syntax::{Meaning, Symbol};
use std::collections::BTreeMap;
use std::sync::Arc;

const ENDLESS: Stop = Stop::Incomplete("a recursion does not end");
const UNWRITABLE: Stop = Stop::Incomplete("the definition of a function in the model cannot be written");

/// Gives the values of terms, and decides the quantifiers in them.
pub type Evaluate = fn(&Terms, &Model, &[Term]) -> Vec<Value>;

pub struct Shower<'a> {
    terms: Terms,
    model: &'a Model,
    interpretation: Interpretation,
    evaluate: Evaluate,
    notation: Notation,
    names: &'a Names,
    /// The declared sorts whose members have been named.
    sorts: BTreeMap<Function, Arc<Declared>>,
}

fn application(head: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { head.into() } else { format!("({head} {})", arguments.join(" ")) }
}

/// The first case whose condition holds, or else the default.
fn cases(cases: &[(String, String)], default: &str) -> String {
    let heads: String = cases.iter().map(|(condition, value)| format!("(ite {condition} {value} ")).collect();
    format!("{heads}{default}{}", ")".repeat(cases.len()))
}

fn member_name(sort: &Declared, index: usize) -> String {
    symbol(&format!("{}!val!{index}", sort.name))
}

/// A constructor of a sort with parameters needs the sort beside it.
fn constructor_name(sort: &Type, index: usize) -> String {
    let Type::Data(datatype, arguments) = sort else { unreachable!("only datatypes have constructors") };
    let name = symbol(&datatype.constructors[index].name);
    let is_ambiguous = !arguments.is_empty() && datatype.constructors.len() > 1;
    if is_ambiguous { format!("(as {name} {sort})") } else { name }
}

impl Type {
    /// A value of this sort, which is not compound.
    pub fn show(&self, value: &Value, notation: Notation) -> String {
        if *self == Type::Int { whole(value) } else { notation.value(value) }
    }
}

impl<'a> Shower<'a> {
    pub fn new(terms: &Terms, model: &'a Model, evaluate: Evaluate, notation: Notation, names: &'a Names) -> Self {
        let interpretation = Interpretation::new(model, terms.recursions());
        Shower { terms: terms.clone(), model, interpretation, evaluate, notation, names, sorts: BTreeMap::new() }
    }

    /// Whether the reply to `get-model` has more than plain tables in it.
    pub fn is_needed(model: &Model, symbols: &[Symbol]) -> bool {
        let is_data = |own: &Symbol| matches!(&own.meaning, Meaning::Data(own) if own.origin == Origin::Declaration);
        let has_no_name = |&function: &Function| function.is_domain() || integer_completion(function).is_some();
        !model.definitions.is_empty() || symbols.iter().any(is_data) || model.functions.keys().any(has_no_name)
    }

    /// The reply to `get-model`.
    pub fn model(mut self, symbols: &[Symbol]) -> String {
        let definitions: Vec<Option<String>> = symbols.iter().map(|own| self.definition(own)).collect();
        let mut lines = Vec::new();
        for own in symbols {
            let Some(sort) = own.declared_sort() else { continue };
            if self.sorts.contains_key(&sort.domain) || self.model.functions.contains_key(&sort.domain) {
                let declare = |index| format!("(declare-fun {} () {})", member_name(sort, index), symbol(&sort.name));
                lines.extend((0..self.model.members(sort.domain).len()).map(declare));
            }
        }
        for (own, definition) in symbols.iter().zip(definitions) {
            lines.extend(definition.or_else(|| self.notation.definition(self.model, own, &self.terms)));
        }
        for (&function, table) in &self.model.functions {
            if let Some(name) = integer_completion(function) {
                let row = |(place, value): &(Vec<Value>, Value)| (format!("(= a {})", whole(&place[0])), whole(value));
                let default = whole(&self.model.fallback(function, Sort::Real));
                let body = cases(&table.iter().map(row).collect::<Vec<_>>(), &default);
                lines.push(format!("(define-fun {name} ((a Int) (b Int)) Int {body})"));
            }
        }
        self.notation.model_with(lines, self.model, symbols)
    }

    /// `None` for a symbol that needs no line, or only a plain one.
    fn definition(&mut self, own: &Symbol) -> Option<String> {
        let callable = match &own.meaning {
            Meaning::Data(callable) if callable.origin == Origin::Declaration => callable.clone(),
            Meaning::Function { function, parameters, sort } if self.is_defined(*function) => {
                let mut variables = Vec::new();
                let parameter =
                    |&sort| Typed::of_variables(&mut self.terms, &Type::from(sort), Source::Leaves, &mut variables);
                let parameters = parameters.iter().map(parameter).collect();
                let result = Typed::scalar(Type::from(*sort), self.terms.call(*function, &variables, *sort));
                Arc::new(Callable { parameters, result, origin: Origin::Declaration })
            }
            _ => return None,
        };
        let names: Vec<String> = (0..callable.parameters.len()).map(|index| format!("x!{index}")).collect();
        let calls = self.terms.calls(&callable.result.leaves).map(|(function, _)| function);
        let functions: Vec<Function> = calls.filter(|function| function.is_free()).collect();
        let body = if names.is_empty() {
            self.value(&callable.result)
        } else if functions.iter().any(|&function| self.is_defined(function)) {
            let mut scope = Vec::new();
            callable.parameters.iter().zip(&names).for_each(|(own, name)| self.name_leaves(own, name, &mut scope));
            self.expression(&callable.result, &scope)
        } else {
            self.table(&callable, &functions, &names)
        };
        let list: Vec<String> =
            names.iter().zip(&callable.parameters).map(|(name, own)| format!("({name} {})", own.sort)).collect();
        Some(format!("(define-fun {} ({}) {} {body})", symbol(&own.name), list.join(" "), callable.result.sort))
    }

    fn is_defined(&self, function: Function) -> bool {
        self.model.definitions.iter().any(|definition| definition.function == function)
    }

    /// A case for each place that the table of one of the functions has.
    fn table(&mut self, callable: &Callable, functions: &[Function], names: &[String]) -> String {
        let (variables, mut places) = (callable.parameter_leaves(), Vec::<&[Value]>::new());
        for (place, _) in functions.iter().filter_map(|function| self.model.functions.get(function)).flatten() {
            if !places.contains(&&place[..variables.len()]) {
                places.push(&place[..variables.len()]);
            }
        }
        // A call with too few arguments is in no table.
        let elsewhere = |terms: &mut Terms, term: Term, arguments: &[Term]| {
            let function = terms.as_call(term).filter(|function| function.is_free())?;
            Some(terms.call(function, &arguments[variables.len()..], terms[term].sort))
        };
        let default = callable.result.with_leaves(&self.terms.mapped(&callable.result.leaves, |_, _| true, elsewhere));
        let (default, mut rows) = (self.value(&default), Vec::new());
        for place in places {
            let values: Vec<Term> = place.iter().map(|value| value.term(&mut self.terms)).collect();
            let mut at_place = |own: &Typed| {
                let leaves = self.terms.substituted(&own.leaves, &variables, &values);
                self.value(&own.with_leaves(&leaves))
            };
            let tests =
                names.iter().zip(&callable.parameters).map(|(name, own)| format!("(= {name} {})", at_place(own)));
            let tests: Vec<String> = tests.collect();
            let test = if let [only] = &tests[..] { only.clone() } else { application("and", &tests) };
            rows.push((test, at_place(&callable.result)));
        }
        rows.retain(|row| row.1 != default);
        cases(&rows, &default)
    }

    fn unfolded(&mut self, term: Term) -> Term {
        self.interpretation.unfolded(&mut self.terms, term).unwrap_or_else(|| budget::stop(ENDLESS))
    }

    fn leaf(&mut self, term: Term) -> Value {
        let term = self.unfolded(term);
        let plain = self.interpretation.value(&self.terms, term);
        plain.unwrap_or_else(|| (self.evaluate)(&self.terms, self.model, &[term]).swap_remove(0))
    }

    pub fn value(&mut self, value: &Typed) -> String {
        match &value.sort {
            Type::Array(parts) => self.array(value, &parts.0),
            Type::Data(datatype, _) => {
                let tag = (datatype.constructors.len() > 1).then(|| integer_of(&self.leaf(value.leaves[0])));
                let index = tag.map_or(0, |tag| tag.small().expect("it is an index") as usize);
                let fields: Vec<String> = value.fields(index).iter().map(|field| self.value(field)).collect();
                application(&constructor_name(&value.sort, index), &fields)
            }
            Type::Declared(sort) => {
                let own = self.leaf(value.term());
                let index = self.members(sort).iter().position(|member| *member == own);
                member_name(sort, index.expect("each value of a sort is among its members"))
            }
            sort => sort.show(&self.leaf(value.term()), self.notation),
        }
    }

    fn members(&mut self, sort: &Arc<Declared>) -> Vec<Value> {
        self.sorts.insert(sort.domain, sort.clone());
        self.model.members(sort.domain)
    }

    /// Writes into a constant array if that is possible, and otherwise a `lambda`.
    fn array(&mut self, array: &Typed, index: &Type) -> String {
        let Some(places) = self.places(array, index) else { return self.expression(array, &[]) };
        let mut entries = Vec::new();
        for place in places {
            let place = Typed::scalar(index.clone(), place.term(&mut self.terms));
            let element = array.select(&mut self.terms, place.term());
            entries.push((self.value(&place), self.value(&element)));
        }
        let (_, default) = entries.pop().expect("no sort is empty");
        entries.retain(|entry| entry.1 != default);
        let writes: String = entries.iter().map(|(place, element)| format!(" {place} {element})")).collect();
        format!("{}((as const {}) {default}){writes}", "(store ".repeat(entries.len()), array.sort)
    }

    /// Indices such that the array is at all others as it is at the last of them; `None` if none are seen.
    fn places(&mut self, array: &Typed, index: &Type) -> Option<Vec<Value>> {
        let number = |value: Int| Value::Real(Rat::from(value).into());
        match index {
            Type::Bool => return Some(vec![Value::Bool(true), Value::Bool(false)]),
            Type::Declared(sort) => return Some(self.members(sort)),
            Type::Data(datatype, _) => {
                return Some((0..datatype.constructors.len() as i64).map(|tag| number(tag.into())).collect());
            }
            _ => {}
        }
        let (variable, mut places) = (index_variable(&mut self.terms, &array.sort), Vec::new());
        let own = Typed::scalar(index.clone(), variable).with_integers_marked(&mut self.terms).term();
        let leaves = self.terms.substituted(&array.leaves, &[variable], &[own]);
        let leaves: Vec<Term> = leaves.into_iter().map(|leaf| self.without_symbols(leaf)).collect();
        let terms = &self.terms;
        let is_index = |term: Term| term == own;
        if leaves.iter().any(|&leaf| is_index(leaf)) {
            return None;
        }
        for term in terms.reachable(&leaves).into_iter().filter(|&term| !is_index(term)) {
            let arguments = &terms[term].arguments;
            if arguments.iter().any(|&argument| is_index(argument)) {
                let is_test = terms[term].operator == Operator::Compare(Signs::EQ);
                let place = arguments.iter().find(|&&argument| is_test && !terms[argument].has_bound)?;
                let Value::Real(place) = self.interpretation.value(terms, *place)? else { return None };
                places.push(place);
            }
        }
        places.retain(|place| *index != Type::Int || *place == Rat::from(floor(place)).into());
        places.sort();
        places.dedup();
        let beyond = places.last().map_or(Int::ZERO, |last| floor(last) + Int::ONE);
        Some(places.into_iter().map(Value::Real).chain([number(beyond)]).collect())
    }

    fn without_symbols(&mut self, term: Term) -> Term {
        let term = self.interpretation.partly_unfolded(&mut self.terms, term).unwrap_or_else(|| budget::stop(ENDLESS));
        let term = self.interpretation.without_symbols(&mut self.terms, term);
        self.terms.without_idle_floors(term)
    }

    /// Adds to `scope` a Real or Bool term for each leaf of the variable that is written `text`.
    fn name_leaves(&mut self, variable: &Typed, text: &str, scope: &mut Vec<(Term, String)>) {
        let leaf = match &variable.sort {
            Type::Data(datatype, _) => {
                let is = |index: usize| format!("((_ is {}) {text})", symbol(&datatype.constructors[index].name));
                if datatype.constructors.len() > 1 {
                    let tags: Vec<_> =
                        (1..datatype.constructors.len()).map(|tag| (is(tag), format!("{tag}.0"))).collect();
                    scope.push((variable.leaves[0], cases(&tags, "0.0")));
                }
                for (index, constructor) in datatype.constructors.iter().enumerate() {
                    let first = scope.len();
                    for ((selector, _), field) in constructor.fields.iter().zip(variable.fields(index)) {
                        self.name_leaves(&field, &format!("({} {text})", symbol(selector)), scope);
                    }
                    for (leaf, own) in scope[first..].iter_mut().filter(|_| datatype.constructors.len() > 1) {
                        let blank = if self.terms[*leaf].sort == Sort::Bool { "false" } else { "0.0" };
                        *own = format!("(ite {} {own} {blank})", is(index));
                    }
                }
                return;
            }
            Type::Declared(sort) => {
                let members = self.members(sort);
                let case =
                    |(index, member)| (format!("(= {text} {})", member_name(sort, index)), self.notation.value(member));
                let all: Vec<_> = members.iter().enumerate().map(case).collect();
                cases(&all[1..], &all[0].1)
            }
            Type::Int => {
                let (marked, real) = (variable.with_integers_marked(&mut self.terms), format!("(to_real {text})"));
                scope.push((marked.term(), real.clone()));
                real
            }
            _ => text.into(),
        };
        scope.push((variable.term(), leaf));
    }

    /// A value that depends on the variables in `scope`.
    fn expression(&mut self, value: &Typed, scope: &[(Term, String)]) -> String {
        match &value.sort {
            Type::Array(parts) => {
                let (mut scope, name) = (scope.to_vec(), format!("i!{}", value.sort.nesting()));
                let index = Typed::of_variables(&mut self.terms, &parts.0, Source::Leaves, &mut Vec::new());
                self.name_leaves(&index, &name, &mut scope);
                let element = value.select(&mut self.terms, index.term());
                format!("(lambda (({name} {})) {})", parts.0, self.expression(&element, &scope))
            }
            Type::Data(datatype, _) => {
                let mut all = Vec::new();
                for index in 0..datatype.constructors.len() {
                    let is_chosen = value.is_made_by(&mut self.terms, index);
                    let fields: Vec<String> =
                        value.fields(index).iter().map(|own| self.expression(own, scope)).collect();
                    all.push((
                        self.written(is_chosen, scope),
                        application(&constructor_name(&value.sort, index), &fields),
                    ));
                }
                cases(&all[1..], &all[0].1)
            }
            Type::Declared(sort) => {
                let (members, own) = (self.members(sort), self.written(value.term(), scope));
                let case =
                    |(index, member)| (format!("(= {own} {})", self.notation.value(member)), member_name(sort, index));
                let all: Vec<_> = members.iter().enumerate().map(case).collect();
                cases(&all[1..], &all[0].1)
            }
            Type::Int => format!("(to_int {})", self.written(value.term(), scope)),
            _ => self.written(value.term(), scope),
        }
    }

    fn written(&mut self, term: Term, scope: &[(Term, String)]) -> String {
        let marked = scope.iter().map(|own| own.0).filter(|&own| self.terms.bare(own) != own);
        let (variables, marked): (Vec<Term>, Vec<Term>) = marked.map(|own| (self.terms.bare(own), own)).unzip();
        let term = self.terms.substituted(&[term], &variables, &marked)[0];
        let term = self.without_symbols(term);
        self.names.write_within(&self.terms, term, scope).unwrap_or_else(|| budget::stop(UNWRITABLE))
    }
}

/// Z3's name for what an operation on integers gives for a divisor of zero.
fn integer_completion(function: Function) -> Option<&'static str> {
    match function {
        Function::DIV_BY_ZERO => Some("div0"),
        Function::MOD_BY_ZERO => Some("mod0"),
        _ => None,
    }
}

fn integer_of(value: &Value) -> Int {
    let Value::Real(number) = value else { unreachable!("an integer is algebraic") };
    floor(number)
}

fn whole(value: &Value) -> String {
    integer(&integer_of(value))
}
