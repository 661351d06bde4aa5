//! No script may make the checker panic or hang, or have both a refutation and a model.

#![no_main]

use cadsolve_check::Answer;
use cadsolve_check_fuzz::{partner, verdict};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let problem = String::from_utf8_lossy(bytes);
    let at_zero = verdict(&problem, "(cadsolve-certificate 1 sat)");
    let by_partner = partner(&problem, "proof").and_then(|certificate| verdict(&problem, &certificate));
    assert_ne!((at_zero, by_partner), (Some(Answer::Sat), Some(Answer::Unsat)));
});
