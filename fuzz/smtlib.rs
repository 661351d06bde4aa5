//! No bytes may make the SMT-LIB reader panic or hang.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cadsolve::fuzzing::smtlib(bytes));
