//! The `cadsolve-check` program.

#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    cadsolve_check::run_program(std::env::args_os()).into()
}
