//! The file that `--proof` names.

use super::Failure;
use crate::script::Session;
use std::fs;
use std::path::Path;

pub struct File<'a>(&'a Path);

impl File<'_> {
    /// Removes an earlier certificate at once, so that none is left if this run is killed or fails.
    pub fn new<'a>(path: &'a Path, problem: Option<&Path>) -> Result<File<'a>, Failure> {
        // A file that is forgotten, or the two in the wrong order, must not cost the user a problem.
        if let Ok(existing) = fs::canonicalize(path)
            && (path.extension().is_some_and(|extension| extension == "smt2")
                || problem.and_then(|problem| fs::canonicalize(problem).ok()) == Some(existing))
        {
            return Err(Failure::Usage(format!(
                "--proof takes the certificate's file, not the problem {}",
                path.display()
            )));
        }
        let file = File(path);
        file.remove();
        Ok(file)
    }

    pub fn write(self, session: &Session) -> Result<(), Failure> {
        let certificate = session.last_certificate().map_err(|cause| Failure::NoCertificate(cause.to_string()))?;
        fs::write(self.0, certificate + "\n").map_err(|error| {
            self.remove();
            Failure::NoCertificate(format!("cannot write {}: {error}", self.0.display()))
        })
    }

    /// A device or a link, such as /dev/stdout, stays.
    fn remove(&self) {
        if fs::symlink_metadata(self.0).is_ok_and(|entry| entry.is_file()) {
            _ = fs::remove_file(self.0);
        }
    }
}
