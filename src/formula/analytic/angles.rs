//! Variables that occur only as angles.
//!
//! If `x` occurs only in arguments of `sin` and `cos`, and there only linearly with rational coefficients, then all of
//! its multiples are integer multiples of one angle `u·x`. The addition theorems turn each sine and cosine into a
//! polynomial in `c = cos(u·x)` and `s = sin(u·x)`. As `x` ranges over the reals, `(c, s)` ranges over the whole circle
//! `c² + s² = 1`, so the pair can stand for `x` under any quantifier.

use super::circle::{Angle, Rotation, circle_point};
use super::linear::{Linear, Part};
use super::{Builder, Expr};
use crate::algebra::{Int, Rat};
use crate::formula::term::{Operator, Sort, Term, Terms, Transcendental};
use crate::formula::{Model, Quantifier};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// The multiple of an angle is the degree of its polynomial. Beyond this, bounds have the better chance.
const HIGHEST_MULTIPLE: i64 = 128;

/// Which variables may be replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    All,
    /// The constants are to appear in an answer.
    Bound,
}

struct Replacement<'a> {
    /// The angle is `unit` times this part.
    part: Part,
    unit: Rat,
    rotation: Rotation<'a>,
}

pub struct Angles<'a> {
    builder: &'a Builder,
    /// The arguments of `sin` and `cos`.
    arguments: FxHashMap<Term, Linear>,
    replacements: BTreeMap<Term, Replacement<'a>>,
}

impl<'a> Angles<'a> {
    /// The images of the roots, which must be all the terms that the variables occur in. A sine or cosine is left only
    /// of what is neither such a variable nor a simple multiple of π.
    pub fn replace(builder: &'a Builder, roots: &[Term], reach: Reach) -> (Angles<'a>, Vec<Term>) {
        let reachable = builder.terms().reachable(roots);
        let mut angles = Angles { builder, arguments: FxHashMap::default(), replacements: BTreeMap::new() };
        for &term in &reachable {
            let terms = builder.terms();
            if let Some(argument) = circular_argument(&terms, term) {
                angles.arguments.entry(argument).or_insert_with(|| Linear::of(&terms, argument));
            }
        }
        angles.choose_variables(roots, reach);
        let mut images = FxHashMap::default();
        for term in reachable {
            images.insert(term, angles.image(term, &images).term);
        }
        let roots = roots.iter().map(|root| images[root]).collect();
        (angles, roots)
    }

    /// What must be asserted beside the images.
    pub fn circles(&self) -> Vec<Term> {
        self.constants().map(|(_, replacement)| replacement.rotation.is_on_circle().term).collect()
    }

    /// Gives the replaced constants their values in a model of the images.
    pub fn restore(&self, model: &mut Model) {
        for (constant, Replacement { part, unit, rotation }) in self.constants() {
            let point = [rotation.cos, rotation.sin].map(|own| model.point.get_or_zero(own.var()));
            let multiple = match Angle::of(self.builder, &point) {
                Angle::TimesPi(multiple) if part.has_pi || multiple.is_zero() => self.builder.number(multiple),
                angle if part.has_pi => angle.radians(self.builder) / self.builder.pi(),
                angle => angle.radians(self.builder),
            };
            let value = self.builder.values(model, [(multiple / unit).term]).remove(0);
            constant.assign(value.expect("it has no variables"), model);
        }
    }

    fn constants(&self) -> impl Iterator<Item = (Expr<'a>, &Replacement<'a>)> {
        let all = self.replacements.iter().map(|(&variable, replacement)| (self.builder.at(variable), replacement));
        all.filter(|(variable, _)| !variable.node().has_bound)
    }

    fn choose_variables(&mut self, roots: &[Term], reach: Reach) {
        let mut uses = BTreeMap::<Term, Vec<(Part, Rat)>>::new();
        for (part, coefficient) in self.arguments.values().flat_map(|argument| &argument.0) {
            part.term.into_iter().for_each(|term| uses.entry(term).or_default().push((*part, coefficient.clone())));
        }
        let elsewhere = self.used_elsewhere(roots);
        for (variable, uses) in uses {
            let node = self.builder.at(variable).node();
            let kind = match node.operator {
                Operator::Bound(_) => Operator::Bound,
                Operator::Constant(_) if reach == Reach::All => Operator::Constant,
                _ => continue,
            };
            let (part, unit) = (uses[0].0, uses.iter().fold(Rat::ZERO, |unit, own| common_unit(&unit, &own.1)));
            let is_small_multiple =
                |own: &(Part, Rat)| own.0 == part && (&own.1 / &unit).abs() <= HIGHEST_MULTIPLE.into();
            if node.sort == Sort::Real && !elsewhere.contains(&variable) && uses.iter().all(is_small_multiple) {
                let [cos, sin] = [(); 2].map(|()| self.builder.variable(kind, Sort::Real));
                self.replacements.insert(variable, Replacement { part, unit, rotation: Rotation { cos, sin } });
            }
        }
    }

    /// The terms that occur other than as a variable in the linear combination under a sine or cosine.
    fn used_elsewhere(&self, roots: &[Term]) -> FxHashSet<Term> {
        let terms = self.builder.terms();
        let (mut seen, mut pending) = (FxHashSet::default(), roots.to_vec());
        while let Some(term) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            match (circular_argument(&terms, term), &terms[term].operator) {
                (Some(argument), _) => {
                    pending.extend(self.arguments[&argument].terms().filter(|&own| terms.variable_of(own).is_none()));
                }
                (None, Operator::Quantify(_)) => pending.extend(terms[term].arguments.last()),
                (None, _) => pending.extend_from_slice(&terms[term].arguments),
            }
        }
        seen
    }

    fn image(&self, term: Term, images: &FxHashMap<Term, Term>) -> Expr<'a> {
        let node = self.builder.at(term).node();
        let arguments: Vec<Term> = node.arguments.iter().map(|argument| images[argument]).collect();
        match node.operator {
            Operator::Transcendental(Transcendental::Sin) => self.rotation(node.arguments[0], images).sin,
            Operator::Transcendental(Transcendental::Cos) => self.rotation(node.arguments[0], images).cos,
            Operator::Quantify(quantifier) => self.quantified(quantifier, &arguments),
            _ => self.builder.rebuilt(term, &arguments),
        }
    }

    fn rotation(&self, argument: Term, images: &FxHashMap<Term, Term>) -> Rotation<'a> {
        let (mut factors, mut rest) = (Vec::new(), Linear::default());
        for (&part, coefficient) in &self.arguments[&argument].0 {
            match self.algebraic_rotation(part, coefficient, images) {
                Some(rotation) => factors.push(rotation),
                None => _ = rest.0.insert(part, coefficient.clone()),
            }
        }
        if !rest.0.is_empty() {
            let angle = rest.build(self.builder, |term| images[&term]);
            factors.push(Rotation { cos: angle.of(Transcendental::Cos), sin: angle.of(Transcendental::Sin) });
        }
        let identity = || Rotation { cos: self.builder.number(1), sin: self.builder.number(0) };
        factors.into_iter().reduce(Rotation::then).unwrap_or_else(identity)
    }

    fn algebraic_rotation(
        &self,
        part: Part,
        coefficient: &Rat,
        images: &FxHashMap<Term, Term>,
    ) -> Option<Rotation<'a>> {
        let count = |multiple: &Rat| {
            multiple.numerator().small().filter(|count| multiple.is_integer() && count.abs() <= HIGHEST_MULTIPLE)
        };
        if part == Part::PI {
            return Some(Rotation::constant(self.builder, &circle_point(coefficient)?));
        }
        if let Some(Replacement { unit, rotation, .. }) = self.replacements.get(&part.term?) {
            return Some(rotation.repeated(count(&(coefficient / unit)).expect("the unit divides each coefficient")));
        }
        let node = self.builder.at(images[&part.term?]).node();
        if part.has_pi || node.operator != Operator::Transcendental(Transcendental::Arctan) {
            return None;
        }
        let tangent = self.builder.at(node.arguments[0]);
        let length = (tangent.pow(2) + 1).sqrt();
        Some(Rotation { cos: self.builder.number(1) / length, sin: tangent / length }.repeated(count(coefficient)?))
    }

    fn quantified(&self, quantifier: Quantifier, arguments: &[Term]) -> Expr<'a> {
        let (&body, variables) = arguments.split_last().expect("a quantifier has a body");
        let (mut body, mut bound) = (self.builder.at(body), Vec::new());
        for variable in variables {
            let Some(&Replacement { rotation, .. }) = self.replacements.get(variable) else {
                bound.push(self.builder.at(*variable));
                continue;
            };
            bound.extend([rotation.cos, rotation.sin]);
            body = match quantifier {
                Quantifier::Exists => rotation.is_on_circle() & body,
                Quantifier::Forall => rotation.is_on_circle().implies(body),
            };
        }
        self.builder.apply(Operator::Quantify(quantifier), bound.into_iter().chain([body]))
    }
}

fn circular_argument(terms: &Terms, term: Term) -> Option<Term> {
    let is_circular =
        matches!(terms[term].operator, Operator::Transcendental(Transcendental::Sin | Transcendental::Cos));
    is_circular.then(|| terms[term].arguments[0])
}

/// The largest rational that both are integer multiples of.
fn common_unit(a: &Rat, b: &Rat) -> Rat {
    Rat::new(Int::gcd(a.numerator(), b.numerator()), a.denominator().lcm(b.denominator()))
}
