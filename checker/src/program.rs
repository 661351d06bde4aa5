//! The command line of `cadsolve-check`.

use crate::{Answer, Check, check};
use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

const USAGE: &str = "\
Usage: cadsolve-check [--timeout SECONDS] [--check N] FILE CERTIFICATE

Prints `valid` and the answer that CERTIFICATE proves for the SMT-LIB script FILE, or `refused` and why.

  --timeout SECONDS  refuse if checking takes longer
  --check N          the certificate is for the script's Nth check, not its last

The exit code is 0 for `valid`, 1 for `refused`, and 2 for wrong usage.";

enum Request {
    Print(&'static str),
    Check { files: [PathBuf; 2], which: Check, timeout: Duration },
}

fn parse(mut arguments: impl Iterator<Item = OsString>) -> Option<Request> {
    let (mut files, mut which, mut timeout) = (Vec::new(), Check::Last, Duration::MAX);
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy();
        let (option, attached) = text.split_once('=').map_or((&*text, None), |(option, value)| (option, Some(value)));
        let mut value = || attached.map(String::from).or_else(|| arguments.next()?.into_string().ok());
        match option {
            "-h" | "--help" => return Some(Request::Print(USAGE)),
            "-V" | "--version" => return Some(Request::Print(concat!("cadsolve-check ", env!("CARGO_PKG_VERSION")))),
            "--timeout" => timeout = Duration::try_from_secs_f64(value()?.parse().ok()?).ok()?,
            "--check" => which = Check::Numbered(value()?.parse().ok()?),
            _ if option.starts_with('-') => return None,
            _ => files.push(PathBuf::from(&argument)),
        }
    }
    Some(Request::Check { files: files.try_into().ok()?, which, timeout })
}

/// Bytes that are not UTF-8 are read as Latin-1, as the solver reads them.
fn read(file: &Path) -> Result<String, String> {
    let bytes = std::fs::read(file).map_err(|error| format!("{file:?}: {error}"))?;
    if let [0x1F, 0x8B, ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = bytes[..] {
        return Err(format!("{file:?}: it is compressed or UTF-16; convert it to plain UTF-8 first"));
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    Ok(text)
}

/// The work is left behind when the time is up, and ends with the process.
fn check_files([problem, certificate]: [PathBuf; 2], which: Check, timeout: Duration) -> Result<Answer, String> {
    let work = move || check(&read(&problem)?, &read(&certificate)?, which).map_err(|refusal| refusal.to_string());
    if timeout == Duration::MAX {
        return work();
    }
    let (sender, outcome) = mpsc::channel();
    std::thread::spawn(move || sender.send(work()));
    outcome.recv_timeout(timeout).unwrap_or_else(|_| Err("timeout".into()))
}

/// The exit code. The first word is the program's name.
pub fn run(words: impl Iterator<Item = OsString>) -> u8 {
    let (reply, code) = match parse(words.skip(1)) {
        None => {
            _ = writeln!(std::io::stderr(), "{USAGE}");
            return 2;
        }
        Some(Request::Print(text)) => (text.to_string(), 0),
        Some(Request::Check { files, which, timeout }) => match check_files(files, which, timeout) {
            Ok(answer) => (format!("valid {answer}"), 0),
            Err(cause) => (format!("refused: {cause}"), 1),
        },
    };
    _ = writeln!(std::io::stdout(), "{reply}");
    code
}
