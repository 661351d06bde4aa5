//! What a terminal shows during long work. Anything else on standard error gets nothing.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

/// Shorter runs show nothing.
const PATIENCE: Duration = Duration::from_millis(300);

/// The time spent, and a bar once the work knows its size. It is cleared when it is dropped.
pub struct Display {
    bar: ProgressBar,
    /// Dropping the sender ends the thread.
    clock: Option<(Sender<()>, JoinHandle<()>)>,
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

impl Display {
    pub fn start() -> Display {
        let bar =
            ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden()).with_style(style("{spinner} {elapsed}"));
        let start_clock = || {
            let ((sender, ending), bar) = (mpsc::channel(), bar.clone());
            let thread = std::thread::Builder::new().spawn(move || {
                while ending.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                    if bar.is_hidden() {
                        bar.set_draw_target(ProgressDrawTarget::stderr());
                    }
                    bar.tick();
                }
            });
            Some((sender, thread.ok()?))
        };
        let clock = std::io::stderr().is_terminal().then(start_clock).flatten();
        Display { bar, clock }
    }

    /// Takes how many of how many parts are done.
    pub fn reporter(&self) -> impl Fn(usize, usize) + Send + Sync + use<> {
        let bar = self.bar.clone();
        move |done, total| {
            if bar.length().is_none() {
                bar.set_style(style("{wide_bar} {pos}/{len} {elapsed}"));
            }
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        }
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.clock.take() {
            drop(sender);
            _ = thread.join();
            self.bar.finish_and_clear();
        }
    }
}
