use super::race::{OnFault, race_with};
use super::*;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

fn forever<T>() -> T {
    loop {
        tick(100);
    }
}

fn finish_after(ticks: u64, value: u32) -> Option<u32> {
    (0..ticks / 1000).for_each(|_| tick(1000));
    Some(value)
}

#[test]
fn an_inner_allowance_ends_only_the_inner_work() {
    assert_eq!(within(MILLISECOND, || within(1000, forever::<()>)), Some(None));
    assert_eq!(within(1000, || within(MILLISECOND, forever::<()>)), None);
}

#[test]
fn the_entrant_that_needs_least_for_its_share_wins() {
    let entrants = vec![
        Entrant::new("endless", 1, forever),
        Entrant::new("quitter", 1, || None),
        Entrant::new("short", 1, || finish_after(30 * MILLISECOND, 1)),
        Entrant::new("favoured", 8, || finish_after(60 * MILLISECOND, 2)),
    ];
    assert_eq!(race(entrants), Some((2, "favoured".into())));
}

#[test]
fn a_late_entrant_waits_for_its_delay_or_an_idle_thread() {
    let winner = |first: Option<u64>| {
        let early = Entrant::new("early", 3, move || finish_after(first? * MILLISECOND, 1));
        race(vec![Entrant::new("late", 9, || Some(2)).after(30 * MILLISECOND), early]).map(|found| found.0)
    };
    assert_eq!([Some(20), Some(50), None].map(winner), [Some(1), Some(2), Some(2)]);
}

#[test]
fn limits_reach_into_a_race() {
    let run =
        |limits| supervised(limits, || race::<()>(vec![Entrant::new("a", 1, forever), Entrant::new("b", 1, forever)]));
    assert_eq!(run(Limits { deadline: Some(Instant::now()), ..Limits::default() }), Err(Stop::Timeout));
    assert_eq!(run(Limits { ticks: Some(5 * MILLISECOND), ..Limits::default() }), Err(Stop::WorkLimit));
    assert_eq!(run(Limits { memory: Some(1), ..Limits::default() }), Err(Stop::Memout));
}

#[test]
fn memory_is_released_before_it_counts() {
    static RELEASED: AtomicBool = AtomicBool::new(false);
    let limits = Limits {
        memory: Some(1),
        release_memory: Some(|| RELEASED.store(true, Ordering::Relaxed)),
        ..Limits::default()
    };
    assert_eq!(supervised::<()>(limits, forever), Err(Stop::Memout));
    assert!(RELEASED.load(Ordering::Relaxed));
}

#[test]
fn a_panic_becomes_a_fault() {
    assert_eq!(supervised::<()>(Limits::default(), || panic!("broken")), Err(Stop::Fault("broken".into())));
}

/// Runs a race in which one entrant fails in its first turn, and another has the answer some turns later.
fn race_past(
    failure: fn() -> Option<u32>,
    run: impl FnOnce(Vec<Entrant<u32>>) -> Option<(u32, String)> + Send + 'static,
) -> Result<Option<u32>, Stop> {
    let sound = Entrant::new("sound", 1, || finish_after(5 * MILLISECOND, 1));
    let entrants = vec![sound, Entrant::new("failing", 1, failure)];
    supervised(Limits::default(), move || run(entrants).map(|(result, _)| result))
}

#[test]
fn under_test_a_winner_does_not_hide_a_failed_assertion() {
    assert_eq!(race_past(|| panic!("broken"), race), Err(Stop::Fault("broken".into())));
    assert_eq!(race_past(|| stop(Stop::Incomplete("too large")), race), Ok(Some(1)));
}

#[test]
fn for_a_user_a_race_outlives_a_panic_but_not_a_failed_audit() {
    let as_released = |entrants| race_with(entrants, OnFault::GoOn);
    assert_eq!(race_past(|| panic!("broken"), as_released), Ok(Some(1)));
    assert_eq!(race_past(|| stop(Stop::FailedAudit("wrong")), as_released), Err(Stop::FailedAudit("wrong")));
}

#[test]
fn a_race_that_nobody_wins_reports_the_fault() {
    let entrants = vec![Entrant::<()>::new("failing", 1, || panic!("broken")), Entrant::new("quitter", 1, || None)];
    let outcome = supervised(Limits::default(), || race_with(entrants, OnFault::GoOn));
    assert_eq!(outcome, Err(Stop::Fault("broken".into())));
}

#[test]
fn parallel_results_keep_their_order() {
    let limits = Limits { threads: 3, ..Limits::default() };
    assert_eq!(supervised(limits, || in_parallel(&[1, 2, 3, 4, 5], |n| n * n)), Ok(vec![1, 4, 9, 16, 25]));
}

#[test]
fn an_entrant_that_nears_its_end_is_favoured_and_a_wrong_guess_is_paid_back() {
    const STEPS: u64 = 400;
    // It reports as if it had `STEPS` to do, and ends after `needed`.
    let elapsed = |reports: bool, needed: u64| {
        let worker = Entrant::new("worker", 1, move || {
            for step in 1..=needed {
                tick(MILLISECOND);
                if reports && step <= STEPS {
                    report_progress(0, step as f64 / STEPS as f64);
                }
            }
            Some(())
        });
        let idler = Entrant::new("idler", 9, || {
            loop {
                tick(MILLISECOND)
            }
        });
        supervised(Limits::default(), move || race(vec![worker, idler]).map(|_| spent())).unwrap().unwrap()
    };
    assert!(elapsed(true, STEPS) < elapsed(false, STEPS) / 4);
    assert!(elapsed(true, 2 * STEPS) > elapsed(false, 2 * STEPS) * 9 / 10);
}
