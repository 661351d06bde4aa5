//! Telling typed text from an SMT-LIB script, for input that may be either.

const COMMANDS: &[&str] = &["assert", "push", "pop", "echo", "exit", "reset", "minimize", "maximize", "apply", "eval"];
const COMMAND_FAMILIES: &[&str] = &["set-", "get-", "declare-", "define-", "check-", "assert-", "reset-"];

/// Whether the text has what only a script has: a leading comment, a command, or an operator before its operands.
pub fn is_script(text: &str) -> bool {
    let opens_script = |after_bracket: &str| {
        let mut words = after_bracket.trim_start().split(|c: char| c.is_whitespace() || c == ')');
        let word = words.next().unwrap_or_default();
        COMMANDS.contains(&word)
            || COMMAND_FAMILIES.iter().any(|family| word.starts_with(family))
            || matches!(word, "<" | "<=" | "=" | ">=" | ">" | "*" | "/" | "=>")
    };
    let lines = text.lines().filter(|line| !line.trim_start().starts_with("# "));
    text.trim_start().starts_with(';') || lines.flat_map(|line| line.split('(').skip(1)).any(opens_script)
}

/// Whether it has a relation, as every typed formula does but for the trivial ones.
pub fn has_relation(text: &str) -> bool {
    text.contains(['<', '=', '>', '≤', '≥', '≠', '⩽', '⩾', '≦', '≧'])
}
