//! Problems with transcendental functions.

use super::Settings;
use crate::budget::{self, Stop};
use crate::formula::Model;
use crate::formula::term::{Term, Terms};

pub const UNDECIDED: Stop = Stop::Incomplete("bounds on sin, cos, exp, log and pi do not decide it");

pub fn check(_: &Terms, _: &[Term], _: &Settings) -> Option<Model> {
    budget::stop(UNDECIDED)
}

pub fn holds(_: &Terms, _: Term, _: &Model) -> bool {
    budget::stop(UNDECIDED)
}
