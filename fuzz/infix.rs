//! No text may make the infix reader panic or hang.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| cadsolve::fuzzing::infix(text));
