//! Words that mean something in mathematics or in other systems, and are only names here. Letter case never matters.

const TRIGONOMETRIC: &[&str] = &["sin", "cos", "tan", "cot", "sec", "csc", "cosec", "tg", "ctg"];

/// Nobody calls a variable so.
const ELEMENTARY: &[&str] = &["sqrt", "cbrt", "exp", "log", "ln", "sin", "cos", "tan"];

/// These also make good names for variables.
#[rustfmt::skip]
const OTHER_FUNCTIONS: &[&str] = &[
    "root", "rootof", "surd", "cuberoot", "nthroot", "pow", "power", "sqr", "lg", "atan2", "sinc", "erf", "erfc", "min",
    "max", "sign", "sgn", "signum", "floor", "ceil", "ceiling", "round", "trunc", "frac", "fabs", "realabs", "hypot",
    "norm", "det", "gcd", "lcm", "factorial", "binomial", "sum", "diff", "rational", "piecewise", "ite",
];

#[rustfmt::skip]
const OPERATORS: &[&str] = &[
    "mod", "modulo", "div", "rem", "xor", "nand", "nor", "equiv", "times", "cdot", "plus", "minus", "over", "squared",
    "cubed", "equals", "if", "then", "else", "when", "where", "with", "but", "for", "all", "there", "exist", "such",
    "that", "assuming", "union", "intersect",
];

/// Operators that are short enough to be variables too, as `ne` is in `ne t > 1`.
const RELATIONS: &[&str] = &["eq", "ne", "neq", "lt", "le", "leq", "gt", "ge", "geq", "in", "is"];

const CONSTANTS: &[&str] = &["pi", "oo", "inf", "infty", "infinity", "nan"];

pub fn is_function(name: &str) -> bool {
    let name = name.to_lowercase();
    // As in arcsinh, asin and tanh.
    let circular = ["arc", "ar", "a", ""].iter().filter_map(|prefix| name.strip_prefix(prefix));
    let is_trigonometric =
        circular.map(|rest| rest.strip_suffix('h').unwrap_or(rest)).any(|stem| TRIGONOMETRIC.contains(&stem));
    // As in log10, log_b and log₂.
    let is_base = |base: &str| base.starts_with('_') || base.chars().all(char::is_numeric);
    is_trigonometric
        || name.strip_prefix("log").is_some_and(is_base)
        || ELEMENTARY.contains(&&*name)
        || OTHER_FUNCTIONS.contains(&&*name)
}

/// What follows the name of an elementary function at the start of `name`, such as the `x` of `sinx`.
pub fn after_elementary_function(name: &str) -> Option<&str> {
    ELEMENTARY.iter().find_map(|function| {
        let (head, rest) = name.split_at_checked(function.len())?;
        head.eq_ignore_ascii_case(function).then_some(rest)
    })
}

pub fn is_operator(name: &str) -> bool {
    // A short word with capitals is more likely a symbol with an index, as `Ne` or `Is` are.
    let is_symbol = name.len() == 2 && name.starts_with(char::is_uppercase) && name.ends_with(char::is_lowercase);
    (OPERATORS.contains(&&*name.to_lowercase()) || is_relation(name)) && !(is_symbol && name != "If")
}

pub fn is_relation(name: &str) -> bool {
    RELATIONS.contains(&&*name.to_lowercase())
}

pub fn is_constant(name: &str) -> bool {
    name.contains('π') || CONSTANTS.contains(&&*name.to_lowercase())
}
