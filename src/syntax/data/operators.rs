//! The operators on integers and arrays, the cardinality constraints, and the Core operators on values of any sort.

use super::{Type, Typed};
use crate::algebra::{Rat, Sign, Signs};
use crate::formula::data::cardinality::{Weighted, at_least};
use crate::formula::term::{Function, Operator, Sort, Term, Terms};
use crate::syntax::builtin::MOST_DISTINCT;
use crate::syntax::tree::Sexpr;
use crate::syntax::{Error, Result, literal};
use std::fmt::Display;

/// An application as written, with its arguments elaborated.
pub struct Operation<'a> {
    pub head: Sexpr<'a>,
    pub name: &'a str,
    pub written: &'a [Sexpr<'a>],
    pub arguments: &'a [Typed],
    /// The sort that `as` gives the result.
    pub ascribed: Option<&'a Type>,
}

impl Operation<'_> {
    pub fn expect_count(&self, count: usize) -> Result<()> {
        if self.arguments.len() == count {
            return Ok(());
        }
        Err(self.head.error(format!("'{}' takes {count} arguments, not {}", self.name, self.arguments.len())))
    }

    pub fn wrong_sort(&self, index: usize, expected: impl Display) -> Error {
        self.written[index].error(format!("'{}' expects a term of sort {expected} here", self.name))
    }

    pub fn expect(&self, sorts: &[Type]) -> Result<()> {
        self.expect_count(sorts.len())?;
        match (0..sorts.len()).find(|&index| !sorts[index].accepts(&self.arguments[index].sort)) {
            Some(wrong) => Err(self.wrong_sort(wrong, &sorts[wrong])),
            None => Ok(()),
        }
    }

    fn expect_all(&self, sort: &Type, least: usize) -> Result<()> {
        if self.arguments.len() < least {
            return Err(self.head.error(format!("'{}' takes at least {least} arguments", self.name)));
        }
        self.expect(&vec![sort.clone(); self.arguments.len()])
    }

    /// The sort of what an operator of Core or Reals has made of numbers and formulas.
    pub fn sort_of(&self, terms: &Terms, result: Term) -> Type {
        let is_natural =
            |exponent: &Typed| terms.as_number(exponent.term()).is_some_and(|own| own.sign() != Sign::Negative);
        let operands = match (self.name, self.arguments) {
            _ if terms[result].sort == Sort::Bool => return Type::Bool,
            ("+" | "-" | "*" | "abs", all) | ("ite", [_, all @ ..]) => all,
            ("^" | "pow", all @ [_, exponent]) if is_natural(exponent) => all,
            _ => return Type::Real,
        };
        operands.iter().try_fold(Type::Numeral, |sort, operand| sort.common(&operand.sort)).unwrap_or(Type::Real)
    }

    /// `None` if it is an operator of Core or Reals on numbers and formulas, or unknown.
    pub fn on_data(&self, terms: &mut Terms) -> Result<Option<Typed>> {
        let compound = self.arguments.iter().position(|argument| argument.sort.is_compound());
        Ok(Some(match (self.name, compound) {
            ("to_int" | "is_int" | "div" | "mod", _) => self.on_integers(terms)?,
            ("select" | "store", _) => self.on_arrays(terms)?,
            ("const", _) if self.ascribed.is_some() => self.constant_array()?,
            (_, None) => return Ok(None),
            ("=" | "distinct", _) => Typed::scalar(Type::Bool, self.equations(terms)?),
            ("ite", _) => {
                self.expect_count(3)?;
                let [condition, then, otherwise] = self.arguments else { unreachable!("they were counted") };
                self.expect(&[Type::Bool, then.sort.clone(), then.sort.clone()])?;
                then.or_else(terms, condition.term(), otherwise, then.sort.clone())
            }
            (name, Some(index)) => {
                let sort = &self.arguments[index].sort;
                return Err(self.written[index].error(format!("no function '{name}' takes a term of sort {sort}")));
            }
        }))
    }

    fn equations(&self, terms: &mut Terms) -> Result<Term> {
        let (values, mut parts) = (self.arguments, Vec::new());
        self.expect_all(&values[0].sort, 2)?;
        if self.name == "=" {
            parts.extend(values.windows(2).map(|pair| pair[0].equals(terms, &pair[1])));
        } else if values.len() > MOST_DISTINCT {
            return Err(self.head.unsupported(format!("'distinct' takes at most {MOST_DISTINCT} arguments")));
        } else {
            for (place, later) in values.iter().enumerate() {
                for earlier in &values[..place] {
                    let are_equal = earlier.equals(terms, later);
                    parts.push(terms.not(are_equal));
                }
            }
        }
        Ok(terms.folded(Operator::And, &parts))
    }

    fn on_integers(&self, terms: &mut Terms) -> Result<Typed> {
        match self.name {
            "div" => self.expect_all(&Type::Int, 2)?,
            "mod" => self.expect(&[Type::Int, Type::Int])?,
            _ => self.expect(&[Type::Real])?,
        }
        let (first, rest) = (self.arguments[0].term(), self.arguments[1..].iter().map(Typed::term));
        let result = match self.name {
            "div" => rest.fold(first, |dividend, divisor| quotient(terms, dividend, divisor)),
            "mod" => remainder(terms, first, self.arguments[1].term()),
            "to_int" => terms.floor(first),
            _ => {
                let floor = terms.floor(first);
                return Ok(Typed::scalar(Type::Bool, terms.all_equal(&[floor], &[first])));
            }
        };
        Ok(Typed::scalar(Type::Int, result))
    }

    fn on_arrays(&self, terms: &mut Terms) -> Result<Typed> {
        let count = if self.name == "select" { 2 } else { 3 };
        self.expect_count(count)?;
        let own = &self.arguments[0];
        let Type::Array(parts) = &own.sort else { return Err(self.wrong_sort(0, "Array")) };
        self.expect(&[own.sort.clone(), parts.0.clone(), parts.1.clone()][..count])?;
        let index = self.arguments[1].term();
        Ok(match self.arguments.get(2) {
            Some(element) => own.store(terms, index, element),
            None => own.select(terms, index),
        })
    }

    fn constant_array(&self) -> Result<Typed> {
        let Some(sort @ Type::Array(parts)) = self.ascribed else {
            return Err(self.head.error("'const' makes an array"));
        };
        self.expect(std::slice::from_ref(&parts.1))?;
        Ok(Typed { sort: sort.clone(), leaves: self.arguments[0].leaves.clone() })
    }

    /// For `((_ name numbers…) arguments…)`; `None` if there is no such operator.
    pub fn indexed(&self, terms: &mut Terms, indices: &[Sexpr]) -> Result<Option<Typed>> {
        let count = match self.name {
            "divisible" | "at-most" | "at-least" => 1,
            "pble" | "pbge" | "pbeq" => 1 + self.arguments.len(),
            _ => return Ok(None),
        };
        if indices.len() != count {
            return Err(self.head.error(format!("'{}' takes {count} indices here, not {}", self.name, indices.len())));
        }
        let numbers: Vec<Rat> = indices.iter().map(|&at| literal::integer(at).map(Rat::from)).collect::<Result<_>>()?;
        let formula = if self.name == "divisible" {
            self.expect(&[Type::Int])?;
            if numbers[0].sign() != Sign::Positive {
                return Err(indices[0].error("expected a positive number"));
            }
            let (divisor, zero) = (terms.number(numbers[0].clone()), terms.number(Rat::ZERO));
            let remainder = remainder(terms, self.arguments[0].term(), divisor);
            terms.all_equal(&[remainder], &[zero])
        } else {
            self.expect_all(&Type::Bool, 0)?;
            self.cardinality(terms, &numbers[0], &numbers[1..])
        };
        Ok(Some(Typed::scalar(Type::Bool, formula)))
    }

    /// A weight that is not given is one.
    fn cardinality(&self, terms: &mut Terms, bound: &Rat, weights: &[Rat]) -> Term {
        let weights = weights.iter().cloned().chain(std::iter::repeat(Rat::ONE));
        let weighted = |(argument, weight): (&Typed, Rat)| Weighted { formula: argument.term(), weight };
        let (items, mut parts): (Vec<Weighted>, _) =
            (self.arguments.iter().zip(weights).map(weighted).collect(), Vec::new());
        if matches!(self.name, "at-least" | "pbge" | "pbeq") {
            parts.push(at_least(terms, &items, bound.clone()));
        }
        if matches!(self.name, "at-most" | "pble" | "pbeq") {
            let exceeds = at_least(terms, &items, bound + &Rat::ONE);
            parts.push(terms.not(exceeds));
        }
        terms.folded(Operator::And, &parts)
    }
}

/// The standard's quotient, which leaves a remainder that is not negative. It is arbitrary for a divisor of zero.
fn euclidean_quotient(terms: &mut Terms, dividend: Term, divisor: Term) -> Term {
    let (zero, opposite) = (terms.number(Rat::ZERO), terms.negative(divisor));
    let is_negative = terms.folded(Operator::Compare(Signs::LT), &[divisor, zero]);
    let is_positive = terms.folded(Operator::Compare(Signs::GT), &[divisor, zero]);
    // Dividing by one in place of zero keeps the reals' own division by zero out of it.
    let one = terms.number(Rat::ONE);
    let magnitude = terms.folded(Operator::Ite, &[is_negative, opposite, one]);
    let magnitude = terms.folded(Operator::Ite, &[is_positive, divisor, magnitude]);
    let exact = terms.apply(Operator::Divide, &[dividend, magnitude]);
    let floor = terms.floor(exact);
    let negative = terms.negative(floor);
    terms.folded(Operator::Ite, &[is_negative, negative, floor])
}

/// `value`, or for a divisor of zero the function of the dividend.
fn unless_by_zero(terms: &mut Terms, function: Function, [dividend, divisor]: [Term; 2], value: Term) -> Term {
    let (zero, unspecified) = (terms.number(Rat::ZERO), terms.call(function, &[dividend], Sort::Real));
    let unspecified = terms.call(Function::INTEGER, &[unspecified], Sort::Real);
    let is_zero = terms.all_equal(&[divisor], &[zero]);
    terms.folded(Operator::Ite, &[is_zero, unspecified, value])
}

fn quotient(terms: &mut Terms, dividend: Term, divisor: Term) -> Term {
    let quotient = euclidean_quotient(terms, dividend, divisor);
    unless_by_zero(terms, Function::DIV_BY_ZERO, [dividend, divisor], quotient)
}

fn remainder(terms: &mut Terms, dividend: Term, divisor: Term) -> Term {
    let quotient = euclidean_quotient(terms, dividend, divisor);
    let multiple = terms.apply(Operator::Multiply, &[divisor, quotient]);
    let summands = [dividend, terms.negative(multiple)];
    let remainder = terms.apply(Operator::Add, &summands);
    unless_by_zero(terms, Function::MOD_BY_ZERO, [dividend, divisor], remainder)
}
