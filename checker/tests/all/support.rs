//! A shorthand for certificates, and assertions about the checker's verdict.
//!
//! In the shorthand, each line is a step, before which the names that it needs are defined:
//!
//! - `x y z w` are the declared constants `v1` to `v4`, and `t u` are `v5` and `v6`, which a test may define.
//! - `{x^2y - 3}` is a polynomial.
//! - `'x - 1 >='` is the literal that compares a polynomial so with zero. `'y > root 2 of y^2 - x'` is a root statement.
//!   Either may start with `not`.
//! - `[A, B]` is the clause whose hypotheses are the literals `A` and `B`.

use cadsolve_check::{Answer, Check, check};

const VARIABLES: &str = "xyzwtu";
pub const DECLARATIONS: &str = "(declare-const x Real)(declare-const y Real)(declare-const z Real)(declare-const w Real)\
                                (declare-fun f (Real) Real)(declare-fun g (Real) Real)(declare-fun h (Bool Real) Bool)";
/// The cause for a refutation all of whose steps are right.
pub const UNFINISHED: &str = "it ends without the empty clause";

#[derive(Default)]
struct Writer {
    text: String,
    polys: usize,
    statements: usize,
}

fn variable(letter: &str) -> Option<String> {
    VARIABLES.find(letter).filter(|_| letter.len() == 1).map(|position| format!("v{}", position + 1))
}

fn term(text: &str) -> String {
    let mut pieces = text.split(|c| VARIABLES.contains(c));
    let coefficient = pieces.next().unwrap();
    let powers = text.matches(|c| VARIABLES.contains(c)).zip(pieces).map(|(letter, exponent)| {
        format!(" {} {}", variable(letter).unwrap(), exponent.strip_prefix('^').unwrap_or("1"))
    });
    let one = if matches!(coefficient, "" | "-") { "1" } else { "" };
    format!("({coefficient}{one}{})", powers.collect::<String>())
}

impl Writer {
    fn poly(&mut self, infix: &str) -> String {
        let sum = infix.replace(' ', "").replace('-', "+-");
        let terms: String = sum.split('+').filter(|text| !text.is_empty()).map(term).collect();
        self.polys += 1;
        self.text += &format!("(poly p{} {terms})\n", self.polys);
        format!("p{}", self.polys)
    }

    fn literal(&mut self, text: &str, holds: bool) -> String {
        let (kind, arguments) = match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["not", ref rest @ ..] => return self.literal(&rest.join(" "), !holds),
            [ref poly @ .., "<="] => return self.literal(&(poly.concat() + " >"), !holds),
            [ref poly @ .., ">="] => return self.literal(&(poly.concat() + " <"), !holds),
            [ref poly @ .., "!="] => return self.literal(&(poly.concat() + " ="), !holds),
            [letter, relation, "root", number, "of", ref poly @ ..] => {
                ("root", format!("{} {relation} {} {number}", variable(letter).unwrap(), self.poly(&poly.concat())))
            }
            [ref poly @ .., relation] => ("atom", format!("{} {relation}", self.poly(&poly.concat()))),
            [] => panic!("a literal is empty"),
        };
        self.statements += 1;
        self.text += &format!("({kind} s{} {arguments})\n", self.statements);
        format!("{}s{}", if holds { "" } else { "-" }, self.statements)
    }

    fn step(&mut self, mut rest: &str) {
        let mut step = String::new();
        while let Some(first) = rest.chars().next() {
            let enclosed = |closer| rest[1..].split_once(closer).unwrap();
            let (piece, after) = match first {
                '{' => (self.poly(enclosed('}').0), enclosed('}').1),
                '\'' => (self.literal(enclosed('\'').0, true), enclosed('\'').1),
                '[' => {
                    let literals = enclosed(']').0.split_terminator(',').map(|text| self.literal(text, false));
                    (format!("({})", literals.collect::<Vec<_>>().join(" ")), enclosed(']').1)
                }
                _ => {
                    let (word, after) = rest.split_at(rest.find([' ', '(', ')']).unwrap_or(rest.len()).max(1));
                    (variable(word).unwrap_or(word.into()), after)
                }
            };
            (step, rest) = (step + &piece, after);
        }
        self.text += &(step + "\n");
    }
}

pub fn certificate(answer: Answer, shorthand: &str) -> String {
    let mut writer = Writer::default();
    shorthand.lines().for_each(|line| writer.step(line));
    let constants = "(constant v1 x)(constant v2 y)(constant v3 z)(constant v4 w)";
    format!("(cadsolve-certificate 1 {answer} {constants}\n{})", writer.text)
}

/// `valid` and the answer, or the refusal.
pub fn verdict(problem: &str, certificate: &str) -> String {
    match check(problem, certificate, Check::Last) {
        Ok(answer) => format!("valid {answer}"),
        Err(refusal) => refusal.to_string(),
    }
}

#[track_caller]
pub fn expect(problem: &str, certificate: &str, expected: &str) {
    let found = verdict(problem, certificate);
    let is_expected = if expected.starts_with("valid") { found == expected } else { found.contains(expected) };
    assert!(is_expected, "expected: {expected}\n   found: {found}\n{problem:.2000}\n{certificate:.2000}");
}

/// Judges steps in the shorthand against the usual declarations, these commands, and a check.
#[track_caller]
pub fn judge(answer: Answer, commands: &str, shorthand: &str, expected: &str) {
    expect(&format!("{DECLARATIONS}{commands}(check-sat)"), &certificate(answer, shorthand), expected);
}

/// Steps that are all accepted, and hold in any problem.
pub struct Lemma<'a>(&'a str);

#[track_caller]
pub fn accepted(shorthand: &str) -> Lemma<'_> {
    judge(Answer::Unsat, "", shorthand, UNFINISHED);
    Lemma(shorthand)
}

#[track_caller]
pub fn refused(shorthand: &str, cause: &str) {
    judge(Answer::Unsat, "", shorthand, cause);
}

impl Lemma<'_> {
    /// With these replacements, each of text that occurs once, it is refused.
    #[track_caller]
    pub fn but_not(&self, changes: &[(&str, &str)], cause: &str) -> &Self {
        let mut shorthand = self.0.to_string();
        for (old, new) in changes {
            assert_eq!(shorthand.matches(old).count(), 1, "{old} in {shorthand}");
            shorthand = shorthand.replace(old, new);
        }
        refused(&shorthand, cause);
        self
    }
}
