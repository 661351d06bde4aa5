//! Replies to `get-info`.

use super::solve::Outcome;
use super::{Reply, Session};
use crate::budget::Stop;
use crate::syntax::print::string;

impl Session {
    pub(super) fn info(&self, keyword: &str) -> Reply {
        let value = match (keyword, &self.outcome) {
            (":name", _) => string(env!("CARGO_PKG_NAME")),
            (":version", _) => string(env!("CARGO_PKG_VERSION")),
            (":authors", _) => string("the cadsolve project"),
            (":error-behavior", _) => "continued-execution".into(),
            (":assertion-stack-levels", _) => self.stack.depth().to_string(),
            (":reason-unknown", Some(Outcome::Unknown(reason @ (Stop::Timeout | Stop::Memout | Stop::Cancelled)))) => {
                reason.to_string()
            }
            (":reason-unknown", Some(Outcome::Unknown(reason))) => string(&reason.to_string()),
            // Some clients ask after every check.
            (":reason-unknown", _) => string(""),
            (":all-statistics", _) => format!("(:terms {})", self.environment.terms().len()),
            _ => return Reply::Unsupported,
        };
        Reply::Text(format!("({keyword} {value})"))
    }
}
