//! Powers, roots and transcendental functions. None is in the standard, so a script's own declaration hides each.

use super::Result;
use super::builtin::Call;
use crate::algebra::{Int, Rat, Sign, Signs};
use crate::formula::term::{HIGHEST_RADICAL, Operator, Sort, Term, Terms, Transcendental};

impl Call<'_> {
    /// `None` if the name is none of these.
    pub(super) fn analytic(&self, terms: &mut Terms) -> Result<Option<Term>> {
        if let Some(name) = self.name.strip_prefix(super::infix::PREFIX) {
            return Call { name, ..*self }.typed(terms).map(Some);
        }
        let arity = match self.name {
            "real.pi" => 0,
            "sqrt" | "sin" | "cos" | "tan" | "cot" | "sec" | "csc" | "arctan" | "atan" | "exp" | "log" => 1,
            "^" | "pow" => 2,
            _ => return Ok(None),
        };
        self.expect_sorts(terms, &[Sort::Real; 2][..arity])?;
        let of = |function, terms: &mut Terms| terms.apply(Operator::Transcendental(function), self.arguments);
        let ratio = |top: Option<Transcendental>, bottom, terms: &mut Terms| {
            let top = match top {
                Some(function) => of(function, terms),
                None => terms.number(Rat::ONE),
            };
            let bottom = of(bottom, terms);
            terms.apply(Operator::Divide, &[top, bottom])
        };
        Ok(Some(match self.name {
            "real.pi" => of(Transcendental::Pi, terms),
            "sqrt" => terms.apply(Operator::Radical(2), self.arguments),
            "sin" => of(Transcendental::Sin, terms),
            "cos" => of(Transcendental::Cos, terms),
            "tan" => ratio(Some(Transcendental::Sin), Transcendental::Cos, terms),
            "cot" => ratio(Some(Transcendental::Cos), Transcendental::Sin, terms),
            "sec" => ratio(None, Transcendental::Cos, terms),
            "csc" => ratio(None, Transcendental::Sin, terms),
            "arctan" | "atan" => of(Transcendental::Arctan, terms),
            "exp" => of(Transcendental::Exp, terms),
            "log" => of(Transcendental::Log, terms),
            _ => self.power(terms, self.arguments[0], self.arguments[1])?,
        }))
    }

    /// Infix has a few functions more than scripts.
    fn typed(&self, terms: &mut Terms) -> Result<Term> {
        let keeps = match self.name {
            "min" => Signs::LE,
            "max" => Signs::GE,
            "cbrt" => {
                return self
                    .expect_sorts(terms, &[Sort::Real])
                    .map(|()| terms.apply(Operator::Radical(3), self.arguments));
            }
            // A relation of its own, since the negation of an equation is true where that is undefined.
            "distinct" if self.arguments.iter().all(|&side| terms[side].sort != Sort::Bool) => {
                return Ok(terms.apply(Operator::Compare(Signs::NE), self.arguments));
            }
            _ => return self.builtin(terms),
        };
        self.expect_sorts(terms, &vec![Sort::Real; self.arguments.len()])?;
        let better = |best: Term, next: Term| {
            let is_kept = terms.apply(Operator::Compare(keeps), &[best, next]);
            terms.apply(Operator::Ite, &[is_kept, best, next])
        };
        Ok(self.arguments.iter().copied().reduce(better).expect("the grammar gives an argument"))
    }

    /// With the exponent `p/q` in lowest terms, the `p`th power of the root of degree `q`.
    fn power(&self, terms: &mut Terms, base: Term, exponent: Term) -> Result<Term> {
        let unsupported = |cause: &str| self.written[1].unsupported(cause);
        let exponent = terms.as_number(exponent).cloned();
        let exponent = exponent
            .ok_or_else(|| unsupported("only constant rational exponents are supported; a power of e is exp"))?;
        let size = |number: &Int| u32::try_from(number.small()?.unsigned_abs()).ok();
        let power = size(exponent.numerator()).ok_or_else(|| unsupported("the exponent is too large"))?;
        let degree = size(exponent.denominator())
            .filter(|&degree| degree <= HIGHEST_RADICAL)
            .ok_or_else(|| unsupported(&format!("the denominator of an exponent can be at most {HIGHEST_RADICAL}")))?;
        let root = if degree == 1 { base } else { terms.apply(Operator::Radical(degree), &[base]) };
        let (one, power) = (terms.number(Rat::ONE), terms.apply(Operator::Power(power), &[root]));
        Ok(match exponent.sign() {
            Sign::Negative => terms.apply(Operator::Divide, &[one, power]),
            Sign::Zero => one,
            Sign::Positive => power,
        })
    }
}
