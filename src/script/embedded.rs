//! A session inside another program, which gives the limits and takes the replies.

use super::{Reply, Session};
use crate::budget::Limits;
use crate::formula::term::Term;
use crate::syntax::{Environment, Source};
use std::io::Cursor;

impl Session {
    /// The replies to the commands, or the first error.
    pub fn replies(&mut self, commands: &str, limits: Limits) -> Result<Vec<String>, String> {
        self.configuration.given_limits = Some(limits);
        let mut source = Source::new(Box::new(Cursor::new(commands.to_owned()))).map_err(|error| error.to_string())?;
        let mut replies = Vec::new();
        while let Some((text, _)) = source.next_command().map_err(|error| error.to_string())? {
            if self.has_exited {
                return Err("the script has exited".into());
            }
            match self.command(&text).map_err(|error| error.to_string())? {
                Reply::Success => replies.extend(self.options.prints_success.then(|| "success".into())),
                Reply::Unsupported => replies.push("unsupported".into()),
                Reply::Text(reply) => replies.push(reply),
            }
        }
        Ok(replies)
    }

    /// The symbols and the assertions; `None` if one was rejected.
    pub fn problem(&self) -> Option<(&Environment, Vec<Term>)> {
        (!self.stack.is_incomplete()).then(|| (&self.environment, self.stack.terms()))
    }
}
