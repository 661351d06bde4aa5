//! No mutant of a refutation may pass for a problem that has a model.
//!
//! `NAME.twins` has paragraphs of three lines: a step that replaces the one of the same name in `NAME.proof`; the *twin*,
//! a problem that asserts the inputs of the refutation so changed; and a model of the twin. So the mutants get past the
//! `input` rule, and it is left to the other rules to stop them.

use crate::corpus;
use crate::support::{expect, verdict};
use fastrand::Rng;
use std::collections::BTreeMap;

const MUTANTS_PER_TWIN: usize = 60;

/// The tokens of one line: an opening parenthesis, the kind, the name, and so on.
type Step = Vec<String>;

fn tokens(line: &str) -> Step {
    line.replace('(', " ( ").replace(')', " ) ").split_whitespace().map(String::from).collect()
}

/// The letter and number of a name such as `p3` or `-s12`.
fn name(token: &str) -> Option<(char, usize)> {
    let token = token.trim_start_matches('-');
    Some((token.chars().next().filter(|letter| "vpsc".contains(*letter))?, token[1..].parse().ok()?))
}

/// The positions of the parentheses of each list inside the step.
fn lists(step: &Step) -> Vec<(usize, usize)> {
    let (mut open, mut lists) = (Vec::new(), Vec::new());
    for (position, token) in step.iter().enumerate() {
        match &token[..] {
            "(" => open.push(position),
            ")" => lists.push((open.pop().unwrap(), position)),
            _ => {}
        }
    }
    lists.pop();
    lists
}

/// Uses of its name go too, and later names of its kind move up.
fn drop_step(steps: &mut Vec<Step>, position: usize) {
    let dropped = steps.remove(position);
    let Some((letter, number)) = name(&dropped[2]).filter(|_| dropped[1] != "product") else { return };
    for step in steps {
        step.retain(|token| name(token) != Some((letter, number)));
        for token in step {
            if let Some((_, later)) = name(token).filter(|own| own.0 == letter && own.1 > number) {
                *token = token.replace(&later.to_string(), &(later - 1).to_string());
            }
        }
    }
}

/// Drops a literal, member or premise, or changes a sign, a name, or a coefficient, exponent or root's number.
fn change_token(step: &mut Step, rng: &mut Rng) -> Option<()> {
    let position = rng.choice((3..step.len().max(3)).filter(|&at| !"()".contains(&step[at])).collect::<Vec<_>>())?;
    let token = step[position].clone();
    step[position] = match (name(&token), token.parse::<i64>()) {
        (Some(_), _) if rng.bool() => return Some(_ = step.remove(position)),
        (Some(('s', _)), _) if rng.bool() => token.strip_prefix('-').map_or(format!("-{token}"), String::from),
        (Some((letter, number)), _) => format!("{letter}{}", rng.usize(1..=number + 1)),
        (_, Ok(number)) => rng.choice([number + 1, number - 1, -number, 2 * number])?.to_string(),
        _ if "<=>".contains(&token) => rng.choice(["<", "=", ">"])?.into(),
        _ => return None,
    };
    Some(())
}

/// Drops a level, summand or term, or empties a list, which makes a bound infinite.
fn change_list(step: &mut Step, rng: &mut Rng) -> Option<()> {
    let (open, close) = rng.choice(lists(step))?;
    step.drain(if rng.bool() { open..close + 1 } else { open + 1..close });
    Some(())
}

/// Half of the changes aim at the step that was refused, since only there can they help.
fn mutate(steps: &mut Vec<Step>, refused: usize, rng: &mut Rng) {
    let position = if rng.bool() { refused.min(steps.len() - 1) } else { rng.usize(..steps.len()) };
    match rng.u8(..6) {
        0 => drop_step(steps, position),
        1 | 2 => _ = change_list(&mut steps[position], rng),
        _ => _ = change_token(&mut steps[position], rng),
    }
}

/// The position and the kind of the step that is refused, and the cause.
fn refusal(twin: &str, steps: &[Step]) -> (usize, String, String) {
    let lines: Vec<String> = steps.iter().map(|step| step.join(" ")).collect();
    let certificate = format!("(cadsolve-certificate 1 unsat {})", lines.join("\n"));
    let found = verdict(twin, &certificate);
    let located = found.strip_prefix("certificate, line ").and_then(|rest| rest.split_once(": "));
    let Some((line, cause)) = located else { panic!("{found}\n{twin}\n{certificate}") };
    let (kind, cause) = cause.split_once(": ").unwrap_or(("end", cause));
    (line.parse::<usize>().unwrap() - 1, kind.into(), cause.into())
}

#[test]
fn no_mutant_refutes_a_satisfiable_twin() {
    let (mut rng, mut counts) = (Rng::with_seed(1), BTreeMap::<String, usize>::new());
    for case in corpus::names("twins") {
        let original: Vec<Step> =
            corpus::read(&case, "proof").lines().skip(2).map(tokens).filter(|step| step.len() > 2).collect();
        for paragraph in corpus::read(&case, "twins").split("\n\n") {
            let [change, twin, model] = paragraph.lines().collect::<Vec<_>>()[..] else { panic!("{paragraph}") };
            expect(twin, model, "valid sat");
            let (change, mut carried) = (tokens(change), original.clone());
            let changed = carried.iter().position(|step| step[..3] == change[..3]).unwrap();
            carried[changed] = change;
            let (refused, kind, _) = refusal(twin, &carried);
            assert_ne!(kind, "input", "{paragraph}");
            for _ in 0..MUTANTS_PER_TWIN {
                let mut mutant = carried.clone();
                while mutant == carried || rng.u8(..3) == 0 {
                    mutate(&mut mutant, refused, &mut rng);
                }
                // A mutant that is only misspelt says nothing about a rule.
                let (_, kind, cause) = refusal(twin, &mutant);
                let is_misspelt = ["expected", "earlier name", "arguments", "empty", "counting"]
                    .iter()
                    .any(|word| cause.contains(word));
                *counts.entry(if is_misspelt { "misspelt".into() } else { kind }).or_default() += 1;
            }
        }
    }
    println!("{counts:?}");
    for (rule, least) in [("cell", 500), ("identity", 500), ("interval", 150), ("propagation", 250)] {
        assert!(counts.get(rule).is_some_and(|&count| count >= least), "too few reach {rule}: {counts:?}");
    }
}
