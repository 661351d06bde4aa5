//! When a recursive definition has a solution. It is an axiom, and one such as `f(x) = f(x) + 1` is false.
//!
//! It has one if some measure of the arguments falls with every call and is bounded below, by induction. Without the
//! bound no call can still lead to itself, so any finitely many of the equations can be solved one after the other. If
//! they are linear in the calls, all can then be solved together, since a contradiction among linear equations would
//! be one among finitely many. That covers a power or a factorial that stops only at `n = 0`.

use super::Definition;
use crate::algebra::{Int, Rat, Signs};
use crate::formula::term::{Function, Operator, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A measure must fall by one part in this many, and stay above the negative of it. Any positive number would do.
const SCALE: i64 = 1 << 30;

/// Definitions that may call each other.
#[derive(Debug)]
pub struct Recursion {
    pub definitions: Vec<Definition>,
    /// A term that was made with them, and is forgotten with them.
    pub(super) anchor: Term,
}

/// How a term depends on the recursive calls, at any one value of the parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Constant,
    /// A call, or a constant.
    Plain,
    /// A multiple of one call, which zero solves in the integers too.
    Scaled,
    /// One call plus a constant, which can be solved in both directions in the integers too.
    Shifted,
    Linear,
    Other,
}

impl Shape {
    fn join(self, other: Shape) -> Shape {
        match (self, other) {
            (Shape::Other, _) | (_, Shape::Other) => Shape::Other,
            (Shape::Constant, shape) | (shape, Shape::Constant) => shape,
            (Shape::Plain, shape) | (shape, Shape::Plain) => shape,
            _ if self == other => self,
            _ => Shape::Linear,
        }
    }
}

/// A recursive call in the definition with this index, and when it is made.
struct Site {
    caller: usize,
    call: Term,
    guard: Term,
}

impl Recursion {
    fn index_of(&self, terms: &Terms, call: Term) -> Option<usize> {
        let function = terms.as_call(call)?;
        self.definitions.iter().position(|definition| definition.function == function)
    }

    /// Whether a recursive call stands under a quantifier, which neither unfolding nor these arguments cover.
    pub fn has_quantified_call(terms: &Terms, definitions: &[Definition]) -> bool {
        let bodies: Vec<Term> = definitions.iter().map(|definition| definition.body).collect();
        let quantifiers: Vec<Term> = terms.reachable(&bodies).into_iter().filter(|&t| terms.is_quantifier(t)).collect();
        terms.calls(&quantifiers).any(|(function, _)| definitions.iter().any(|own| own.function == function))
    }

    /// For each measure that is worth trying, that some call fails to lower it. There is a solution if one has no model.
    pub fn failures_to_descend(&self, terms: &mut Terms) -> Vec<Term> {
        let sites: Vec<Site> = (0..self.definitions.len()).flat_map(|caller| self.sites(terms, caller)).collect();
        if sites.is_empty() {
            return vec![terms.truth(false)];
        }
        let needs_bound = !self.is_linear(terms, &sites);
        let least_fall = terms.number(Rat::new(Int::ONE, SCALE.into()));
        let least_value = terms.number((-SCALE).into());
        let mut by_measure = Vec::new();
        for measure in self.measures(terms) {
            let mut failures = Vec::new();
            for &Site { caller, call, guard } in &sites {
                let callee = self.index_of(terms, call).expect("a site is a recursive call");
                let (before, arguments) = (measure[caller], terms[call].arguments.clone());
                let after = terms.substituted(&[measure[callee]], &self.definitions[callee].parameters, &arguments)[0];
                let after = terms.apply(Operator::Add, &[after, least_fall]);
                let mut faults = vec![terms.apply(Operator::Compare(Signs::GT), &[after, before])];
                faults.extend(needs_bound.then(|| terms.apply(Operator::Compare(Signs::LT), &[before, least_value])));
                let fault = terms.folded(Operator::Or, &faults);
                let (failure, parameters) =
                    (terms.folded(Operator::And, &[guard, fault]), &self.definitions[caller].parameters);
                let anywhere = terms.constants_for(parameters);
                failures.extend(terms.substituted(&[failure], parameters, &anywhere));
            }
            by_measure.push(terms.folded(Operator::Or, &failures));
        }
        by_measure
    }

    /// Each has a term for every definition: the parameter at one place, or the gap in a comparison; of either sign.
    fn measures(&self, terms: &mut Terms) -> Vec<Vec<Term>> {
        let (first, mut measures) = (&self.definitions[0], Vec::<Vec<Term>>::new());
        for place in 0..first.parameters.len() {
            let real_at =
                |own: &Definition| own.parameters.get(place).copied().filter(|&p| terms[p].sort == Sort::Real);
            measures.extend(self.definitions.iter().map(real_at).collect::<Option<_>>());
        }
        if self.definitions.iter().all(|definition| definition.parameters == first.parameters) {
            for atom in terms.reachable_while(&[first.body], |term| !terms.is_quantifier(term)) {
                let is_recursive = terms.calls(&[atom]).any(|(_, call)| self.index_of(terms, call).is_some());
                if matches!(terms[atom].operator, Operator::Compare(_)) && terms[atom].has_bound && !is_recursive {
                    let right = terms.negative(terms[atom].arguments[1]);
                    let gap = terms.apply(Operator::Add, &[terms[atom].arguments[0], right]);
                    measures.push(vec![gap; self.definitions.len()]);
                }
            }
        }
        let mut both_signs = Vec::new();
        for measure in measures {
            let negative = measure.iter().map(|&term| terms.negative(term)).collect();
            both_signs.extend([measure, negative]);
        }
        both_signs
    }

    /// Arguments are evaluated from the left, and only while they can still matter.
    fn sites(&self, terms: &mut Terms, caller: usize) -> Vec<Site> {
        let (body, mut sites) = (self.definitions[caller].body, Vec::new());
        let mut ways = FxHashMap::from_iter([(body, vec![terms.truth(true)])]);
        for term in terms.reachable_while(&[body], |term| !terms.is_quantifier(term)).into_iter().rev() {
            let (node, guard) = (terms[term].clone(), terms.folded(Operator::Or, &ways[&term]));
            if self.index_of(terms, term).is_some() {
                sites.push(Site { caller, call: term, guard });
            }
            let mut way = guard;
            for (place, &argument) in node.arguments.iter().enumerate() {
                match node.operator {
                    Operator::Ite if place > 0 => {
                        let is_taken = terms.literal(node.arguments[0], place == 1);
                        way = terms.folded(Operator::And, &[guard, is_taken]);
                    }
                    Operator::And | Operator::Or if place > 0 => {
                        let goes_on = terms.literal(node.arguments[place - 1], node.operator == Operator::And);
                        way = terms.folded(Operator::And, &[way, goes_on]);
                    }
                    _ => {}
                }
                ways.entry(argument).or_default().push(way);
            }
        }
        sites
    }

    /// Whether the equations can be solved even if the recursion does not end.
    fn is_linear(&self, terms: &Terms, sites: &[Site]) -> bool {
        let bodies: Vec<Term> = self.definitions.iter().map(|definition| definition.body).collect();
        let calls: FxHashSet<Term> = sites.iter().map(|site| site.call).collect();
        let (mut shapes, mut has_integer_result) = (FxHashMap::<Term, Shape>::default(), false);
        for term in terms.reachable(&bodies) {
            let arguments = &terms[term].arguments;
            let is_constant = |place: usize| shapes[&arguments[place]] == Shape::Constant;
            let dependent = (0..arguments.len()).filter(|&place| !is_constant(place)).count();
            let joint = arguments.iter().fold(Shape::Constant, |joint, argument| joint.join(shapes[argument]));
            let shape = match (&terms[term].operator, dependent) {
                (_, 0) if calls.contains(&term) => Shape::Plain,
                (_, 0) => Shape::Constant,
                (Operator::Apply(Function::INTEGER), _) => {
                    has_integer_result = true;
                    joint
                }
                (Operator::Ite, _) if is_constant(0) => joint,
                (Operator::Add, 1) => joint.join(Shape::Shifted),
                (Operator::Add, _) => joint.join(Shape::Linear),
                (Operator::Multiply, 1) => joint.join(Shape::Scaled),
                (Operator::Divide, 1) if terms.as_number(arguments[1]).is_some_and(|own| !own.is_zero()) => {
                    joint.join(Shape::Linear)
                }
                _ => Shape::Other,
            };
            shapes.insert(term, shape);
        }
        match bodies.iter().fold(Shape::Constant, |joint, body| joint.join(shapes[body])) {
            Shape::Other => false,
            Shape::Linear => !has_integer_result,
            _ => true,
        }
    }
}
