//! `cad --list`: every sign is true at its sample, and every description is exactly its cell.

#[path = "cells/judge.rs"]
mod judge;
#[path = "cells/oracle.rs"]
mod oracle;
mod support;

use judge::Extent;
use serde_json::{Value, json};
use support::{cad, run};

/// Larger decompositions take the judge too long.
const MOST_CELLS: u64 = 400;

const MODES: [(&str, Extent); 11] = [
    ("--projection collins", Extent::Space),
    ("--projection hong", Extent::Space),
    ("--projection mccallum", Extent::Space),
    ("--projection brown", Extent::Space),
    ("--projection lazard", Extent::Space),
    ("--constraint", Extent::Space),
    ("--variety", Extent::Variety),
    ("--variety --projection lazard", Extent::Variety),
    ("--constraint --cells 2", Extent::Part),
    ("--cells open", Extent::Part),
    ("--precondition reduce", Extent::Space),
];

#[track_caller]
fn judged(expression: &str, flags: &str, extent: Extent) -> Value {
    let report = cad(expression, &format!("--list {flags}"));
    assert_eq!(judge::check(&report, extent), Ok(()), "{flags} -e '{expression}'");
    report
}

/// Sparse, with small coefficients and often no constant term, so that coefficients vanish and roots coincide.
fn random_poly(random: &mut fastrand::Rng, variables: &[&str]) -> String {
    let mut terms = vec![variables[0].to_owned()];
    for _ in 0..random.usize(1..=2) {
        terms.push(random.choice(["1", "-1", "2", "-3"]).unwrap().into());
    }
    for term in &mut terms {
        (0..random.usize(..=2)).for_each(|_| *term += &format!("*{}", random.choice(variables).unwrap()));
    }
    terms.join(" + ")
}

#[test]
fn random_decompositions_are_what_they_say_in_every_mode() {
    let scale = std::env::var("CADSOLVE_CASES").map_or(1, |scale| scale.parse().unwrap());
    let (mut random, cases) = (fastrand::Rng::with_seed(5), 12 * scale);
    for (mode, extent) in MODES {
        let mut count = 0;
        for case in 0..cases {
            let variables = if case % 3 == 0 { &["z", "y"][..] } else { &["z", "y", "x"] };
            let [equation, other] = [(); 2].map(|()| random_poly(&mut random, variables));
            // The last item declares the variables that the order names.
            let expression = format!("{equation} = 0, {other} >= 0, 0*x*y*z = 0");
            let flags = format!("cad --json --list --threads 1 --order z,y,x {mode}");
            let result = run(&[flags.split(' ').collect(), vec!["-e", &expression]].concat(), "");
            if result.stderr.contains("no conjoined equation") {
                continue;
            }
            let report: Value = serde_json::from_str(&result.stdout).expect(&result.stderr);
            if (2..=MOST_CELLS).contains(&report["cells"].as_u64().unwrap()) {
                assert_eq!(judge::check(&report, extent), Ok(()), "{mode} -e '{expression}'");
                count += 1;
            }
        }
        assert!(4 * count >= cases, "{mode}: only {count} of {cases} were judged");
    }
}

#[test]
fn signs_off_the_constraint_are_those_at_the_sample() {
    let report = judged("x^2 + y^2 = 4, y > x, y + 1 > 0", "--constraint --order y,x", Extent::Space);
    let cell = report["list"].as_array().unwrap().iter().find(|cell| cell["index"] == json!([2, 1])).unwrap();
    let sign_of = |factor: &str| {
        let position = judge::factors(&report)[1].iter().position(|own| *own == factor).unwrap();
        &cell["signs"][1].as_str().unwrap()[position..=position]
    };
    assert_eq!(cell["sample"], json!(["(- 2.0)", "(- 1.0)"]));
    assert_eq!([sign_of("y + 1"), sign_of("-x + y")], ["0", "+"]);
}

#[test]
fn only_the_constraint_bounds_the_cells_of_its_level() {
    // Over y = 0, z = 0 is the first root of the second polynomial for some x, and its second root for others.
    for (mode, extent) in [("--variety", Extent::Variety), ("--constraint", Extent::Space)] {
        let report = judged("z^3 - z + y = 0, x*z^2 + z + y >= 0", &format!("{mode} --order z,x,y"), extent);
        assert!(!report["list"].to_string().contains("root(z^2*x"), "{report}");
    }
}

#[test]
fn a_section_that_stands_in_for_a_nullified_factor_is_described() {
    // The discriminant in w vanishes on the line x = y = 0, and to a higher order where z^2 = 2.
    for operator in ["mccallum", "lazard"] {
        let flags = format!("--order w,z,y,x --projection {operator}");
        let report = judged("w^2 - (y*(z^2 - 2) + x^2)", &flags, Extent::Space);
        assert!(report["list"].to_string().contains("x = 0, y = 0, z = root(z^2 - 2, 2)"), "{report}");
    }
}

#[test]
fn the_text_lists_the_same_cells_and_the_factors_of_their_signs() {
    // Lifting needs another operator here, and with it other factors.
    let (expression, flags) = ("w^2 - (x*z + y*u)", "--order w,z,y,x,u --projection mccallum");
    let report = judged(expression, flags, Extent::Space);
    let text = run(&[flags.split(' ').collect(), vec!["cad", "--list", "-e", expression]].concat(), "").stdout;
    let mut lines = text.lines().skip_while(|line| !line.starts_with("repair")).skip(1);
    for (variable, factors) in ["w", "z", "y", "x", "u"].iter().zip(judge::factors(&report).iter().rev()) {
        assert_eq!(lines.next().unwrap(), format!("  {variable}: {}", factors.join(", ")));
    }
    for cell in report["list"].as_array().unwrap() {
        let signs: Vec<&str> = cell["signs"].as_array().unwrap().iter().map(|own| own.as_str().unwrap()).collect();
        let ending = format!(")  {}  {}", signs.join(" "), cell["description"].as_str().unwrap());
        assert!(lines.next().unwrap().ends_with(&ending), "{ending}");
    }
    assert_eq!(lines.next(), None);
}

#[test]
fn two_variables_of_one_name_are_told_apart() {
    let report = judged("x > 1 and exists x. x^2 < 2", "", Extent::Space);
    assert_eq!((&report["order"], &report["projection"]), (&json!(["x'", "x"]), &json!([["x'^2 - 2"], ["x - 1"]])));
}

#[test]
fn the_judge_notices_a_wrong_sign_a_wrong_bound_and_a_missing_cell() {
    let right = judged("x^2 + y^2 - 1", "--order y,x", Extent::Space);
    let fault_after = |change: &dyn Fn(&mut Value)| {
        let mut report = right.clone();
        change(&mut report);
        judge::check(&report, Extent::Space).unwrap_err()
    };
    assert!(fault_after(&|report| report["list"][6]["signs"][1] = json!("+")).starts_with("the signs for y are -"));
    // This is true at the sample, where x = 0.
    let flat = json!("-1 < x < 1, y = -1");
    assert!(fault_after(&|report| report["list"][5]["description"] = flat.clone()).starts_with("the signs for y"));
    let remove = |report: &mut Value| {
        report["list"].as_array_mut().unwrap().remove(5);
        report["cells"] = json!(12);
    };
    assert!(fault_after(&remove).starts_with("a gap"));
}
