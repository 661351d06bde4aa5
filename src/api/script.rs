//! SMT-LIB commands in the caller's process.

use super::solutions::find_solutions;
use super::translate::Translator;
use super::{Limits, Solutions, Unknown};
use crate::script::{Configuration, Session};
use crate::strategy::{Memory, Settings};
use crate::syntax::Meaning;
use std::fmt;

/// A conversation in SMT-LIB, with all the commands that the program has. Scripts share nothing.
pub struct Script(Session);

/// Why a command was not carried out. The text is for people; after `gave up: ` it names a limit that was met.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct ScriptError(String);

impl Script {
    /// One to which nothing has been said.
    pub fn new() -> Script {
        let settings = Settings { memory: Some(Memory::default()), ..Settings::default() };
        Script(Session::new(Configuration { settings, ..Configuration::default() }))
    }

    /// Carries out whole commands, and returns the replies of those that have one. The limits are on all together.
    ///
    /// It stops at the first error. The commands before that stay in force, and the script can go on.
    pub fn run(&mut self, commands: &str, limits: &Limits) -> Result<Vec<String>, ScriptError> {
        self.0.replies(commands, limits.starting_now()).map_err(ScriptError)
    }

    /// All values of the assertions' constants that satisfy them. Constants are described in the order of declaration.
    pub fn solutions(&self, limits: &Limits) -> Result<Solutions, Unknown> {
        let (environment, goals) =
            self.0.problem().ok_or_else(|| Unknown::Other("an assertion was rejected".into()))?;
        let mut constants = Vec::new();
        for symbol in environment.symbols() {
            if let Meaning::Constant(term) = symbol.meaning {
                constants.push((symbol.name.clone(), term));
            }
        }
        let terms = environment.terms().clone();
        if terms.have_data(&goals) {
            return Err(Unknown::Other("solutions are listed only over reals and Booleans".into()));
        }
        limits.run(terms.depth(), move || {
            let translator = Translator::with_constants(&terms, constants);
            let mut variables = translator.free_variables(&goals);
            variables.sort_unstable();
            find_solutions(translator, &goals, &variables)
        })
    }
}

impl Default for Script {
    fn default() -> Script {
        Script::new()
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Script").finish_non_exhaustive()
    }
}
