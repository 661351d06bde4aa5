//! No certificate may make the checker panic or hang, or prove the wrong answer.

#![no_main]

use cadsolve_check_fuzz::{partner, verdict};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let certificate = String::from_utf8_lossy(bytes);
    let problem = partner(&certificate, "smt2").unwrap_or("(set-info :status sat)(check-sat)".into());
    if let Some(answer) = verdict(&problem, &certificate) {
        assert!(problem.contains(&format!(":status {answer}")));
    }
});
