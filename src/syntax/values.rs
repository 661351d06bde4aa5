//! Values and models as SMT-LIB text.

use super::print::{Format, Printer, symbol};
use super::{Meaning, Symbol};
use crate::algebra::{Int, Rat, Real, Sign, Var};
use crate::formula::term::{Function, Sort, Terms};
use crate::formula::{Model, Value};

/// From this degree of a field times the bits of its polynomial, the minimal polynomials of a model take seconds. Below it
/// values are worth having in the form that every client reads.
const LARGE_FIELD: u64 = 500_000;
/// Digits that still differ at this precision are probably those of a short decimal, which only its minimal form shows.
const SUSPICIOUS_PRECISION: i64 = 1 << 10;

/// How irrational numbers are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// `(root-obj (+ (^ x 2) (- 2)) 2)`
    #[default]
    RootObject,
    /// `(root-of-with-interval (coeffs (- 2) 0 1) 1.0 2.0)`
    Interval,
    /// `1.4142?`, with this many places; rationals are written so too.
    Decimal(u32),
}

fn negated_if(sign: Sign, magnitude: String) -> String {
    if sign == Sign::Negative { format!("(- {magnitude})") } else { magnitude }
}

pub fn integer(value: &Int) -> String {
    negated_if(value.sign(), value.abs().to_string())
}

impl Notation {
    pub fn value(self, value: &Value) -> String {
        match value {
            Value::Bool(truth) => truth.to_string(),
            Value::Real(number) if self == Notation::RootObject && is_in_large_field(&number.settled()) => {
                Printer::with_variables(Format::Smtlib, vec![("x".into(), Sort::Real)]).number(number, Var(0))
            }
            Value::Real(number) => self.number(number),
            Value::Closed(number) => self.closed(number),
        }
    }

    pub fn number(self, number: &Real) -> String {
        let number = if let Notation::Decimal(_) = self { number.settled() } else { number.minimal() };
        match (self, number.as_rational()) {
            (Notation::Decimal(places), _) => negated_if(number.sign(), decimal(&number, places)),
            (_, Some(rational)) => self.rational(rational),
            (Notation::RootObject, None) => root_object(&number),
            (Notation::Interval, None) => self.interval(&number),
        }
    }

    pub fn rational(self, value: &Rat) -> String {
        match self {
            _ if value.is_integer() => negated_if(value.sign(), format!("{}.0", value.abs())),
            Notation::Interval => format!("(/ {} {})", integer(value.numerator()), value.denominator()),
            _ => negated_if(value.sign(), format!("(/ {}.0 {}.0)", value.numerator().abs(), value.denominator())),
        }
    }

    fn interval(self, number: &Real) -> String {
        let coefficients = number.minimal_polynomial();
        let (roots, index) = number.conjugates();
        let floor = Rat::from(truncated(number, &Int::ONE).0) * Rat::from(number.sign().ordering() as i64);
        let floor = if number.sign() == Sign::Negative { floor - Rat::ONE } else { floor };
        let below = index.checked_sub(1).map(|below| Real::between(Some(&roots[below]), Some(number)));
        let above = roots.get(index + 1).map(|above| Real::between(Some(number), Some(above)));
        let low = below.into_iter().chain([floor.clone().into()]).max();
        let high = above.into_iter().chain([(floor + Rat::ONE).into()]).min();
        let [low, high] = [low, high].map(|bound| self.number(&bound.expect("there is an integer bound")));
        format!(
            "(root-of-with-interval (coeffs {}) {low} {high})",
            coefficients.iter().map(integer).collect::<Vec<_>>().join(" ")
        )
    }

    /// The reply to `get-model`.
    pub fn model(self, model: &Model, symbols: &[Symbol], terms: &Terms) -> String {
        self.model_with(symbols.iter().filter_map(|own| self.definition(model, own, terms)).collect(), model, symbols)
    }

    /// `None` for any symbol but a constant or function over Real and Bool.
    pub(super) fn definition(self, model: &Model, declared: &Symbol, terms: &Terms) -> Option<String> {
        let name = symbol(&declared.name);
        match &declared.meaning {
            &Meaning::Constant(term) => {
                let (var, sort) = (terms.variable_of(term).expect("a constant is a variable"), terms[term].sort);
                Some(format!("(define-fun {name} () {sort:?} {})", self.value(&model.variable(var, sort))))
            }
            Meaning::Function { function, parameters, sort } => {
                let names: Vec<String> = (0..parameters.len()).map(|index| format!("x!{index}")).collect();
                let list: Vec<String> =
                    names.iter().zip(parameters).map(|(name, sort)| format!("({name} {sort:?})")).collect();
                let body = self.table(model, *function, &names, *sort);
                Some(format!("(define-fun {name} ({}) {sort:?} {body})", list.join(" ")))
            }
            _ => None,
        }
    }

    /// A model of these lines, and of those for the operations on reals where they are undefined.
    pub(super) fn model_with(self, mut lines: Vec<String>, model: &Model, symbols: &[Symbol]) -> String {
        if model.defines_division_by_zero() {
            let body = self.table(model, Function::DIVISION_BY_ZERO, &["a".into()], Sort::Real);
            let is_taken = symbols.iter().any(|symbol| &*symbol.name == "/0" && !symbol.is_sort());
            lines.push(if is_taken {
                // SMT-COMP's other form needs no name.
                format!("(refine-fun / ((a Real) (b Real)) Real (ite (= b 0.0) {body} (/ a b)))")
            } else {
                format!("(define-fun /0 ((a Real) (b Real)) Real {body})")
            });
        }
        for &function in model.functions.keys() {
            let name = match function.root_degree() {
                Some(2) => "sqrt-of-negative".into(),
                Some(degree) => format!("root{degree}-of-negative"),
                None if function == Function::LOG_OF_NONPOSITIVE => "log-of-nonpositive".into(),
                None => continue,
            };
            let body = self.table(model, function, &["a".into()], Sort::Real);
            lines.push(format!("(define-fun {name} ((a Real)) Real {body})"));
        }
        format!("(\n{})", lines.iter().map(|line| format!("  {line}\n")).collect::<String>())
    }

    fn table(self, model: &Model, function: Function, names: &[String], sort: Sort) -> String {
        let entries = model.functions.get(&function).map_or(&[][..], |table| table);
        let mut text = String::new();
        for (arguments, result) in entries {
            let tests: Vec<String> =
                names.iter().zip(arguments).map(|(name, value)| format!("(= {name} {})", self.value(value))).collect();
            let test = if let [only] = &tests[..] { only.clone() } else { format!("(and {})", tests.join(" ")) };
            text += &format!("(ite {test} {} ", self.value(result));
        }
        text + &self.value(&model.fallback(function, sort)) + &")".repeat(entries.len())
    }
}

fn is_in_large_field(number: &Real) -> bool {
    number.field_generator().map(Real::minimal_polynomial).is_some_and(|coefficients| {
        coefficients.len() > 3
            && coefficients.len() as u64 * coefficients.iter().map(Int::bits).sum::<u64>() > LARGE_FIELD
    })
}

fn root_object(number: &Real) -> String {
    format!("(root-obj {} {})", dense_poly(&number.minimal_polynomial()), number.root_index() + 1)
}

/// A polynomial in `x` that is not zero, from its coefficients with the constant first.
pub(super) fn dense_poly(coefficients: &[Int]) -> String {
    let term = |(degree, coefficient): (usize, &Int)| {
        let power = if degree == 1 { "x".into() } else { format!("(^ x {degree})") };
        match degree {
            0 => integer(coefficient),
            _ if coefficient.is_one() => power,
            _ => format!("(* {} {power})", integer(coefficient)),
        }
    };
    let terms: Vec<String> = coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()).map(term).collect();
    if let [only] = &terms[..] { only.clone() } else { format!("(+ {})", terms.join(" ")) }
}

/// The absolute value times `scale`, rounded down, and whether that is exact.
fn truncated(number: &Real, scale: &Int) -> (Int, bool) {
    let (mut number, mut precision) = (number.clone(), 64);
    loop {
        if precision >= SUSPICIOUS_PRECISION + scale.bits() as i64 {
            number = number.minimal();
        }
        let (low, high) = number.bounds(precision);
        let [low, high] = [low, high].map(|bound| bound.abs() * Rat::from(scale.clone()));
        if low.floor() == high.floor() {
            return (low.floor(), low == high && low.is_integer());
        }
        precision *= 2;
    }
}

fn decimal(number: &Real, places: u32) -> String {
    let (digits, is_exact) = truncated(number, &Int::from(10).pow(places));
    let digits = digits.to_string();
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let fraction = if is_exact { fraction.trim_end_matches('0') } else { fraction };
    format!("{whole}.{}{}", if fraction.is_empty() { "0" } else { fraction }, if is_exact { "" } else { "?" })
}
