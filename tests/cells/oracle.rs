//! Reads printed polynomials and numbers, and evaluates them in long fixed-point arithmetic. It shares no code with
//! the solver. It is not exact, but for small polynomials its errors lie far below `NEGLIGIBLE_BITS`, and the values
//! that are not zero far above.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// Binary places of every number.
const PLACES: u32 = 448;
/// A value below 2 to the minus this counts as zero.
const NEGLIGIBLE_BITS: u32 = 200;

/// A real number times 2 to the `PLACES`.
pub type Fixed = BigInt;
pub type Point = BTreeMap<String, Fixed>;

pub fn whole(value: impl Into<BigInt>) -> Fixed {
    value.into() << PLACES
}

fn times(a: &Fixed, b: &Fixed) -> Fixed {
    (a * b) >> PLACES
}

pub fn sign(value: &Fixed) -> char {
    match value {
        _ if value.bits() <= u64::from(PLACES - NEGLIGIBLE_BITS) => '0',
        _ if value.is_positive() => '+',
        _ => '-',
    }
}

/// `-3` or `1/2`.
pub fn fraction(text: &str) -> Fixed {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    whole(top.parse::<BigInt>().unwrap()) / bottom.parse::<BigInt>().unwrap()
}

/// The coefficients in `variable` of a polynomial such as `-x^2*y + 3*z - 1`, from the constant one up.
fn coefficients(poly: &str, variable: &str, point: &Point) -> Vec<Fixed> {
    let mut coefficients: Vec<Fixed> = Vec::new();
    for term in poly.replace(" - ", " + -").split(" + ") {
        let (mut value, mut degree) = (whole(if term.starts_with('-') { -1 } else { 1 }), 0);
        for factor in term.trim_start_matches('-').split('*') {
            let (base, exponent) = factor.split_once('^').map_or((factor, 1), |(base, n)| (base, n.parse().unwrap()));
            match base.parse::<BigInt>() {
                Ok(number) => value *= number,
                Err(_) if base == variable => degree += exponent,
                Err(_) => (0..exponent).for_each(|_| value = times(&value, &point[base])),
            }
        }
        coefficients.resize(coefficients.len().max(degree + 1), Fixed::zero());
        coefficients[degree] += value;
    }
    coefficients
}

pub fn sign_at(poly: &str, point: &Point) -> char {
    sign(&coefficients(poly, "", point)[0])
}

/// The distinct real roots in `variable`, ascending; none if the polynomial vanishes for all its values.
pub fn roots(poly: &str, variable: &str, point: &Point) -> Vec<Fixed> {
    real_roots(&coefficients(poly, variable, point))
}

fn evaluate(coefficients: &[Fixed], at: &Fixed) -> Fixed {
    coefficients.iter().rev().fold(Fixed::zero(), |sum, coefficient| times(&sum, at) + coefficient)
}

/// A multiple root is found as a simple root of a derivative, and so loses no precision.
fn real_roots(coefficients: &[Fixed]) -> Vec<Fixed> {
    let Some(degree @ 1..) = coefficients.iter().rposition(|value| sign(value) != '0') else { return Vec::new() };
    let coefficients = &coefficients[..=degree];
    let derivative: Vec<Fixed> = (1..=degree).map(|power| &coefficients[power] * power).collect();
    let largest = coefficients.iter().map(Signed::abs).max().unwrap();
    let cauchy_bound = whole(largest / coefficients[degree].abs() + 3);
    let marks = [vec![-&cauchy_bound], real_roots(&derivative), vec![cauchy_bound]].concat();
    let mut roots = Vec::new();
    for pair in marks.windows(2) {
        match [0, 1].map(|end| sign(&evaluate(coefficients, &pair[end]))) {
            ['0', _] => roots.push(pair[0].clone()),
            ['-', '+'] => roots.push(refine(coefficients, &derivative, pair[0].clone(), pair[1].clone())),
            ['+', '-'] => roots.push(refine(coefficients, &derivative, pair[1].clone(), pair[0].clone())),
            _ => {}
        }
    }
    roots
}

/// The root between a negative and a positive value: bisection until Newton's method is safe, then that.
fn refine(coefficients: &[Fixed], derivative: &[Fixed], mut negative: Fixed, mut positive: Fixed) -> Fixed {
    let bisected_places = 56;
    while (&positive - &negative).bits() > u64::from(PLACES - bisected_places) {
        let middle: Fixed = (&negative + &positive) / 2;
        if evaluate(coefficients, &middle).is_negative() { negative = middle } else { positive = middle }
    }
    // Each step doubles the places, so four would do for a root far from the others.
    (0..6).fold(negative, |root, _| &root - whole(evaluate(coefficients, &root)) / evaluate(derivative, &root))
}

/// An SMT-LIB value: `(- (/ 1.0 2.0))` or `(root-obj (+ (^ x 2) (- 2)) 1)`.
pub fn value(text: &str) -> Fixed {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    term(&mut spaced.split_whitespace()).unwrap().swap_remove(0)
}

/// The next term as a polynomial in `x`, or `None` at a closing parenthesis.
fn term<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<Vec<Fixed>> {
    let head = match words.next().unwrap() {
        ")" => return None,
        "(" => words.next().unwrap(),
        "x" => return Some(vec![whole(0), whole(1)]),
        number => return Some(vec![fraction(number.strip_suffix(".0").unwrap_or(number))]),
    };
    let arguments: Vec<Vec<Fixed>> = std::iter::from_fn(|| term(words)).collect();
    let count = |number: &[Fixed]| usize::try_from(&number[0] >> PLACES).unwrap();
    Some(match (head, &arguments[..]) {
        ("-", [only]) => only.iter().map(|value| -value).collect(),
        ("/", [top, bottom]) => vec![whole(top[0].clone()) / &bottom[0]],
        ("*", [number, power]) => power.iter().map(|value| times(value, &number[0])).collect(),
        ("^", [_, exponent]) => [vec![Fixed::zero(); count(exponent)], vec![whole(BigInt::one())]].concat(),
        ("+", _) => (0..arguments[0].len()).map(|power| arguments.iter().filter_map(|a| a.get(power)).sum()).collect(),
        ("root-obj", [poly, index]) => vec![real_roots(poly).swap_remove(count(index) - 1)],
        _ => panic!("unexpected {head}"),
    })
}

#[test]
fn it_finds_planted_roots_and_tells_close_values_apart() {
    let point = Point::from([("a".into(), value("(root-obj (+ (^ x 2) (- 2)) 2)"))]);
    // (y - a)^2 (y + 3), where a^2 = 2.
    let found = roots("y^3 - 2*a*y^2 + 3*y^2 - 6*a*y + 2*y + 6", "y", &point);
    assert_eq!(found.len(), 2);
    assert_eq!([sign(&(&found[0] - fraction("-3"))), sign(&(&found[1] - &point["a"]))], ['0', '0']);
    let near = ["1000000000000*a - 1414213562373", "1000000000000*a - 1414213562374", "a^2 - 2"];
    assert_eq!(near.map(|poly| sign_at(poly, &point)), ['+', '-', '0']);
}
