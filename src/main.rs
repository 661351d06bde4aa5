//! The `cadsolve` binary, and its allocator.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Rust allocates through mimalloc, and FLINT and GMP through the C library.
fn release_memory() {
    // Both calls touch only memory that is free, and may be made from any thread.
    unsafe {
        libmimalloc_sys::mi_collect(true);
        #[cfg(target_env = "gnu")]
        libc::malloc_trim(0);
    }
}

fn main() -> std::process::ExitCode {
    cadsolve::run_command_line(release_memory)
}
