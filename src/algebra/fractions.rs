//! Polynomials evaluated at quotients of polynomials in one variable `t`: exact arithmetic in a number field, without
//! reducing by its polynomial. A reduction would multiply by a power of the leading coefficient for each degree removed,
//! whereas a test for divisibility at the end has a quotient no larger than the dividend.

use super::flint::Univariate;
use super::{Int, Monomial, Poly, Var};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Fraction {
    pub numerator: Univariate,
    pub denominator: Univariate,
}

impl Fraction {
    /// The variable `t`.
    pub fn generator() -> Fraction {
        Fraction { numerator: Univariate::variable(), denominator: Univariate::constant(Int::ONE) }
    }

    pub fn is_generator(&self) -> bool {
        self.numerator == Univariate::variable() && self.denominator.coefficients() == [Int::ONE]
    }

    /// The same number at the roots of an irreducible polynomial, as one of a lower degree over an integer.
    pub fn reduced(&self, minimal: &Univariate) -> Fraction {
        let (denominator, scale) = self.denominator.pseudo_remainder(minimal);
        let content = denominator.content(Int::ZERO);
        let (inverse, norm) = denominator.shrunk(&content).inverse_modulo(minimal);
        let (numerator, second_scale) = self.numerator.times(&inverse).scaled(&scale).pseudo_remainder(minimal);
        let denominator = content * norm * second_scale;
        let common = numerator.content(denominator.abs());
        Fraction {
            numerator: numerator.shrunk(&common),
            denominator: Univariate::constant(denominator.div_floor(&common)),
        }
    }
}

/// Variables whose values have one denominator, which need be cleared only to their joint degree.
struct Group {
    denominator: Univariate,
    variables: Vec<Var>,
}

impl Group {
    fn degree_of(&self, monomial: &Monomial) -> u32 {
        monomial.powers().filter(|power| self.variables.contains(&power.0)).map(|power| power.1).sum()
    }
}

/// Values for some variables. It keeps the products that it has computed, for the next polynomial.
pub struct Substitution {
    groups: Vec<Group>,
    /// The variables whose value is `t` itself. A product with a power of that is a shift.
    generators: Vec<Var>,
    /// Of the numerators, starting with each variable's own.
    products: FxHashMap<Monomial, Univariate>,
}

impl Substitution {
    pub fn new(values: impl IntoIterator<Item = (Var, Fraction)>) -> Substitution {
        let mut groups: Vec<Group> = Vec::new();
        let mut products = FxHashMap::default();
        products.insert(Monomial::default(), Univariate::constant(Int::ONE));
        let (generators, quotients): (Vec<_>, Vec<_>) = values.into_iter().partition(|(_, value)| value.is_generator());
        for (var, Fraction { numerator, denominator }) in quotients {
            products.insert(Monomial::power(var, 1), numerator);
            match groups.iter_mut().find(|group| group.denominator == denominator) {
                Some(group) => group.variables.push(var),
                None => groups.push(Group { denominator, variables: vec![var] }),
            }
        }
        groups.retain(|group| group.denominator.coefficients() != [Int::ONE]);
        Substitution { groups, generators: generators.into_iter().map(|(var, _)| var).collect(), products }
    }

    /// The value, times a power of each denominator.
    pub fn numerator(&mut self, poly: &Poly) -> Univariate {
        self.numerators(std::slice::from_ref(poly)).swap_remove(0)
    }

    /// The values, all times the same power of each denominator.
    pub fn numerators(&mut self, polys: &[Poly]) -> Vec<Univariate> {
        let monomials = || polys.iter().flat_map(|poly| poly.terms()).map(|term| &term.0);
        let degrees: Vec<u32> =
            self.groups.iter().map(|group| monomials().map(|own| group.degree_of(own)).max().unwrap_or(0)).collect();
        polys.iter().map(|poly| self.cleared(poly.terms().iter().collect(), &degrees)).collect()
    }

    /// `degrees` are those to which the first groups' denominators are cleared. Horner's rule takes the last of them.
    fn cleared(&mut self, terms: Vec<&(Monomial, Int)>, degrees: &[u32]) -> Univariate {
        let mut sum = Univariate::new(Vec::new());
        let Some((&degree, earlier)) = degrees.split_last() else {
            for (monomial, coefficient) in terms {
                let rest = monomial.retain(|var| !self.generators.contains(&var));
                let shift = monomial.total_degree() - rest.total_degree();
                sum = sum.plus_shifted(coefficient, shift as usize, self.product(&rest));
            }
            return sum;
        };
        let mut by_degree = BTreeMap::<u32, Vec<_>>::new();
        for term in terms {
            by_degree.entry(self.groups[earlier.len()].degree_of(&term.0)).or_default().push(term);
        }
        for own in 0..=degree {
            if !sum.is_zero() {
                sum = sum.times(&self.groups[earlier.len()].denominator);
            }
            if let Some(terms) = by_degree.remove(&own) {
                sum = sum.plus_multiple(&Int::ONE, &self.cleared(terms, earlier));
            }
        }
        sum
    }

    fn product(&mut self, monomial: &Monomial) -> &Univariate {
        if !self.products.contains_key(monomial) {
            let (var, exponent) = monomial.powers().next().expect("it is not one");
            let is_power = monomial.powers().len() == 1;
            let part = Monomial::power(var, if is_power { exponent / 2 } else { exponent });
            let rest = monomial.over(&part);
            self.product(&part);
            self.product(&rest);
            self.products.insert(monomial.clone(), self.products[&part].times(&self.products[&rest]));
        }
        &self.products[monomial]
    }
}
