//! The man page and the completion scripts, both made from the definitions of the arguments.

use super::arguments::{Arguments, EXAMPLES};
use clap::CommandFactory;
use std::io::{self, Write};

/// One page, with the options of each subcommand in a section of its own.
pub fn write_page() -> io::Result<()> {
    let (command, out) = (Arguments::command().disable_help_subcommand(true), &mut io::stdout());
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    for subcommand in command.get_subcommands() {
        let (name, about) = (subcommand.get_name(), subcommand.get_about().unwrap_or_default());
        let mut options = Vec::new();
        clap_mangen::Man::new(subcommand.clone().disable_help_flag(true)).render_options_section(&mut options)?;
        let options = String::from_utf8_lossy(&options).replace(".SH OPTIONS\n", "");
        write!(out, ".SH \"CADSOLVE {}\"\n{about}.\n{options}", name.to_uppercase())?;
    }
    writeln!(
        out,
        ".SH EXAMPLES\n.nf\n{}\n.fi",
        EXAMPLES.replace('-', "\\-").replace('\'', "\\(aq").replace('^', "\\(ha")
    )
}

pub fn write_completions(shell: clap_complete::Shell) -> io::Result<()> {
    // Collected first, because the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), env!("CARGO_PKG_NAME"), &mut script);
    io::stdout().write_all(&script)
}
