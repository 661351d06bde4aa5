//! Where replies go.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};

pub enum Channel {
    Stdout,
    Stderr,
    File(File),
}

impl Channel {
    pub fn open(name: &str) -> io::Result<Channel> {
        Ok(match name {
            "stdout" => Channel::Stdout,
            "stderr" => Channel::Stderr,
            path => Channel::File(OpenOptions::new().create(true).append(true).open(path)?),
        })
    }

    /// Writes one reply, and flushes it because the client waits for it.
    pub fn send(&mut self, reply: &str) -> io::Result<()> {
        let send = |out: &mut dyn Write| out.write_all(format!("{reply}\n").as_bytes()).and_then(|()| out.flush());
        match self {
            Channel::Stdout => send(&mut io::stdout()),
            Channel::Stderr => send(&mut io::stderr()),
            Channel::File(file) => send(file),
        }
    }
}
