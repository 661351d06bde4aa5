//! Building and rewriting terms with constants folded, so that a branch that is not taken disappears.

use crate::algebra::Sign;
use crate::budget;
use crate::formula::term::{Function, Operator, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// For a look-up in the arena and in the table of images.
pub(super) const TICKS_PER_TERM: u64 = 150;

impl Terms {
    pub fn as_truth(&self, term: Term) -> Option<bool> {
        match (&self[term].operator, &self[term].arguments[..]) {
            (Operator::And, []) => Some(true),
            (Operator::Or, []) => Some(false),
            _ => None,
        }
    }

    /// As `apply`, but what constants decide is left out.
    pub fn folded(&mut self, operator: Operator, arguments: &[Term]) -> Term {
        match (&operator, arguments) {
            (Operator::Compare(signs), &[left, right]) if left == right => self.truth(signs.contains(Sign::Zero)),
            (Operator::Compare(signs), &[left, right]) => match self.as_number(left).zip(self.as_number(right)) {
                Some((left, right)) => self.truth(signs.contains(left.cmp(right).into())),
                None => self.apply(operator, arguments),
            },
            (Operator::Not, &[only]) => self.not(only),
            (Operator::And | Operator::Or, _) => self.folded_junction(operator, arguments),
            (Operator::Iff, &[left, right]) => match (self.as_truth(left), self.as_truth(right)) {
                _ if left == right => self.truth(true),
                (Some(truth), _) => self.literal(right, truth),
                (_, Some(truth)) => self.literal(left, truth),
                _ => self.apply(operator, arguments),
            },
            (Operator::Ite, &[condition, then, otherwise]) => match self.as_truth(condition) {
                Some(false) => otherwise,
                Some(true) => then,
                None if then == otherwise => then,
                None => self.apply(operator, arguments),
            },
            (Operator::Quantify(_), &[.., body]) if !self[body].has_bound => body,
            _ => self.apply(operator, arguments),
        }
    }

    fn folded_junction(&mut self, operator: Operator, parts: &[Term]) -> Term {
        let decisive = operator == Operator::Or;
        if parts.iter().any(|&part| self.as_truth(part) == Some(decisive)) {
            return self.truth(decisive);
        }
        let open: Vec<Term> = parts.iter().copied().filter(|&part| self.as_truth(part).is_none()).collect();
        if let [only] = open[..] { only } else { self.apply(operator, &open) }
    }

    pub fn not(&mut self, term: Term) -> Term {
        match self.as_truth(term) {
            Some(truth) => self.truth(!truth),
            None if self[term].operator == Operator::Not => self[term].arguments[0],
            None => self.apply(Operator::Not, &[term]),
        }
    }

    /// That the term has this truth value.
    pub fn literal(&mut self, term: Term, truth: bool) -> Term {
        if truth { term } else { self.not(term) }
    }

    pub fn implication(&mut self, premise: Term, conclusion: Term) -> Term {
        let fails = self.not(premise);
        self.folded(Operator::Or, &[fails, conclusion])
    }

    /// That the lists agree in every place.
    pub fn all_equal(&mut self, left: &[Term], right: &[Term]) -> Term {
        debug_assert_eq!(left.len(), right.len());
        let mut equations = Vec::new();
        for (&left, &right) in left.iter().zip(right) {
            let is_bool = self[left].sort == Sort::Bool;
            let operator = if is_bool { Operator::Iff } else { Operator::Compare(Sign::Zero.into()) };
            equations.push(self.folded(operator, &[left, right]));
        }
        self.folded(Operator::And, &equations)
    }

    pub fn folded_call(&mut self, function: Function, arguments: &[Term], sort: Sort) -> Term {
        match *arguments {
            [only] if function.is_floor() && self.as_call(only).is_some_and(Function::is_floor) => only,
            [only] if function.is_domain() && self.as_call(only) == Some(function) => only,
            [only] if function.is_floor() => match self.as_number(only) {
                Some(value) => self.number(value.floor().into()),
                None => self.call(function, arguments, sort),
            },
            _ if function == Function::PATTERN && arguments.iter().all(|&own| !self[own].has_bound) => self.truth(true),
            _ => self.call(function, arguments, sort),
        }
    }

    /// The term's operator with other arguments.
    pub fn rebuilt(&mut self, term: Term, arguments: &[Term]) -> Term {
        match self[term].operator.clone() {
            _ if arguments.is_empty() => term,
            Operator::Apply(function) => self.folded_call(function, arguments, self[term].sort),
            operator => self.folded(operator, arguments),
        }
    }

    /// Rewrites from the leaves up. `replace` gets a term and the images of its arguments, and may leave it to be
    /// rebuilt. Nothing changes inside the terms that `enter` rejects.
    pub fn mapped(
        &mut self,
        roots: &[Term],
        enter: impl Fn(&Terms, Term) -> bool,
        mut replace: impl FnMut(&mut Terms, Term, &[Term]) -> Option<Term>,
    ) -> Vec<Term> {
        let mut images = FxHashMap::<Term, Term>::default();
        for term in self.reachable_while(roots, |term| enter(self, term)) {
            budget::tick(TICKS_PER_TERM);
            let mut arguments = self[term].arguments.clone();
            let is_entered = enter(self, term);
            if is_entered {
                arguments.iter_mut().for_each(|argument| *argument = images[argument]);
            }
            let image = match replace(self, term, &arguments) {
                Some(image) => image,
                None if is_entered => self.rebuilt(term, &arguments),
                None => term,
            };
            images.insert(term, image);
        }
        roots.iter().map(|root| images[root]).collect()
    }

    /// The roots with `values` for the bound `variables`.
    ///
    /// Nothing is captured, because each quantifier of the text has variables of its own. Only a definition that is
    /// applied to its own result puts one inside itself, and then the inner one has no variable of the outer.
    pub fn substituted(&mut self, roots: &[Term], variables: &[Term], values: &[Term]) -> Vec<Term> {
        debug_assert_eq!(variables.len(), values.len());
        let images: FxHashMap<Term, Term> = variables.iter().copied().zip(values.iter().copied()).collect();
        let binds_again = |terms: &Terms, term: Term| {
            terms.is_quantifier(term) && terms.binders(term).iter().any(|variable| images.contains_key(variable))
        };
        self.mapped(
            roots,
            |terms, term| terms[term].has_bound && !binds_again(terms, term),
            |_, term, _| images.get(&term).copied(),
        )
    }

    pub fn binders(&self, quantifier: Term) -> &[Term] {
        self[quantifier].arguments.split_last().expect("a quantifier has a body").1
    }

    pub fn body(&self, quantifier: Term) -> Term {
        *self[quantifier].arguments.last().expect("a quantifier has a body")
    }

    /// The subterms of the roots that have a bound variable.
    pub fn open_subterms(&self, roots: &[Term]) -> FxHashSet<Term> {
        let inside = self.reachable_while(roots, |term| self[term].has_bound);
        inside.into_iter().filter(|&term| self[term].has_bound).collect()
    }

    /// A new constant for each variable.
    pub fn constants_for(&mut self, variables: &[Term]) -> Vec<Term> {
        variables.iter().map(|&variable| self.variable(Operator::Constant, self[variable].sort)).collect()
    }
}
