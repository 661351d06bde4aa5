//! A second guess at a model: keep the values that the relaxation gave the functions, and move their arguments.
//!
//! It solves `exp(x) = 2`, or `sin(x) = 1/2` within a range, where no rational `x` will do.

use super::Expr;
use super::circle::Angle;
use super::linear::Linear;
use super::relaxation::{Estimate, Relaxation, Sample};
use crate::algebra::{Rat, Real};
use crate::formula::term::{Operator, Sort, Term, Transcendental};
use crate::formula::{Model, Value};
use rustc_hash::FxHashSet;
use std::f64::consts::TAU;

impl<'a> Relaxation<'a> {
    /// Each constant that is the only variable of a linear argument gets the value that makes that estimate right.
    pub fn inverted_guess(&self, model: &Model) -> Model {
        let (mut guess, mut moved) = (self.guess(model), FxHashSet::default());
        let samples = self.samples(model);
        let estimated: FxHashSet<_> = samples.iter().map(|sample| sample.estimate.value.term).collect();
        let pi = self.pi().map(|pi| pi.term);
        for sample in &samples {
            let argument = self.with_pi(sample.estimate.argument, pi);
            let mut form = Linear::of(&self.builder.terms(), argument.term);
            let [constant] = form.terms().collect::<Vec<_>>()[..] else { continue };
            let node = self.builder.at(constant).node();
            let is_free = matches!(node.operator, Operator::Constant(_)) && !estimated.contains(&constant);
            if !is_free || node.sort != Sort::Real || moved.contains(&constant) {
                continue;
            }
            let (Some(wanted), Some((part, coefficient))) = (self.preimage(sample, model), form.0.pop_last()) else {
                continue;
            };
            let value = (wanted - form.build(self.builder, |term| term)) / &coefficient;
            let value = if part.has_pi { value / self.builder.pi() } else { value };
            if let Some(value) = self.builder.values(model, [value.term]).remove(0) {
                self.builder.at(constant).assign(value, &mut guess);
                moved.insert(constant);
            }
        }
        guess
    }

    /// The term with π in place of its estimate.
    fn with_pi(&self, relaxed: Expr<'a>, estimate: Option<Term>) -> Expr<'a> {
        let images = estimate.map(|estimate| (estimate, self.builder.pi().term)).into_iter().collect();
        self.builder.at(self.builder.replaced(&[relaxed.term], images)[0])
    }

    /// An argument near the sample's at which the function has the sample's value.
    fn preimage(&self, sample: &Sample<'a>, model: &Model) -> Option<Expr<'a>> {
        let (Estimate { function, argument, .. }, place) = (sample.estimate, sample.argument.to_f64());
        let value = self.builder.real(&sample.value);
        let other_coordinate = |other: Transcendental, estimate: f64| -> Option<Real> {
            let by_circle = || (-value.pow(2) + 1).sqrt() * if estimate < 0.0 { -1 } else { 1 };
            let coordinate = self.existing(other, argument).unwrap_or_else(by_circle);
            match self.builder.values(model, [coordinate.term]).remove(0)? {
                Value::Real(number) => Some(number),
                _ => None,
            }
        };
        let point = match function {
            Transcendental::Pi => return None,
            Transcendental::Exp => return Some(value.of(Transcendental::Log)),
            Transcendental::Log => return (sample.argument > Real::ZERO).then(|| value.of(Transcendental::Exp)),
            Transcendental::Arctan => return Some(value.of(Transcendental::Sin) / value.of(Transcendental::Cos)),
            Transcendental::Sin => [other_coordinate(Transcendental::Cos, place.cos())?, sample.value.clone()],
            Transcendental::Cos => [sample.value.clone(), other_coordinate(Transcendental::Sin, place.sin())?],
        };
        let turns = ((place - point[1].to_f64().atan2(point[0].to_f64())) / TAU).round();
        let turns = turns.is_finite().then(|| Rat::from_f64(turns))?;
        Some(Angle::of(self.builder, &point).radians(self.builder) + self.builder.pi() * &turns * 2)
    }
}
