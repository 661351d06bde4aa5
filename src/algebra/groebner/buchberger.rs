//! Buchberger's algorithm with the criteria of Gebauer and Möller (1988) and the sugar strategy (Giovini et al. 1991).

use super::{GRADE, graded, head, normal_form, ungraded};
use crate::algebra::{Monomial, Poly};
use crate::budget;

struct Pair {
    members: [usize; 2],
    lcm: Monomial,
    sugar: u32,
}

#[derive(Default)]
struct State {
    /// Every polynomial found, with its sugar: the degree it would have in a homogeneous computation.
    found: Vec<(Poly, u32)>,
    /// Those whose head no later head divides.
    active: Vec<usize>,
    pairs: Vec<Pair>,
}

fn degree(monomial: &Monomial) -> u32 {
    ungraded(monomial).total_degree()
}

fn lcm(a: &Monomial, b: &Monomial) -> Monomial {
    let plain = ungraded(&a.lcm(b));
    if a.degree(GRADE) + b.degree(GRADE) > 0 { graded(&plain) } else { plain }
}

/// The reduced basis, ascending by head.
pub fn basis(generators: &[Poly]) -> Vec<Poly> {
    let mut state = State::default();
    for generator in generators {
        state.add(generator, generator.terms().iter().map(|term| degree(&term.0)).max().unwrap_or(0));
    }
    while let Some(best) = (0..state.pairs.len()).min_by_key(|&i| (state.pairs[i].sugar, &state.pairs[i].lcm)) {
        let pair = state.pairs.swap_remove(best);
        let [f, g] = pair.members.map(|member| &state.found[member].0);
        let lifted = |own: &Poly, other: &Poly| own.times_term(&pair.lcm.over(head(own)), &other.terms()[0].1);
        state.add(&(lifted(f, g) - lifted(g, f)), pair.sugar);
    }
    let mut basis = state.active_polys();
    basis.sort_by(|a, b| head(a).cmp(head(b)));
    for index in 0..basis.len() {
        basis[index] = normal_form(&basis[index], &basis[..index]).normalized();
    }
    basis
}

impl State {
    fn active_polys(&self) -> Vec<Poly> {
        self.active.iter().map(|&index| self.found[index].0.clone()).collect()
    }

    fn add(&mut self, poly: &Poly, sugar: u32) {
        let poly = normal_form(poly, &self.active_polys()).normalized();
        if poly.is_zero() {
            return;
        }
        budget::tick(40 * (self.pairs.len() + self.active.len() * self.active.len()) as u64);
        let (new, new_head) = (self.found.len(), head(&poly).clone());
        self.found.push((poly, sugar));
        let found = &self.found;
        let head_of = |index: usize| head(&found[index].0);
        let pair_with = |&old: &usize| {
            let lcm = lcm(head_of(old), &new_head);
            let sugar = |index: usize| found[index].1 + degree(&lcm) - degree(head_of(index));
            Pair { members: [old, new], sugar: sugar(old).max(sugar(new)), lcm }
        };
        let is_coprime = |pair: &Pair| degree(&head_of(pair.members[0]).gcd(&new_head)) == 0;
        let (mut candidates, mut kept): (Vec<Pair>, Vec<Pair>) =
            (self.active.iter().map(pair_with).collect(), Vec::new());
        while let Some(pair) = candidates.pop() {
            if is_coprime(&pair) || !candidates.iter().chain(&kept).any(|other| other.lcm.divides(&pair.lcm)) {
                kept.push(pair);
            }
        }
        self.pairs.retain(|pair| {
            !new_head.divides(&pair.lcm)
                || pair.members.iter().any(|&member| lcm(head_of(member), &new_head) == pair.lcm)
        });
        self.pairs.extend(kept.into_iter().filter(|pair| !is_coprime(pair)));
        self.active.retain(|&old| !new_head.divides(head_of(old)));
        self.active.push(new);
    }
}
