//! Euclid's algorithm on polynomials in one variable whose coefficients are polynomials in others.
//!
//! This is the subresultant remainder sequence of Collins (1967) and Brown and Traub (1971): each pseudo-remainder is
//! divided by a factor that is known to divide it. One routine gives resultants, common divisors and Sturm sequences.

use super::{Int, Poly, Sign, Var};
use crate::Result;

/// The coefficients, the constant one first.
pub type Dense = Vec<Poly>;

/// The sign of a coefficient: at a point, or as a polynomial by its leading term.
pub type SignOf<'a> = &'a dyn Fn(&Poly) -> Result<Sign>;

pub struct Chain {
    /// After the first two, each is a negative multiple of the remainder of the two before it. The last is their
    /// greatest common divisor.
    pub members: Vec<Dense>,
    /// The principal subresultant coefficient of the last member but one, up to sign.
    scale: Poly,
}

/// Without the leading coefficients that vanish.
pub fn trimmed(mut dense: Dense, sign_of: SignOf) -> Result<Dense> {
    while dense.last().map(sign_of).transpose()? == Some(Sign::Zero) {
        dense.pop();
    }
    Ok(dense)
}

pub fn derivative(dense: &[Poly]) -> Dense {
    dense.iter().enumerate().skip(1).map(|(degree, coefficient)| coefficient.scaled(&degree.into())).collect()
}

/// The quotient and remainder of `c^k * a` by `b`, where `c` leads `b` and `k` is one more than the gap in degree.
pub fn pseudo_divide(a: &[Poly], b: &[Poly]) -> Result<(Dense, Dense)> {
    let (leading, lower) = b.split_last().ok_or("a division by the zero polynomial")?;
    let (mut tops, mut remainder) = (Dense::new(), a.to_vec());
    while remainder.len() >= b.len() {
        let top = remainder.pop().unwrap_or_default();
        for coefficient in &mut remainder {
            *coefficient = coefficient.times(leading)?;
        }
        for (coefficient, own) in remainder.iter_mut().rev().zip(lower.iter().rev()) {
            coefficient.add_multiple(&Int::NEG_ONE, &top.times(own)?);
        }
        tops.push(top);
    }
    Ok((tops, remainder))
}

/// A multiple of `a / b` by a power of the leading coefficient of `b`.
pub fn pseudo_quotient(a: &[Poly], b: &[Poly]) -> Result<Dense> {
    let (tops, _) = pseudo_divide(a, b)?;
    let (mut quotient, mut factor) = (Dense::new(), Poly::constant(1));
    for top in tops.into_iter().rev() {
        quotient.push(top.times(&factor)?);
        factor = factor.times(&b[b.len() - 1])?;
    }
    Ok(quotient)
}

impl Chain {
    /// Needs leading coefficients that do not vanish. The member of higher degree comes first.
    pub fn new(a: Dense, b: Dense, sign_of: SignOf) -> Result<Chain> {
        let mut members = if a.len() >= b.len() { vec![a, b] } else { vec![b, a] };
        let (mut last_leading, mut scale) = (Poly::constant(1), Poly::constant(1));
        while let [.., a, b] = &members[..]
            && let [_, .., leading] = &b[..]
        {
            let gap = (a.len() - b.len()) as u32;
            let mut divisor = last_leading.times(&scale.pow(gap)?)?;
            if sign_of(leading)?.pow(gap + 1) * sign_of(&divisor)? == Sign::Positive {
                divisor = divisor.scaled(&Int::NEG_ONE);
            }
            let remainder = trimmed(pseudo_divide(a, b)?.1, &as_polynomial)?;
            let whole_length = remainder.len();
            let remainder = remainder.into_iter().map(|coefficient| coefficient.over(&divisor));
            let remainder = trimmed(remainder.collect::<Result<_>>()?, sign_of)?;
            if remainder.is_empty() {
                break;
            }
            (last_leading, scale) = if remainder.len() == whole_length {
                (leading.clone(), next_scale(scale, leading, gap)?)
            } else {
                // A term that vanishes only at the point was dropped, so the divisions have to start afresh.
                (Poly::constant(1), Poly::constant(1))
            };
            members.push(remainder);
        }
        Ok(Chain { members, scale })
    }

    pub fn common_divisor(&self) -> &Dense {
        &self.members[self.members.len() - 1]
    }
}

fn as_polynomial(coefficient: &Poly) -> Result<Sign> {
    Ok(coefficient.leading_sign())
}

/// `leading^gap / scale^(gap - 1)`.
fn next_scale(scale: Poly, leading: &Poly, gap: u32) -> Result<Poly> {
    if gap == 0 { Ok(scale) } else { leading.pow(gap)?.over(&scale.pow(gap - 1)?) }
}

/// Up to sign. Needs `var` in `f`, and a `g` that is not zero.
pub fn resultant(f: &Poly, g: &Poly, var: Var) -> Result<Poly> {
    let chain = Chain::new(f.coefficients(var), g.coefficients(var), &as_polynomial)?;
    match &chain.members[..] {
        [.., before, last] if last.len() == 1 => next_scale(chain.scale, &last[0], before.len() as u32 - 1),
        _ => Ok(Poly::default()),
    }
}

/// Up to sign. Needs `var` in `f`.
pub fn discriminant(f: &Poly, var: Var) -> Result<Poly> {
    let leading = f.coefficients(var).pop().unwrap_or_default();
    resultant(f, &f.derivative(var), var)?.over(&leading)
}
