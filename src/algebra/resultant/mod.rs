//! Resultants, discriminants and principal subresultant coefficients, all interruptible.

pub(super) mod chain;
pub(super) mod modular;

use super::{Int, Poly, Var};

/// The resultant in `var` of two polynomials that both contain it.
pub fn resultant(f: &Poly, g: &Poly, var: Var) -> Poly {
    let (m, n) = (f.degree(var), g.degree(var));
    if m == 1 {
        return g.substitute(var, &-&f.coefficient(var, 0), &f.coefficient(var, 1));
    }
    if m < n || n == 1 {
        let swapped = resultant(g, f, var);
        return if m % 2 == 1 && n % 2 == 1 { -&swapped } else { swapped };
    }
    let interpolated = modular::Plan::new(f, g, var).filter(modular::Plan::pays).and_then(|plan| plan.resultant());
    interpolated.unwrap_or_else(|| chain::principal_coefficients(f, g, var).swap_remove(0))
}

/// The discriminant in `var`, up to its sign from degree three on.
pub fn discriminant(poly: &Poly, var: Var) -> Poly {
    match &poly.coefficients(var)[..] {
        [_] | [_, _] => Poly::constant(1),
        [c, b, a] => quadratic_discriminant([c, b, a]),
        [.., leading] => {
            resultant(poly, &poly.derivative(var), var).divide(leading).expect("the leading coefficient divides it")
        }
        [] => unreachable!("there is always a constant term"),
    }
}

/// `b^2 - 4ac`, from the coefficients with the constant first. `a` may be zero.
pub fn quadratic_discriminant([c, b, a]: [&Poly; 3]) -> Poly {
    b * b - (a * c).scale(&Int::from(4))
}

/// The principal subresultant coefficients of index 0 up to below the smaller degree, up to their signs.
pub fn principal_subresultants(f: &Poly, g: &Poly, var: Var) -> Vec<Poly> {
    let (f, g) = if f.degree(var) >= g.degree(var) { (f, g) } else { (g, f) };
    match g.degree(var) {
        0 => Vec::new(),
        1 => vec![resultant(f, g, var)],
        _ => chain::principal_coefficients(f, g, var),
    }
}
