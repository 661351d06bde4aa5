//! Names that are probably not the variables that their writer had in mind.

use super::{Lexeme, Token, Warning, words};
use rustc_hash::{FxHashMap, FxHashSet};

/// In bytes. A longer name is a word, and trying its parts takes quadratic time.
const LONGEST_PRODUCT: usize = 16;

/// The lexemes must have been parsed, so that their brackets match.
pub fn check(lexemes: &[Lexeme], warnings: &mut Vec<Warning>) {
    let Scopes { free, bound, unused } = Scopes::of(lexemes);
    for binder in unused {
        warnings.push(Warning::new(binder.start, format!("the bound variable '{}' is never used", binder.text)));
    }
    let mut all = bound.clone();
    all.extend(free.iter().map(|lexeme| lexeme.text));
    let multiplied = explicitly_multiplied(lexemes);
    let mut by_look: FxHashMap<String, &str> = bound.iter().map(|&name| (look(name), name)).collect();
    for lexeme in free {
        let name = lexeme.text;
        let twin = *by_look.entry(look(name)).or_insert(name);
        let message = if bound.contains(name) {
            format!("'{name}' is free here but bound elsewhere; a quantifier ends with its item or its bracket")
        } else if twin != name {
            format!("'{name}' and '{twin}' look alike, but are two variables")
        } else if words::is_constant(name) {
            format!("'{name}' is a variable, not a constant")
        } else if is_glued_function(name, &all) {
            format!("'{name}' is a variable, not a function")
        } else if let Some(power) = flattened_power(name, &all) {
            format!("'{name}' is one variable; for the power, write {power}")
        } else if let Some(factors) = factors(name, &all, &multiplied) {
            format!("'{name}' is one variable; for the product, write {}", factors.join("*"))
        } else {
            continue;
        };
        warnings.push(Warning::new(lexeme.start, message));
    }
}

#[derive(Default)]
struct Scopes<'a> {
    /// The first free occurrence of each name.
    free: Vec<Lexeme<'a>>,
    bound: FxHashSet<&'a str>,
    unused: Vec<Lexeme<'a>>,
}

impl<'a> Scopes<'a> {
    /// A quantifier reaches to the bracket that closes around it, or to the end of its item.
    fn of(lexemes: &[Lexeme<'a>]) -> Scopes<'a> {
        let mut scopes = Scopes::default();
        // The binders in reach, with their depth of brackets; and for each name where they start, the innermost last.
        let mut reaching: Vec<(&str, usize)> = Vec::new();
        let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        let (mut used, mut free_names, mut depth) = (FxHashSet::default(), FxHashSet::default(), 0);
        for &lexeme in lexemes {
            match lexeme.token {
                Token::Open => depth += 1,
                Token::Close | Token::Comma => {
                    while let Some((name, _)) = reaching.pop_if(|binder| binder.1 == depth) {
                        by_name.entry(name).or_default().pop();
                    }
                    depth -= usize::from(lexeme.token == Token::Close);
                }
                Token::Binder(name) => {
                    reaching.push((name, depth));
                    by_name.entry(name).or_default().push(lexeme.start);
                    scopes.bound.insert(name);
                    scopes.unused.push(lexeme);
                }
                Token::Name(name) => match by_name.get(name).and_then(|binders| binders.last()) {
                    Some(&binder) => _ = used.insert(binder),
                    None => scopes.free.extend(free_names.insert(name).then_some(lexeme)),
                },
                _ => {}
            }
        }
        scopes.unused.retain(|binder| !used.contains(&binder.start));
        scopes
    }
}

/// The same for names that differ only in how an index is written, or in letters of other alphabets that look Latin.
fn look(name: &str) -> String {
    let others = "₀₁₂₃₄₅₆₇₈₉асеорхуАВСЕНКМОРТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    let plain = "0123456789aceopxyABCEHKMOPTXoABEZHIKMNOPTYX";
    let simplified = |c: char| others.chars().zip(plain.chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1);
    let name: String = name.chars().map(simplified).collect();
    match name.split_once('_') {
        Some((stem, index)) if index.starts_with(|c: char| c.is_ascii_digit()) => [stem, index].concat(),
        _ => name,
    }
}

/// `sinx`, `sqrt2`, and the `cos` of `cos -y`.
fn is_glued_function(name: &str, variables: &FxHashSet<&str>) -> bool {
    words::after_elementary_function(name).is_some_and(|argument| {
        argument.chars().all(|c| c.is_ascii_digit()) || matches!(argument, "x" | "y") || variables.contains(argument)
    })
}

/// Pasted text loses its superscripts. `x2` beside `x` is suspect, unless there is an `x0` or an `x1` too.
fn flattened_power(name: &str, variables: &FxHashSet<&str>) -> Option<String> {
    let base = name.strip_suffix(['2', '3']).filter(|base| variables.contains(base))?;
    let is_numbered = ["0", "1"].iter().any(|index| variables.contains(&*format!("{base}{index}")));
    (!is_numbered).then(|| format!("{base}^{}", &name[base.len()..]))
}

/// The names that a `*` joins to another name. Whoever writes `vx*t` would have written `v*x*t` for a product.
fn explicitly_multiplied<'a>(lexemes: &[Lexeme<'a>]) -> FxHashSet<&'a str> {
    let names = |window: &[Lexeme<'a>]| match [window[0].token, window[1].token, window[2].token] {
        [Token::Name(left), Token::Times("*"), Token::Name(right)] => Some([left, right]),
        _ => None,
    };
    lexemes.windows(3).filter_map(names).flatten().collect()
}

/// The name as a product of other variables, or of those and one new letter at either end, as `bx` beside `x`.
fn factors<'a>(name: &'a str, variables: &FxHashSet<&str>, multiplied: &FxHashSet<&str>) -> Option<Vec<&'a str>> {
    if name.len() > LONGEST_PRODUCT {
        return None;
    }
    let is_other = |part: &str| part != name && variables.contains(part);
    if let Some(parts) = spelled(name, is_other) {
        return Some(parts);
    }
    if multiplied.contains(name) {
        return None;
    }
    let (first, _) = name.char_indices().nth(1)?;
    let (last, _) = name.char_indices().next_back()?;
    let is_letter = |part: &&str| part.chars().all(char::is_alphabetic);
    let leading = || Some([vec![Some(&name[..first]).filter(is_letter)?], spelled(&name[first..], is_other)?].concat());
    let trailing = || Some([spelled(&name[..last], is_other)?, vec![Some(&name[last..]).filter(is_letter)?]].concat());
    leading().or_else(trailing)
}

/// Cuts all of `text` into parts that are variables.
fn spelled(text: &str, is_variable: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    // The prefixes that can be cut so, each by its length and its parts.
    let mut prefixes: Vec<(usize, Vec<&str>)> = vec![(0, Vec::new())];
    for end in (1..=text.len()).filter(|&end| text.is_char_boundary(end)) {
        if let Some((start, parts)) = prefixes.iter().find(|prefix| is_variable(&text[prefix.0..end])) {
            prefixes.push((end, [&parts[..], &[&text[*start..end]]].concat()));
        }
    }
    prefixes.pop().filter(|longest| longest.0 == text.len()).map(|longest| longest.1)
}
