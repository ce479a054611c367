//! What stays, and why.

use super::expander::Expander;
use super::names::{BEGIN, END, Entry, Meaning, Names};
use super::table::Facts;
use super::token::{Kind, NOBODY, Name, Token};
use crate::diagnostic::Diagnostic;
use crate::outcome::ReportEntry;
use crate::request::Request;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hold {
    #[default]
    Free,
    /// The definition stays for some use that does, but its meaning is known, so other uses go.
    Needed,
    /// The definition and every use stay.
    Kept,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Reason {
    #[default]
    Chosen,
    Read,
    MayBeRead,
    DefinedOutside,
    Twice,
    UsedUndefined,
    Redefined,
    Uncertain,
    Typesetting,
    Recursive,
    Tangled,
    Categories,
    Verbatim,
    Internal(Name),
    Unwritable,
    Unsupported,
    NeededBy(Name),
    GoesWith(Name),
    Copies(Name),
    ArgumentOf(Name),
    MaybeArgumentOf(Name),
    Incomplete,
    Stored,
    Fragile,
    Capitals,
    Words,
    Comma,
    Exposed,
    Named,
    OtherFile,
    Environment,
    Frozen(Name),
}

impl Reason {
    pub fn explain(self, names: &Names) -> String {
        let (text, other) = match self {
            Self::Chosen => ("you chose to keep it", NOBODY),
            Self::Read => ("LaTeX or a package reads it", NOBODY),
            Self::MayBeRead => {
                ("the document never uses it, so a package or class may read it", NOBODY)
            }
            Self::DefinedOutside => {
                ("it may have another meaning, from LaTeX or a package", NOBODY)
            }
            Self::Twice => ("it is defined as new a second time, which LaTeX refuses", NOBODY),
            Self::UsedUndefined => {
                ("it is also used where your definition is not in force", NOBODY)
            }
            Self::Redefined => ("a command that stays may give it a new meaning", NOBODY),
            Self::Uncertain => {
                ("only typesetting shows whether or when one of its definitions is made", NOBODY)
            }
            Self::Typesetting => ("it depends on a value known only when typesetting", NOBODY),
            Self::Recursive => ("only typesetting shows where its recursion ends", NOBODY),
            Self::Tangled => ("too long a chain of definitions depends on typesetting", NOBODY),
            Self::Categories => {
                ("it changes category codes, or holds a character whose code changes", NOBODY)
            }
            Self::Verbatim => ("it has to do with verbatim text or a URL", NOBODY),
            Self::Internal(name) => ("its body would carry * outside `\\makeatletter`", name),
            Self::Unwritable => ("it produces tokens that cannot be written in a file", NOBODY),
            Self::Unsupported => {
                ("its definition has a form that macrolens does not expand", NOBODY)
            }
            Self::NeededBy(name) => ("it is needed by *, which stays", name),
            Self::GoesWith(name) => ("it goes with *, which stays", name),
            Self::Copies(name) => ("it saves a meaning of *, which may change", name),
            Self::ArgumentOf(name) => ("it is handed unexpanded to *", name),
            Self::MaybeArgumentOf(name) => {
                ("it may be an argument of *, whose arguments are not known", name)
            }
            Self::Frozen(name) => ("it is used after *, which changes how text is read", name),
            Self::Incomplete => ("a use of it gets its arguments only when typesetting", NOBODY),
            Self::Stored => {
                ("it is redefined after LaTeX has stored a use of it for later", NOBODY)
            }
            Self::Fragile => ("it protects a fragile command in a heading or a caption", NOBODY),
            Self::Capitals => ("its text would be put in capitals", NOBODY),
            Self::Words => ("it is in text that is underlined or spaced out word by word", NOBODY),
            Self::Comma => ("a comma or other separator in it would split a list", NOBODY),
            Self::Exposed => ("it hides a `#` or `&` from the command around it", NOBODY),
            Self::Named => ("text that stays refers to it by name", NOBODY),
            Self::OtherFile => ("a file that is not part of the output may use it", NOBODY),
            Self::Environment => ("it works only between a real `\\begin` and `\\end`", NOBODY),
        };
        text.replace('*', &if other == NOBODY { "a command".into() } else { names.title(other) })
    }
}

/// Names that `\csname` may build: their start, their end, and what that means for them.
pub(super) type Pattern = (Vec<u8>, Vec<u8>, Hold);

#[derive(Default)]
pub(super) struct Findings {
    /// This pass has acted on a hope that proved false.
    pub is_stale: bool,
    /// Places where the next pass must act differently, sorted. They outlast the pass.
    pub noted: Vec<(u16, u32)>,
    /// Each `\makeatletter` that nothing is left after. They are noted once all else is settled.
    pub idle_pairs: Vec<Token>,
    /// If either stays, both do.
    pub partners: Vec<(Name, Name)>,
    /// The last macro defined that begins an environment and does not end it.
    pub last_opener: Name,
    pub patterns: Vec<Pattern>,
    /// Names newly held, whose definitions have not been searched for what they need.
    pub unsearched: Vec<Name>,
    pub needs_everything: Option<Reason>,
    /// The author's names, in the order of their first definitions.
    pub defined: Vec<Name>,
    pub definitions: usize,
    pub bytes: usize,
}

impl Findings {
    pub fn is_noted(&self, token: Token) -> bool {
        self.noted.binary_search(&(token.file, token.at)).is_ok()
    }

    pub fn note(&mut self, token: Token) {
        if let Err(index) = self.noted.binary_search(&(token.file, token.at)) {
            self.noted.insert(index, (token.file, token.at));
            self.is_stale = true;
        }
    }
}

impl Expander<'_, '_> {
    pub fn hold(&mut self, name: Name, hold: Hold, reason: Reason) {
        let entry = &mut self.input.names[name];

        if hold > entry.hold && name != NOBODY && !(entry.is_helper() && hold == Hold::Needed) {
            (entry.hold, entry.reason) = (hold, reason);
            if entry.history.last.is_some() {
                self.findings.is_stale = true;
                self.findings.unsearched.push(name);
            }
        }
    }

    /// Keeps the macro that brought this token.
    pub fn blame(&mut self, token: Token, reason: Reason) {
        let name = if token.owner == NOBODY { self.last_macro } else { token.owner };
        self.hold(name, Hold::Kept, reason);
    }

    #[inline]
    pub fn count_use(&mut self, name: Name) {
        let history = &mut self.input.names[name].history;
        history.uses = history.uses.saturating_add(1);
        history.is_stored |= self.place.is_stored;
    }

    /// Holds what only the whole pass could show, and all that the held names need.
    pub fn conclude(&mut self) -> crate::diagnostic::Fallible {
        for name in self.input.names.all() {
            self.spend(20)?;
            if self.input.names[name].history.last.is_some() {
                self.spend(20 * self.findings.patterns.len() as u64)?;
                self.conclude_name(name);
            }
        }
        loop {
            while let Some(name) = self.findings.unsearched.pop() {
                self.search_definition(name)?;
            }
            self.spend(10 * self.findings.partners.len() as u64)?;
            for index in 0..self.findings.partners.len() {
                let (one, other) = self.findings.partners[index];
                for (held, partner) in [(one, other), (other, one)] {
                    self.hold(partner, self.input.names[held].hold, Reason::GoesWith(held));
                }
            }
            if self.findings.unsearched.is_empty() {
                return Ok(());
            }
        }
    }

    fn conclude_name(&mut self, name: Name) {
        let entry = &self.input.names[name];
        let history = &entry.history;
        let is_idle = history.uses == 0 && !history.is_mentioned;
        let may_be_read = match () {
            () if entry.text.ends_with(b"name") => {
                self.packages.has_unknown || self.packages.has_local
            }
            () if history.is_new => false,
            () => {
                entry.text.iter().any(|byte| b"@\\".contains(byte))
                    || (self.packages.has_unknown && !self.is_notation(entry))
            }
        };
        let matches = |(start, end, _): &&Pattern| match start.is_empty() && end.is_empty() {
            true => history.is_named,
            false => entry.text.starts_with(start) && entry.text.ends_with(end),
        };
        let (hold, reason) = if entry.facts.has(Facts::ASSIGNED) {
            (Hold::Kept, Reason::Read)
        } else if history.is_overridden {
            (Hold::Kept, Reason::DefinedOutside)
        } else if history.is_used_outside && !entry.facts.has(Facts::DEFINED) {
            (Hold::Kept, Reason::UsedUndefined)
        } else if let Some(target) = history.copied.filter(|&target| self.may_change(target)) {
            (Hold::Kept, Reason::Copies(target))
        } else if let Some(hold) =
            self.findings.patterns.iter().filter(matches).map(|pattern| pattern.2).max()
        {
            (hold, Reason::Named)
        } else if entry.facts.has(Facts::LOCAL) {
            (Hold::Needed, Reason::Read)
        } else if is_idle && history.is_named {
            (Hold::Needed, Reason::Named)
        } else if is_idle && !history.is_follower && may_be_read {
            (Hold::Needed, Reason::MayBeRead)
        } else if let Some(reason) = self.findings.needs_everything {
            (Hold::Needed, reason)
        } else {
            return;
        };
        self.hold(name, hold, reason);
    }

    /// A shorthand or a macro for mathematics is the author's own, and no setting of some package.
    fn is_notation(&self, entry: &Entry) -> bool {
        let Some(Meaning::Macro(definition)) = &entry.history.last else {
            return entry.text.len() <= 3;
        };
        let is_sign = |token: &Token| {
            let entry = &self.input.names[token.name()];
            let parts =
                [&b"math"[..], b"bm", b"bold", b"operator", b"frac", b"left", b"ref", b"xspace"];
            entry.history.last.is_some()
                || entry.facts.has(Facts::MATH_SYMBOL)
                || token.kind == Kind::Math
                || (definition.body.len() < 6 && (token.is(BEGIN) || token.is(END)))
                || parts.iter().any(|part| entry.text.starts_with(part))
        };
        entry.text.len() <= 3 || definition.body.iter().take(16).any(is_sign)
    }

    /// Whether the output gives this command of LaTeX's a new meaning.
    fn may_change(&self, name: Name) -> bool {
        let entry = &self.input.names[name];
        entry.hold == Hold::Kept || (entry.hold == Hold::Needed && entry.history.last.is_some())
    }

    /// One entry for each of the author's macros, and a warning for each that stays unasked.
    pub fn account(&mut self) -> Vec<ReportEntry> {
        let names = &self.input.names;
        let mut report = Vec::new();
        for name in self.findings.defined.iter().copied() {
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
                _ => ("Kept", entry.reason.explain(names)),
            };
            if entry.hold != Hold::Free && entry.reason != Reason::Chosen {
                let message = format!("{} is kept: {detail}", names.title(name));
                self.warnings.push(Diagnostic::warning(history.first_definition, message));
            }
            report.push(ReportEntry { group, name: shown, detail, span: history.first_definition });
        }
        self.warn_of_unknown_choices();
        report
    }

    fn warn_of_unknown_choices(&mut self) {
        for flag in [super::KEEP, super::ONLY] {
            for given in chosen_names(self.host.request(), flag) {
                if self
                    .input
                    .names
                    .find(given)
                    .is_none_or(|name| self.input.names[name].history.last.is_none())
                {
                    let message = format!(
                        "the document defines no `\\{}` for {flag}",
                        crate::diagnostic::excerpt(given)
                    );
                    self.warnings.push(
                        Diagnostic::warning(Default::default(), message).hint("check its spelling"),
                    );
                }
            }
        }
    }

    pub fn is_chosen_to_stay(&self, name: Name) -> bool {
        let (request, text) = (self.host.request(), &*self.input.names[name].text);
        let is_listed = |flag| chosen_names(request, flag).any(|given| given == text);
        is_listed(super::KEEP)
            || (chosen_names(request, super::ONLY).next().is_some() && !is_listed(super::ONLY))
    }
}

fn chosen_names<'r>(request: &'r Request, flag: &'r str) -> impl Iterator<Item = &'r [u8]> {
    let names = request.option_values(flag).flat_map(|list| list.split(','));
    names
        .map(|name| name.trim().trim_start_matches('\\').as_bytes())
        .filter(|name| !name.is_empty())
}
