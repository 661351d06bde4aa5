//! The values of roots and of transcendental functions.
//!
//! A transcendental value becomes a symbol, one for each function and argument. So what cancels is exactly zero, and
//! every other sign is left to ball arithmetic, which may fail to find it but is never wrong.

mod special;

use super::{Evaluator, Partial};
use crate::algebra::{Poly, Rat, Sign, Var, roots_at, sign_at};
use crate::formula::closed::{Atom, Closed, Symbol};
use crate::formula::lower::Fraction;
use crate::formula::term::{Function, Operator, Sort, Term, Transcendental};
use crate::formula::{Model, Value};
use std::collections::BTreeSet;

impl Partial {
    fn fraction(&self) -> Option<Fraction> {
        match self {
            Partial::Rational(value) => Some(Fraction::number(value)),
            Partial::Expression(expression) => Some(expression.clone()),
            Partial::Unknown | Partial::Truth(_) => None,
        }
    }
}

impl<Decide: FnMut(Term, &Model) -> Option<bool>> Evaluator<'_, Decide> {
    /// Whether the operation at the top of the term has a value of its own, without the model's help.
    pub fn is_defined(&mut self, term: Term) -> Option<bool> {
        let Some((_, argument, signs)) = self.terms.domain(term) else { return Some(true) };
        self.value(argument)?;
        Some(signs.contains(self.sign(&self.known[&argument])?))
    }

    /// The functions that the roots take a value from where an operation is undefined.
    pub fn completions(&mut self, roots: &[Term]) -> BTreeSet<Function> {
        let terms = self.terms;
        let undefined = terms.reachable(roots).into_iter().filter(|&term| self.is_defined(term) == Some(false));
        undefined.filter_map(|term| terms.domain(term)).map(|(function, ..)| function).collect()
    }

    pub(super) fn radical(&mut self, radicand: Partial, degree: u32) -> Option<Partial> {
        match self.sign(&radicand)? {
            Sign::Zero => return Some(Partial::Rational(Rat::ZERO)),
            Sign::Negative if degree.is_multiple_of(2) => {
                return self.look_up(Function::root_of_negative(degree), &[self.finish(&radicand)?], Sort::Real);
            }
            Sign::Negative | Sign::Positive => {}
        }
        let radicand = radicand.fraction()?;
        if self.has_symbols(&radicand) {
            return Some(self.symbol(Operator::Radical(degree), radicand));
        }
        let equation = Fraction::variable(self.next).pow(degree).minus(&radicand);
        let highest = roots_at(&equation.numerator, self.next, &self.irrationals).roots.pop();
        Some(self.adopt(Value::Real(highest.expect("the radicand has a real root"))))
    }

    pub(super) fn transcendental(&mut self, function: Transcendental, arguments: &[Term]) -> Option<Partial> {
        let argument = arguments.first().map_or(Partial::Rational(Rat::ZERO), |own| self.known[own].clone());
        if function == Transcendental::Log && self.sign(&argument)? != Sign::Positive {
            return self.look_up(Function::LOG_OF_NONPOSITIVE, &[self.finish(&argument)?], Sort::Real);
        }
        let argument = argument.fraction()?;
        let special = self.special_value(function, &argument);
        Some(special.unwrap_or_else(|| self.symbol(Operator::Transcendental(function), argument)))
    }

    /// The model's value for an application. Tables hold algebraic numbers, which another must be seen to differ from.
    pub(super) fn look_up(&mut self, function: Function, arguments: &[Value], sort: Sort) -> Option<Partial> {
        for (position, argument) in arguments.iter().enumerate().filter(|own| matches!(own.1, Value::Closed(_))) {
            let argument = self.adopt(argument.clone()).fraction()?;
            for (key, _) in self.model.functions.get(&function).cloned().unwrap_or_default() {
                let difference = self.adopt(key[position].clone()).fraction()?.minus(&argument);
                self.sign(&Partial::Expression(difference)).filter(|&sign| sign != Sign::Zero)?;
            }
        }
        Some(self.adopt(self.model.apply(function, arguments, sort)))
    }

    fn symbol(&mut self, operator: Operator, argument: Fraction) -> Partial {
        let is_same = |known: &&(Var, Symbol)| {
            known.1.operator == operator && self.vanishes(&known.1.argument.minus(&argument).numerator)
        };
        if let Some(&(var, _)) = self.symbols.iter().find(is_same) {
            return Partial::Expression(Fraction::variable(var));
        }
        self.symbols.push((self.next, Symbol { operator, argument }));
        self.next.0 += 1;
        Partial::Expression(Fraction::variable(Var(self.next.0 - 1)))
    }

    fn symbol_of(&self, var: Var) -> Option<&Symbol> {
        self.symbols.binary_search_by_key(&var, |own| own.0).ok().map(|position| &self.symbols[position].1)
    }

    pub(super) fn has_symbols(&self, fraction: &Fraction) -> bool {
        !self.symbols.is_empty() && variables(fraction).any(|var| self.symbol_of(var).is_some())
    }

    /// Whether it is zero whatever the symbols are.
    fn vanishes(&self, poly: &Poly) -> bool {
        match poly.variables().iter().find(|&&var| self.symbol_of(var).is_some()) {
            Some(&symbol) => poly.coefficients(symbol).iter().all(|coefficient| self.vanishes(coefficient)),
            None => sign_at(poly, &self.irrationals) == Sign::Zero,
        }
    }

    pub(super) fn estimated_sign(&self, fraction: &Fraction) -> Option<Sign> {
        if self.vanishes(&fraction.numerator) { Some(Sign::Zero) } else { self.closed(fraction).sign() }
    }

    /// The number with the atoms that it rests on, numbered from zero.
    pub(super) fn closed(&self, value: &Fraction) -> Closed {
        let mut used: BTreeSet<Var> = variables(value).collect();
        for (var, symbol) in self.symbols.iter().rev() {
            if used.contains(var) {
                used.extend(variables(&symbol.argument));
            }
        }
        let used: Vec<Var> = used.into_iter().collect();
        let renumbered = |fraction: &Fraction| {
            let position = |var: Var| Var(used.partition_point(|&own| own < var) as u32);
            Fraction::new(fraction.numerator.rename(position), fraction.denominator.rename(position))
        };
        let atom = |&var: &Var| match self.symbol_of(var) {
            Some(Symbol { operator, argument }) => {
                Atom::Symbol(Symbol { operator: operator.clone(), argument: renumbered(argument) })
            }
            None => Atom::Algebraic(self.irrationals.get_or_zero(var)),
        };
        Closed { atoms: used.iter().map(atom).collect(), value: renumbered(value) }
    }

    pub(super) fn adopt_closed(&mut self, closed: &Closed) -> Partial {
        let mut images = Vec::new();
        for atom in closed.atoms.iter() {
            let image = match atom {
                Atom::Algebraic(number) => self.adopt(Value::Real(number.clone())),
                Atom::Symbol(symbol) => self.symbol(symbol.operator.clone(), composed(&symbol.argument, &images)),
            };
            images.push(image.fraction().expect("an atom is a number"));
        }
        Partial::Expression(composed(&closed.value, &images))
    }
}

fn variables(fraction: &Fraction) -> impl Iterator<Item = Var> {
    fraction.numerator.variables().iter().chain(fraction.denominator.variables()).copied()
}

/// The fraction with `images`, by variable, for its variables.
fn composed(fraction: &Fraction, images: &[Fraction]) -> Fraction {
    let at = |poly: &Poly| {
        let mut summands = Vec::new();
        for (monomial, coefficient) in poly.terms() {
            let powers = monomial.powers().map(|(var, exponent)| images[var.index()].pow(exponent));
            summands.push(powers.fold(Fraction::number(&coefficient.clone().into()), |all, power| all.times(&power)));
        }
        Fraction::sum(&summands.iter().collect::<Vec<_>>())
    };
    at(&fraction.numerator).over(&at(&fraction.denominator))
}
