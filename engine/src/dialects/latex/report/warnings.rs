//! The warnings, and the list of macros.

use super::others::OtherDefinitions;
use super::packages::PackageNotes;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::dialects::latex::expansion::{Hold, Lookup, Names};
use crate::dialects::latex::policy::{Findings, KEEP, ONLY, Reason, chosen_names};
use crate::dialects::latex::syntax::{Name, Token};
use crate::outcome::ReportEntry;
use crate::request::Request;
use crate::span::Span;

#[derive(Clone, Default)]
pub struct Warnings {
    pub(super) list: Vec<Diagnostic>,
    pub(super) packages: PackageNotes,
    pub(super) others: OtherDefinitions,
}

impl Warnings {
    pub fn bytes(&self) -> usize {
        512 * self.list.len() + self.others.bytes()
    }

    pub fn into_list(self) -> Vec<Diagnostic> {
        self.list
    }

    /// `command` names a file that is not there.
    pub fn missing_file(&mut self, name: &[u8], command: Token, lookup: Lookup) {
        let (name, stays) = (excerpt(name), lookup.input.names.quote(command.value));
        let message = format!("cannot read `{name}`: no such file, so {stays} stays");
        self.list.push(
            Diagnostic::warning(lookup.span_of(command), message)
                .hint("check its name, or give its folder with -I"),
        );
    }

    pub fn entry_before_include(&mut self, include: Span) {
        let message = "this file is not inlined, since LaTeX lists the contents entry just before \
            it after the file's own entries";
        let hint = "if that entry should come first, move it to the top of the file";
        self.list.push(Diagnostic::warning(include, message).hint(hint));
    }

    /// One entry for each of the author's macros, and a warning for each that stays unasked.
    pub fn account(&mut self, lookup: Lookup, findings: &Findings) -> Vec<ReportEntry> {
        let names = &lookup.input.names;
        let mut report = Vec::new();
        let is_listed = |name: &&Name| findings.reason(**name) != Reason::Dropped;
        for &name in lookup.meanings.defined().iter().filter(is_listed) {
            let (entry, history) = (&names[name], &names[name].history);
            let text = String::from_utf8_lossy(&entry.text);
            let shown = if history.is_environment {
                format!("\\begin{{{text}}}")
            } else {
                format!("\\{text}")
            };
            let (group, detail) = match (entry.hold, history.uses) {
                (Hold::Free, 0) => ("Removed", "never used".into()),
                (Hold::Free, 1) => ("Removed", "1 use expanded".into()),
                (Hold::Free, uses) => ("Removed", format!("{uses} uses expanded")),
                _ => ("Kept", findings.reason(name).explain(names)),
            };
            if entry.hold != Hold::Free && findings.reason(name) != Reason::Chosen {
                let message = format!("{} is kept: {detail}", names.title(name));
                let warning = Diagnostic::warning(history.first_definition, message);
                let is_of_test = matches!(
                    findings.reason(name),
                    Reason::Typesetting | Reason::Uncertain | Reason::Recursive
                );
                self.list.push(if is_of_test && findings.register_test().is_some() {
                    warning.hint(RUN_AS_TEX)
                } else {
                    warning
                });
            }
            report.push(ReportEntry { group, name: shown, detail, span: history.first_definition });
        }
        self.others.account(names, &mut report, &mut self.list);
        report
    }

    /// A fragment that tests a register is more likely a program than a paper.
    pub fn register_test(&mut self, test: Token, lookup: Lookup) {
        if self.list.iter().all(|warning| warning.hint.as_deref() != Some(RUN_AS_TEX)) {
            let message = format!(
                "{} stays, since it tests a register",
                lookup.input.names.quote(test.value)
            );
            self.list.push(Diagnostic::warning(lookup.span_of(test), message).hint(RUN_AS_TEX));
        }
    }

    pub fn unknown_choices(&mut self, request: &Request, names: &Names) {
        for flag in [KEEP, ONLY] {
            let is_unknown =
                |given: &&[u8]| names.find(given).is_none_or(|name| !names[name].history.is_own);
            for given in chosen_names(request, flag).filter(is_unknown) {
                let message = format!("the document defines no `\\{}` for {flag}", excerpt(given));
                self.list
                    .push(Diagnostic::warning(Span::default(), message).hint("check its spelling"));
            }
        }
    }
}

const RUN_AS_TEX: &str = "to run TeX's registers and loops, try `-l tex`";
