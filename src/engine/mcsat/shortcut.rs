//! Explanations that need no cell: Fourier–Motzkin, and virtual substitution (Ábrahám, Nalbach and Kremer 2017).

use crate::algebra::{Point, Poly, Sign, Signs, Var, quadratic_discriminant, sign_at};

type Condition = (Poly, Signs);

/// Sign conditions that hold at `point`, and under which the minimal infeasible `core` leaves `var` no value.
pub fn conditions(core: &[Condition], var: Var, point: &Point, substitutes: bool) -> Option<Vec<Condition>> {
    let exactly = |poly: Poly| {
        let sign = sign_at(&poly, point);
        (poly, Signs::from(sign))
    };
    let is_linear = |condition: &Condition| condition.0.degree(var) == 1;
    let at_root =
        |poly: &Poly, linear: &Poly| poly.substitute(var, &-&linear.coefficient(var, 0), &linear.coefficient(var, 1));
    if let [(poly, signs)] = core {
        return single(poly, *signs, var, point, substitutes);
    }
    if !substitutes && !core.iter().all(is_linear) {
        return None;
    }
    // In a minimal core with several members no linear one is constant.
    let mut slopes: Vec<Condition> =
        core.iter().filter(|c| is_linear(c)).map(|c| exactly(c.0.coefficient(var, 1))).collect();
    if let [first, second] = core {
        if let Some((equation, other)) =
            [(first, second), (second, first)].into_iter().find(|(c, _)| is_linear(c) && c.1 == Signs::EQ)
        {
            let (slope, sides) = exactly(equation.0.coefficient(var, 1));
            let degree = other.0.degree(var);
            let needs_sign = degree % 2 == 1 && !other.1.is_equational();
            let violated = (!other.1).times(sides.single()?.pow(degree));
            return Some(vec![
                (slope, if needs_sign { sides } else { Signs::NE }),
                (at_root(&other.0, &equation.0), violated),
            ]);
        }
        if is_linear(first) && is_linear(second) {
            // Opposite bounds conflict where the root of the first violates the second, or meets it and is excluded.
            let violated = !second.1 | if first.1.is_strict() { Signs::EQ } else { Signs::NONE };
            slopes.push((at_root(&second.0, &first.0), violated.times(slopes[0].1.single()?)));
            return Some(slopes);
        }
    }
    // Otherwise fix the order of all roots, which signs can do for lines and at most one parabola.
    let (lines, curves): (Vec<&Condition>, Vec<&Condition>) = core.iter().partition(|condition| is_linear(condition));
    let mut conditions = slopes;
    match curves[..] {
        [] => {}
        [(parabola, _)] if parabola.degree(var) == 2 && sign_at(&parabola.coefficient(var, 2), point) != Sign::Zero => {
            let opening = exactly(parabola.coefficient(var, 2));
            conditions.push(exactly(discriminant(parabola, var)));
            for line in &lines {
                let height = exactly(at_root(parabola, &line.0));
                if height.1 != opening.1.times(Sign::Negative) {
                    conditions.push(exactly(at_root(&parabola.derivative(var), &line.0)));
                }
                conditions.push(height);
            }
            conditions.push(opening);
        }
        _ => return None,
    }
    for (index, line) in lines.iter().enumerate() {
        conditions.extend(lines[..index].iter().map(|other| exactly(at_root(&other.0, &line.0))));
    }
    Some(conditions)
}

fn discriminant(parabola: &Poly, var: Var) -> Poly {
    quadratic_discriminant([0, 1, 2].map(|degree| parabola.coefficient(var, degree)).each_ref())
}

/// A constraint that no value satisfies: it is constant, or a parabola that stays on the wrong side.
fn single(poly: &Poly, signs: Signs, var: Var, point: &Point, substitutes: bool) -> Option<Vec<Condition>> {
    let coefficients = poly.coefficients(var);
    let found: Vec<Sign> = coefficients.iter().map(|coefficient| sign_at(coefficient, point)).collect();
    if found[1..].iter().all(|&sign| sign == Sign::Zero) {
        return Some(
            coefficients
                .into_iter()
                .enumerate()
                .map(|(degree, c)| (c, if degree == 0 { !signs } else { Signs::EQ }))
                .collect(),
        );
    }
    if !substitutes || coefficients.len() != 3 {
        return None;
    }
    let gap = if signs.is_strict() { Signs::LE } else { Signs::LT };
    let opening = (signs != Signs::EQ).then(|| (coefficients[2].clone(), found[2].into()));
    Some([(discriminant(poly, var), gap)].into_iter().chain(opening).collect())
}
