//! Counting real roots by Sturm's theorem.

use super::Dense;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

pub struct Chain(Vec<Dense>);

impl Chain {
    /// Each member is a positive multiple of the negated remainder of the two before it. Dividing by the subresultant
    /// factors keeps the numbers short (Collins 1967). Needs a degree of one or more.
    pub fn of(poly: &Dense) -> Chain {
        let derivative = poly.iter().enumerate().skip(1).map(|(degree, c)| c * degree).collect();
        let mut chain: Vec<Dense> = vec![poly.clone(), derivative];
        let (mut leading, mut principal) = (BigInt::one(), BigInt::one());
        while let [.., dividend, divisor] = &chain[..] {
            let gap = (dividend.len() - divisor.len()) as u32;
            let factor = -(&leading * principal.pow(gap));
            let next: Dense = remainder(dividend, divisor).into_iter().map(|c| c / &factor).collect();
            if next.is_empty() {
                break;
            }
            leading = divisor[divisor.len() - 1].abs();
            principal = leading.pow(gap) / principal.pow(gap - 1);
            chain.push(next);
        }
        Chain(chain)
    }

    /// How many distinct real roots there are.
    pub fn count(&self) -> usize {
        self.variations(sign_far_below) - self.variations(|member| member[member.len() - 1].sign())
    }

    /// How many of them lie below a point that is no root.
    pub fn count_below(&self, point: &BigRational) -> usize {
        self.variations(sign_far_below) - self.variations(|member| sign_at(member, point))
    }

    fn variations(&self, sign: impl Fn(&Dense) -> Sign) -> usize {
        let signs: Vec<Sign> = self.0.iter().map(sign).filter(|&sign| sign != Sign::NoSign).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }
}

/// The remainder, times the divisor's absolute leading coefficient once for each step.
fn remainder(dividend: &Dense, divisor: &Dense) -> Dense {
    let (leading, lower) = divisor.split_last().unwrap();
    let (scale, mut rest) = (leading.abs(), dividend.clone());
    while rest.len() >= divisor.len() {
        let top = rest.pop().unwrap() * leading.signum();
        let shift = rest.len() - lower.len();
        rest.iter_mut().for_each(|c| *c *= &scale);
        rest[shift..].iter_mut().zip(lower).for_each(|(c, other)| *c -= &top * other);
    }
    while rest.pop_if(|last| last.is_zero()).is_some() {}
    rest
}

pub fn sign_far_below(poly: &Dense) -> Sign {
    let leading = poly[poly.len() - 1].sign();
    if poly.len() % 2 == 1 { leading } else { -leading }
}

pub fn sign_at(poly: &Dense, point: &BigRational) -> Sign {
    let (mut value, mut scale) = (BigInt::ZERO, BigInt::one());
    for coefficient in poly.iter().rev() {
        value = value * point.numer() + coefficient * &scale;
        scale *= point.denom();
    }
    value.sign()
}
