//! How the command fails, and how it writes to standard error.

use std::io::Write;

use macrolens::printable;

/// Why the command ends without output.
pub enum Failure {
    /// The input has an error. This is its diagnostic, ready to print.
    Input(String),
    /// `--check` has printed findings.
    Findings,
    /// Output could not be written.
    Output(String),
    /// The command line is wrong.
    Usage(String),
}

/// Writes a line to standard error. A failure is ignored, since there is nowhere to report it.
pub fn tell(text: &str) {
    let _ = std::io::stderr().write_all(format!("{text}\n").as_bytes());
}

/// Writes an error of the command's own, which has no place in the input.
pub fn tell_error(fault: &str) {
    tell(&format!("macrolens: error: {}", printable(fault)));
}
