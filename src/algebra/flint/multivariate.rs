//! FLINT's packed polynomials, over just the variables that an operation uses.

use super::{Int, product_cost};
use crate::algebra::{Monomial, Poly, Var};
use crate::budget;
use flint3_sys as sys;

pub struct Ring {
    context: sys::fmpz_mpoly_ctx_struct,
    /// Descending, so that FLINT's lexicographic order is ours.
    variables: Vec<Var>,
}

pub struct Packed<'ring> {
    raw: sys::fmpz_mpoly_struct,
    ring: &'ring Ring,
}

impl Ring {
    pub fn of(polys: &[&Poly]) -> Ring {
        let mut variables: Vec<Var> = polys.iter().flat_map(|poly| poly.variables()).copied().collect();
        variables.sort_unstable_by(|a, b| b.cmp(a));
        variables.dedup();
        super::charge(300);
        let mut context = unsafe { std::mem::zeroed() };
        unsafe { sys::fmpz_mpoly_ctx_init(&mut context, variables.len().max(1) as i64, sys::ordering_t_ORD_LEX) };
        Ring { context, variables }
    }

    pub fn zero(&self) -> Packed<'_> {
        let mut raw = unsafe { std::mem::zeroed() };
        unsafe { sys::fmpz_mpoly_init(&mut raw, &self.context) };
        Packed { raw, ring: self }
    }

    pub fn pack(&self, poly: &Poly) -> Packed<'_> {
        budget::tick(poly.len() as u64 * (40 + 4 * self.variables.len() as u64));
        let mut packed = self.zero();
        let mut exponents = vec![0; self.variables.len().max(1)];
        for (monomial, coefficient) in poly.terms() {
            exponents.fill(0);
            for (var, exponent) in monomial.powers() {
                exponents[self.variables.partition_point(|&other| other > var)] = exponent.into();
            }
            unsafe {
                sys::fmpz_mpoly_push_term_fmpz_ui(&mut packed.raw, &coefficient.0, exponents.as_ptr(), &self.context)
            };
        }
        packed
    }

    fn unpack(&self, raw: &sys::fmpz_mpoly_struct) -> Poly {
        super::charge(raw.length as u64 * (50 + 4 * self.variables.len() as u64));
        let mut exponents = vec![0; self.variables.len().max(1)];
        let term = |(index, coefficient): (usize, &Int)| {
            unsafe { sys::fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), raw, index as i64, &self.context) };
            let powers = self.variables.iter().zip(&exponents).map(|(&var, &exponent)| (var, exponent));
            (Monomial::from_descending(powers), coefficient.clone())
        };
        Poly::from_descending(coefficients(raw).iter().enumerate().map(term).collect())
    }
}

fn coefficients(raw: &sys::fmpz_mpoly_struct) -> &[Int] {
    // The array is null while it is empty.
    if raw.length == 0 { &[] } else { unsafe { std::slice::from_raw_parts(raw.coeffs.cast(), raw.length as usize) } }
}

impl Drop for Ring {
    fn drop(&mut self) {
        unsafe { sys::fmpz_mpoly_ctx_clear(&mut self.context) }
    }
}

impl<'ring> Packed<'ring> {
    fn computed(
        &self,
        cost: u64,
        fill: impl FnOnce(*mut sys::fmpz_mpoly_struct, *const sys::fmpz_mpoly_ctx_struct),
    ) -> Self {
        budget::tick(150 + cost);
        let mut result = self.ring.zero();
        fill(&mut result.raw, &self.ring.context);
        result
    }

    fn len(&self) -> u64 {
        self.raw.length as u64
    }

    fn limbs(&self) -> u64 {
        coefficients(&self.raw).iter().step_by(self.raw.length as usize / 8 + 1).map(Int::limbs).max().unwrap_or(1)
    }

    fn term_product_cost(&self, other: &Self) -> u64 {
        // In few variables FLINT adds into a dense array; otherwise each product passes through a heap.
        let heap =
            if self.ring.variables.len() <= 3 { 0 } else { 3 * u64::from(self.len().min(other.len()).max(1).ilog2()) };
        match (self.limbs(), other.limbs()) {
            (1, 1) => heap + 5,
            (a, b) => heap + 15 + 2 * product_cost(a, b),
        }
    }

    pub fn unpack(&self) -> Poly {
        self.ring.unpack(&self.raw)
    }

    pub fn is_zero(&self) -> bool {
        self.raw.length == 0
    }

    pub fn sub(&self, other: &Self) -> Self {
        let cost = (self.len() + other.len()) * (8 + 4 * self.limbs());
        self.computed(cost, |out, ring| unsafe { sys::fmpz_mpoly_sub(out, &self.raw, &other.raw, ring) })
    }

    pub fn neg(&self) -> Self {
        self.ring.zero().sub(self)
    }

    pub fn mul(&self, other: &Self) -> Self {
        let cost = self.len() * other.len() * self.term_product_cost(other) + 20 * (self.len() + other.len());
        self.computed(cost, |out, ring| unsafe { sys::fmpz_mpoly_mul(out, &self.raw, &other.raw, ring) })
    }

    pub fn pow(&self, exponent: usize) -> Self {
        let one = self.computed(0, |out, ring| unsafe { sys::fmpz_mpoly_set_ui(out, 1, ring) });
        (0..exponent).fold(one, |power, _| power.mul(self))
    }

    /// The quotient, if the division leaves no remainder.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        assert!(!divisor.is_zero(), "polynomial division by zero");
        let mut exact = 0;
        let quotient = self.computed(self.len() * 20, |out, ring| {
            exact = unsafe { sys::fmpz_mpoly_divides(out, &self.raw, &divisor.raw, ring) }
        });
        super::charge(quotient.len() * divisor.len() * 2 * quotient.term_product_cost(divisor));
        (exact != 0).then_some(quotient)
    }

    /// The irreducible factors with their multiplicities; `None` if FLINT gives up.
    pub fn factors(&self) -> Option<Vec<(Poly, u32)>> {
        let variables = self.ring.variables.len() as u64;
        budget::tick(
            15_000
                + self.len() * (variables * (500 + 10 * variables) + self.len().isqrt() * 100) * (1 + self.limbs() / 2),
        );
        let context = &self.ring.context;
        unsafe {
            let mut found = std::mem::zeroed();
            sys::fmpz_mpoly_factor_init(&mut found, context);
            let succeeded = sys::fmpz_mpoly_factor(&mut found, &self.raw, context) != 0;
            let copy = |index| (self.ring.unpack(&*found.poly.add(index)), *found.exp.add(index) as u32);
            let factors = succeeded.then(|| (0..found.num as usize).map(copy).collect());
            sys::fmpz_mpoly_factor_clear(&mut found, context);
            factors
        }
    }
}

impl Clone for Packed<'_> {
    fn clone(&self) -> Self {
        self.computed(5 * self.len(), |out, ring| unsafe { sys::fmpz_mpoly_set(out, &self.raw, ring) })
    }
}

impl Drop for Packed<'_> {
    fn drop(&mut self) {
        unsafe { sys::fmpz_mpoly_clear(&mut self.raw, &self.ring.context) }
    }
}
