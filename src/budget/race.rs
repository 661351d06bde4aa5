//! Time slicing: several attempts at one question take turns until one has the answer.
//!
//! Each entrant has a thread that is parked between its turns, so it resumes exactly where it stopped, even in the
//! middle of a resultant. Turns are measured in ticks, which makes a race with one thread repeatable.

use super::{Context, Limits, MILLISECOND, Stop, current_limits, govern, spent, stop, tick, worker};
use std::cell::Cell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Instant;

/// Long enough that a thread switch does not show.
const SHORTEST_TURN: u64 = MILLISECOND;
/// Short enough that a cancelled race ends at once.
const LONGEST_TURN: u64 = 20 * MILLISECOND;

/// By this factor the share of an entrant grows while it expects to end soon. If it was wrong, the others catch up.
const FAVOUR: u64 = 16;

pub struct Entrant<T> {
    name: String,
    share: u64,
    delay: u64,
    work: Box<dyn FnOnce() -> Option<T> + Send>,
}

impl<T> Entrant<T> {
    /// `share` weighs this entrant's time against the others'; `work` returns `None` to give up.
    pub fn new(name: impl Into<String>, share: u64, work: impl FnOnce() -> Option<T> + Send + 'static) -> Self {
        Entrant { name: name.into(), share, delay: 0, work: Box::new(work) }
    }

    /// It joins once the entrants without a delay have spent this many ticks between them, or leave a thread idle.
    pub fn after(self, delay: u64) -> Self {
        Entrant { delay, ..self }
    }
}

enum Progress {
    Paused,
    Ended,
}

struct Report {
    index: usize,
    spent: u64,
    progress: Progress,
    expected_end: Option<u64>,
}

/// An entrant's side of the race.
pub(super) struct Lane {
    index: usize,
    turn_end: Cell<u64>,
    /// The ticks that the entrant expects to have spent when it has an answer.
    pub(super) expected_end: Cell<Option<u64>>,
    turns: Receiver<u64>,
    reports: Sender<Report>,
}

impl Lane {
    /// Blocks until the entrant may have spent `spent` ticks; false once the race is over.
    pub(super) fn wait_for_turn(&self, spent: u64) -> bool {
        while spent >= self.turn_end.get() {
            let (index, expected_end) = (self.index, self.expected_end.get());
            let report = Report { index, spent: self.turn_end.get(), progress: Progress::Paused, expected_end };
            match self.reports.send(report).ok().and_then(|()| self.turns.recv().ok()) {
                Some(turn_end) => self.turn_end.set(turn_end),
                None => return false,
            }
        }
        true
    }
}

/// The scheduler's side of an entrant.
struct Seat<T> {
    name: String,
    share: u64,
    /// Ticks for each share that it counts as having had before the start.
    handicap: u64,
    unstarted: Option<Box<dyn FnOnce() -> Option<T> + Send>>,
    turns: Option<Sender<u64>>,
    spent: u64,
    expected_end: Option<u64>,
    seconds: f64,
    running_since: Option<Instant>,
    ended: bool,
}

type Outcome<T> = Result<Option<T>, Stop>;

impl<T: Send + 'static> Seat<T> {
    /// The seat with the lowest goes next. `elapsed` is what all have spent.
    fn standing(&self, elapsed: u64) -> u64 {
        // Nothing is known of the others, so the best guess is that they need as long again.
        let ends_soon = self.expected_end.is_some_and(|end| (self.spent..self.spent + elapsed).contains(&end));
        let share = if ends_soon { FAVOUR * self.share } else { self.share };
        self.handicap + (self.spent + SHORTEST_TURN) / share
    }

    fn take_turn(&mut self, index: usize, reports: &Sender<Report>, outcomes: &Sender<(usize, Outcome<T>)>) {
        let turn_end = self.spent + (self.spent / 4).clamp(SHORTEST_TURN, LONGEST_TURN);
        self.running_since = Some(Instant::now());
        let Some(work) = self.unstarted.take() else {
            self.turns.iter().for_each(|turns| _ = turns.send(turn_end));
            return;
        };
        let (sender, turns) = mpsc::channel();
        self.turns = Some(sender);
        let lane = Lane {
            index,
            turn_end: Cell::new(turn_end),
            expected_end: Cell::new(None),
            turns,
            reports: reports.clone(),
        };
        let context = Context { limits: Limits { threads: 1, ticks: None, ..current_limits() }, lane: Some(lane) };
        let (reports, outcomes) = (reports.clone(), outcomes.clone());
        let started = worker::detach(context.limits.depth, move || {
            _ = outcomes.send((index, govern(context, work)));
            _ = reports.send(Report { index, spent: spent(), progress: Progress::Ended, expected_end: None });
        });
        started.unwrap_or_else(|reason| stop(reason));
    }
}

/// What a race does when an entrant panics.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OnFault {
    /// The others may still answer; the fault is reported only if none does.
    GoOn,
    Stop,
}

/// The first result of any entrant, with its name; `None` if all give up.
pub fn race<T: Send + 'static>(entrants: Vec<Entrant<T>>) -> Option<(T, String)> {
    // A user is better served by another entrant's answer. A test is not: it would pass over a failed assertion.
    race_with(entrants, if cfg!(any(test, debug_assertions)) { OnFault::Stop } else { OnFault::GoOn })
}

pub(super) fn race_with<T: Send + 'static>(mut entrants: Vec<Entrant<T>>, on_fault: OnFault) -> Option<(T, String)> {
    if entrants.len() == 1 {
        let only = entrants.pop()?;
        return Some(((only.work)()?, only.name));
    }
    let early_shares: u64 = entrants.iter().filter(|entrant| entrant.delay == 0).map(|entrant| entrant.share).sum();
    let seat = |entrant: Entrant<T>| Seat {
        name: entrant.name,
        share: entrant.share,
        handicap: entrant.delay / early_shares.max(1),
        unstarted: Some(entrant.work),
        turns: None,
        spent: 0,
        expected_end: None,
        seconds: 0.0,
        running_since: None,
        ended: false,
    };
    let mut seats = Seats(entrants.into_iter().map(seat).collect());
    seats.run(on_fault)
}

struct Seats<T>(Vec<Seat<T>>);

impl<T: Send + 'static> Seats<T> {
    fn run(&mut self, on_fault: OnFault) -> Option<(T, String)> {
        let seats = &mut self.0;
        let (report_sender, reports) = mpsc::channel();
        let (outcome_sender, outcomes) = mpsc::channel();
        let (threads, mut running, mut fault) = (super::threads(), 0, None);
        loop {
            while running < threads {
                let elapsed = seats.iter().map(|seat| seat.spent).sum();
                let waiting = seats.iter_mut().enumerate().filter(|(_, s)| !s.ended && s.running_since.is_none());
                let Some((index, seat)) = waiting.min_by_key(|(_, s)| s.standing(elapsed)) else {
                    break;
                };
                seat.take_turn(index, &report_sender, &outcome_sender);
                running += 1;
            }
            if running == 0 {
                return fault.map(|reason| stop(reason));
            }
            let report = reports.recv().ok()?;
            let seat = &mut seats[report.index];
            running -= 1;
            seat.seconds += seat.running_since.take().map_or(0.0, |start| start.elapsed().as_secs_f64());
            seat.expected_end = report.expected_end;
            seat.ended = matches!(report.progress, Progress::Ended);
            let used = report.spent.saturating_sub(std::mem::replace(&mut seat.spent, report.spent));
            // With several threads, a fault may have arrived just behind the winner, so all outcomes are read.
            let mut winner = None;
            for (index, outcome) in outcomes.try_iter() {
                match outcome {
                    Ok(Some(result)) => winner = winner.or(Some((result, seats[index].name.clone()))),
                    Ok(None) | Err(Stop::Incomplete(_)) => {}
                    Err(Stop::Fault(message)) if on_fault == OnFault::GoOn => {
                        log::warn!("{} failed: {message}", seats[index].name);
                        fault = Some(Stop::Fault(message));
                    }
                    Err(reason @ (Stop::Fault(_) | Stop::FailedAudit(_))) => stop(reason),
                    Err(reason) if winner.is_none() => stop(reason),
                    Err(_) => {}
                }
            }
            if winner.is_some() {
                super::charge(used);
                return winner;
            }
            tick(used);
        }
    }
}

impl<T> Drop for Seats<T> {
    fn drop(&mut self) {
        for seat in self.0.iter().filter(|seat| seat.spent > 0) {
            log::debug!("{}: {} million ticks in {:.3} s", seat.name, seat.spent / MILLISECOND, seat.seconds);
        }
    }
}
