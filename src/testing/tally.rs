//! Property tests that count. A test that passes over whatever gives up would pass if everything gave up.

use crate::algebra::arbitrary::seeded;
use proptest::strategy::Strategy;
use proptest::test_runner::{TestCaseResult, TestRunner};
use std::cell::RefCell;
use std::collections::BTreeMap;

#[derive(Default)]
struct Count {
    hits: u32,
    trials: u32,
    least_percent: u32,
}

#[derive(Default)]
pub struct Tally(RefCell<BTreeMap<String, Count>>);

impl Tally {
    /// Counts a trial, and returns `is_hit`. The test fails in the end if hits are rarer than `least_percent`.
    ///
    /// Set a floor near two thirds of what is measured, which `--nocapture` shows. That leaves room for tuning.
    pub fn count(&self, event: impl Into<String>, least_percent: u32, is_hit: bool) -> bool {
        assert!(least_percent > 0, "a floor of zero cannot be missed");
        let mut counts = self.0.borrow_mut();
        let count = counts.entry(event.into()).or_default();
        *count = Count { hits: count.hits + u32::from(is_hit), trials: count.trials + 1, least_percent };
        is_hit
    }

    /// The same for an outcome that is `None` if the work gave up.
    pub fn finished<T>(&self, work: impl Into<String>, least_percent: u32, outcome: Option<T>) -> Option<T> {
        self.count(work, least_percent, outcome.is_some());
        outcome
    }

    fn assert_enough(self) {
        let counts = self.0.into_inner();
        assert!(!counts.is_empty(), "nothing was counted");
        let mut too_rare = Vec::new();
        for (event, Count { hits, trials, least_percent }) in counts {
            let line = format!("{event}: {hits} of {trials}, {}% against {least_percent}%", 100 * hits / trials);
            println!("{line}");
            if 100 * hits < least_percent * trials {
                too_rare.push(line);
            }
        }
        assert!(too_rare.is_empty(), "too few cases remain: {too_rare:#?}");
    }
}

/// The environment variable `CADSOLVE_CASES` multiplies the number of cases, for a long run.
pub fn cases(quick: u64) -> u64 {
    quick * std::env::var("CADSOLVE_CASES").map_or(1, |factor| factor.parse().expect("it is a number"))
}

/// Runs `test` on seeded random cases, then holds its tally to the floors.
pub fn check<S: Strategy>(quick: u64, strategy: S, test: impl Fn(S::Value, &Tally) -> TestCaseResult) {
    let tally = Tally::default();
    if let Err(failure) = TestRunner::new(seeded(cases(quick) as u32)).run(&strategy, |case| test(case, &tally)) {
        panic!("{failure}");
    }
    tally.assert_enough();
}
