//! Points with real algebraic coordinates: the sign of a polynomial at one, and the roots of a polynomial over one.
//!
//! An irrational coordinate is a root of a polynomial over the earlier coordinates, inside a rational interval.
//! Intervals show that a value is not zero, a greatest common divisor shows that it is, and Sturm's theorem counts roots.

use super::chain::{self, Chain, Dense};
use super::enclosure::Enclosure;
use super::{Int, Poly, Rational, Sign, Var, denominator};
use crate::Result;
use dashu_int::ops::BitTest;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Each root that rests on another adds a level of recursion, and the stack is finite.
const TALLEST_TOWER: usize = 200;
/// Bits after the point that settle most signs.
const FIRST_PRECISION: usize = 12;
/// When a value, or the gap between two roots, is suspected to be zero. An earlier exact test would often be wasted on
/// one that is only small.
const DOUBLINGS_BEFORE_TEST: usize = 2;
const BISECTIONS_BEFORE_TEST: usize = 16;

#[derive(Clone, Debug)]
pub enum Number {
    Rational(Rational),
    Root(Rc<Root>),
}

#[derive(Debug)]
pub struct Root {
    /// Squarefree over the point.
    definition: Dense,
    /// The sign of the definition between the lower end and the root.
    below: Sign,
    /// The open interval holds one root of the definition, and neither end is a root; or both ends are the root.
    ends: RefCell<(Rational, Rational)>,
    /// Greater than the height of every root that the definition uses.
    height: usize,
}

impl Number {
    fn ends(&self) -> (Rational, Rational) {
        match self {
            Number::Rational(value) => (value.clone(), value.clone()),
            Number::Root(root) => root.ends.borrow().clone(),
        }
    }

    fn as_rational(&self) -> Option<Rational> {
        let (low, high) = self.ends();
        (low == high).then_some(low)
    }
}

impl Root {
    fn degree(&self) -> usize {
        self.definition.len() - 1
    }
}

/// Coordinates are only ever added, so the definitions over them keep their meaning.
#[derive(Clone, Default)]
pub struct Point(BTreeMap<Var, Number>);

impl Point {
    pub fn extend(&mut self, var: Var, value: Number) -> Result<()> {
        ensure!(self.0.insert(var, value).is_none(), "a variable gets two values");
        Ok(())
    }

    pub fn with(mut self, var: Var, value: Number) -> Result<Point> {
        self.extend(var, value).map(|()| self)
    }

    pub fn has(&self, var: Var) -> bool {
        self.0.contains_key(&var)
    }

    fn coordinate(&self, var: Var) -> Result<&Number> {
        Ok(self.0.get(&var).ok_or("a variable is used before it has a value")?)
    }

    /// A positive multiple of the polynomial with the rational coordinates put in.
    fn substitute(&self, poly: &Poly) -> Result<Poly> {
        let mut poly = poly.clone();
        for var in poly.variables() {
            if let Some(value) = self.0.get(&var).and_then(Number::as_rational) {
                poly = poly.at(var, &value)?;
            }
        }
        Ok(poly)
    }

    /// A multiple of the polynomial, by a factor that is not zero at the point, in which the degree of each irrational
    /// coordinate is below that of its definition. No coordinate rests on a higher one, so none has to be done twice.
    fn reduce(&self, poly: &Poly) -> Result<Poly> {
        let mut poly = self.substitute(poly)?.normal();
        loop {
            let excessive = self.irrationals(&poly).filter(|(var, root)| poly.degree(*var) as usize >= root.degree());
            let Some((var, root)) = excessive.max_by_key(|(_, root)| root.height) else { return Ok(poly) };
            let (_, remainder) = chain::pseudo_divide(&poly.coefficients(var), &root.definition)?;
            poly = self.substitute(&Poly::from_coefficients(&remainder, var)?)?.normal();
        }
    }

    /// The coordinates that are roots, among the variables of the polynomial.
    fn irrationals(&self, poly: &Poly) -> impl Iterator<Item = (Var, &Root)> + use<'_> {
        poly.variables().into_iter().filter_map(|var| match self.0.get(&var)? {
            Number::Root(root) => Some((var, &**root)),
            Number::Rational(_) => None,
        })
    }

    pub fn sign(&self, poly: &Poly) -> Result<Sign> {
        self.sign_from(poly, FIRST_PRECISION)
    }

    /// Doubles the precision until intervals show the sign, and on the way tests once whether it is zero.
    fn sign_from(&self, poly: &Poly, first_precision: usize) -> Result<Sign> {
        let (mut poly, mut precision) = (poly.clone(), first_precision);
        loop {
            poly = self.substitute(&poly)?;
            if let Some(value) = poly.as_constant() {
                return Ok(Sign::of(&value));
            }
            // Finer than the coordinates, so that rounding is the smaller error.
            let (mut ranges, rounding) = (BTreeMap::new(), 2 * precision);
            for var in poly.variables() {
                let (low, high) = self.refined(self.coordinate(var)?, precision)?;
                ranges.insert(var, Enclosure::new(&low, &high, rounding));
            }
            if let Some(sign) = Enclosure::sign(&poly, &ranges, rounding)? {
                return Ok(sign);
            }
            if precision == first_precision << DOUBLINGS_BEFORE_TEST && self.vanishes(&poly)? {
                return Ok(Sign::Zero);
            }
            precision *= 2;
        }
    }

    fn vanishes(&self, poly: &Poly) -> Result<bool> {
        let poly = self.reduce(poly)?;
        // No other coordinate of the polynomial rests on the highest one.
        match self.irrationals(&poly).max_by_key(|(_, root)| root.height) {
            Some((var, root)) => self.shares_root(root, poly.coefficients(var), root.ends.clone().into_inner()),
            None => Ok(poly.is_zero()),
        }
    }

    /// The sign at a rational value of the variable, by Horner's rule without fractions.
    fn sign_at(&self, dense: &[Poly], value: &Rational) -> Result<Sign> {
        let (mut sum, mut scale, denominator) = (Poly::default(), Int::ONE, denominator(value));
        for coefficient in dense.iter().rev() {
            sum = sum.times(&Poly::constant(value.numerator().clone()))?;
            sum.add_multiple(&scale, coefficient);
            scale *= &denominator;
        }
        // A long fraction comes from bisection, and is as close to a root as it is long.
        self.sign_from(&sum, FIRST_PRECISION + denominator.bit_len())
    }

    fn bisect(&self, number: &Number) -> Result<()> {
        let Number::Root(root) = number else { return Ok(()) };
        let (low, high) = number.ends();
        let middle = (&low + &high) / Rational::from(2);
        root.ends.replace(match self.sign_at(&root.definition, &middle)? {
            Sign::Zero => (middle.clone(), middle),
            sign if sign == root.below => (middle, high),
            _ => (low, middle),
        });
        Ok(())
    }

    /// Ends that are at most `2^-precision` apart.
    fn refined(&self, number: &Number, precision: usize) -> Result<(Rational, Rational)> {
        let (low, high) = number.ends();
        let width = high - low;
        let excess = (width.numerator().bit_len() + precision + 1).saturating_sub(width.denominator().bit_len());
        (0..if width.is_zero() { 0 } else { excess }).try_for_each(|_| self.bisect(number))?;
        Ok(number.ends())
    }

    /// Whether `other` vanishes at the root and the root lies between the ends, which must lie in its interval and be
    /// no common roots. The common divisor has at most one root there, a simple one, so a change of sign tells.
    fn shares_root(&self, root: &Root, other: Dense, (low, high): (Rational, Rational)) -> Result<bool> {
        let sign_of = |coefficient: &Poly| self.sign(coefficient);
        let other = chain::trimmed(other, &sign_of)?;
        if other.is_empty() {
            return Ok(true);
        }
        let chain = Chain::new(root.definition.clone(), other, &sign_of)?;
        Ok(self.sign_at(chain.common_divisor(), &low)? != self.sign_at(chain.common_divisor(), &high)?)
    }

    /// The sign of `a - b`, for two numbers over this point.
    pub fn compare(&self, a: &Number, b: &Number) -> Result<Sign> {
        for bisections in 0.. {
            let ((a_low, a_high), (b_low, b_high)) = (a.ends(), b.ends());
            let is_equal = match (a, b) {
                _ if a_low == a_high && b_low == b_high => return Ok(a_low.cmp(&b_low).into()),
                _ if a_high <= b_low => return Ok(Sign::Negative),
                _ if b_high <= a_low => return Ok(Sign::Positive),
                (Number::Root(root), _) if b_low == b_high => self.sign_at(&root.definition, &b_low)? == Sign::Zero,
                (_, Number::Root(root)) if a_low == a_high => self.sign_at(&root.definition, &a_low)? == Sign::Zero,
                (Number::Root(a), Number::Root(b)) if Rc::ptr_eq(a, b) => true,
                (Number::Root(a), Number::Root(b)) if bisections == BISECTIONS_BEFORE_TEST => {
                    self.shares_root(a, b.definition.clone(), (a_low.max(b_low), a_high.min(b_high)))?
                }
                _ => false,
            };
            if is_equal {
                break;
            }
            self.bisect(a)?;
            self.bisect(b)?;
        }
        Ok(Sign::Zero)
    }

    /// A short rational strictly between two numbers, where `None` is infinite.
    pub fn between(&self, low: Option<&Number>, high: Option<&Number>) -> Result<Number> {
        let value = match (low, high) {
            (None, None) => Rational::ZERO,
            (Some(low), None) => Rational::from(low.ends().1.floor() + 1).max(Rational::ZERO),
            (None, Some(high)) => Rational::from(high.ends().0.ceil() - 1).min(Rational::ZERO),
            (Some(low), Some(high)) => {
                ensure!(self.compare(low, high)? == Sign::Negative, "a lower bound is not below its upper bound");
                while low.ends().1 >= high.ends().0 {
                    self.bisect(low)?;
                    self.bisect(high)?;
                }
                short_between(&low.ends().1, &high.ends().0)
            }
        };
        Ok(Number::Rational(value))
    }

    /// The distinct real roots in `var`, ascending; `None` if the polynomial vanishes for every value of `var`.
    pub fn roots(&self, poly: &Poly, var: Var) -> Result<Option<Vec<Number>>> {
        ensure!(!self.has(var), "a variable is solved for after it got a value");
        poly.variables()
            .into_iter()
            .filter(|&other| other != var)
            .try_for_each(|other| self.coordinate(other).map(drop))?;
        let poly = self.reduce(poly)?;
        let sign_of = |coefficient: &Poly| self.sign(coefficient);
        let dense = chain::trimmed(poly.coefficients(var), &sign_of)?;
        match &dense[..] {
            [] => return Ok(None),
            [_] => return Ok(Some(Vec::new())),
            [constant, slope] => {
                if let Some((constant, slope)) = constant.as_constant().zip(slope.as_constant()) {
                    return Ok(Some(vec![Number::Rational(Rational::from_parts_signed(-constant, slope))]));
                }
            }
            _ => {}
        }
        let height = 1 + self.irrationals(&poly).map(|(_, root)| root.height).max().unwrap_or(0);
        ensure!(height <= TALLEST_TOWER, "more than {TALLEST_TOWER} irrational numbers rest on each other");
        let sturm = Chain::new(dense.clone(), chain::derivative(&dense), &sign_of)?;
        let definition = match sturm.common_divisor() {
            repeated if repeated.len() > 1 => chain::pseudo_quotient(&dense, repeated)?,
            _ => dense,
        };
        let mut roots = Vec::new();
        for (low, high) in self.isolate(&sturm.members)? {
            let (below, ends) = (self.sign_at(&definition, &low)?, RefCell::new((low, high)));
            roots.push(Number::Root(Rc::new(Root { definition: definition.clone(), below, ends, height })));
        }
        Ok(Some(roots))
    }

    /// The changes of sign along a Sturm sequence at `value`; `None` at a root of its first member.
    fn changes_at(&self, sturm: &[Dense], value: &Rational) -> Result<Option<usize>> {
        let signs: Vec<Sign> = sturm.iter().map(|member| self.sign_at(member, value)).collect::<Result<_>>()?;
        Ok((signs[0] != Sign::Zero).then(|| changes(signs)))
    }

    /// Ascending intervals with one root each. By Sturm's theorem, the number of distinct roots between two points
    /// that are not roots is the number of changes of sign lost between them.
    fn isolate(&self, sturm: &[Dense]) -> Result<Vec<(Rational, Rational)>> {
        let far_above: Vec<Sign> = sturm.iter().map(|m| self.sign(&m[m.len() - 1])).collect::<Result<_>>()?;
        let far_below = sturm.iter().zip(&far_above).map(|(m, &sign)| if m.len() % 2 == 0 { -sign } else { sign });
        let (most, fewest) = (changes(far_below.collect()), changes(far_above));
        if most == fewest {
            return Ok(Vec::new());
        }
        let mut bound = Rational::from(2);
        while self.changes_at(sturm, &-&bound)? != Some(most) || self.changes_at(sturm, &bound)? != Some(fewest) {
            bound = &bound * &bound;
        }
        let (mut pending, mut found) = (vec![((-&bound, most), (bound, fewest))], Vec::new());
        while let Some((low, high)) = pending.pop() {
            if low.1 == high.1 + 1 {
                found.push((low.0, high.0));
            } else if low.1 > high.1 {
                let mut cut = low.0.clone();
                let middle = loop {
                    cut = (&cut + &high.0) / Rational::from(2);
                    if let Some(changes) = self.changes_at(sturm, &cut)? {
                        break (cut, changes);
                    }
                };
                pending.extend([(middle.clone(), high), (low, middle)]);
            }
        }
        Ok(found)
    }
}

fn changes(mut signs: Vec<Sign>) -> usize {
    signs.retain(|&sign| sign != Sign::Zero);
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Zero, or a fraction whose denominator is the least possible power of two. Needs `low < high`.
fn short_between(low: &Rational, high: &Rational) -> Rational {
    if *low < Rational::ZERO && Rational::ZERO < *high {
        return Rational::ZERO;
    }
    let mut scale = Rational::ONE;
    loop {
        let next = Rational::from((low * &scale).floor() + 1) / &scale;
        if next < *high {
            return next;
        }
        scale *= Rational::from(2);
    }
}
