//! What a check reports: a finding, its related places and its fix. The dialects make findings;
//! `check` runs a request for them and tries their fixes.

mod inspection;

pub(crate) use inspection::Inspection;

use crate::diagnostic::printable;
use crate::text::source::Sources;
use crate::text::span::Span;

/// One kind of mistake, as the manual describes it. Code stands between backticks.
#[derive(Debug)]
#[non_exhaustive]
pub struct Check {
    /// It never changes between releases.
    pub code: &'static str,
    /// The dialect in which `example` is written.
    pub dialect: &'static str,
    /// The flags that `example` needs, as in [`Request::options`](crate::Request::options).
    pub options: &'static [(&'static str, &'static str)],
    /// What it finds, in a few words.
    pub title: &'static str,
    /// Why that does harm, and what to do.
    pub reason: &'static str,
    /// A whole input with this mistake and no other.
    pub example: &'static str,
    /// The example without the mistake. If a fix is offered for the example, this is its result.
    pub mended: &'static str,
}

/// A place where a mistake did harm in this run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The [`Check::code`] of the check that found it.
    pub code: &'static str,
    pub span: Span,
    /// What happened here.
    pub message: String,
    /// What to try.
    pub hint: Option<String>,
    pub related: Vec<Related>,
    /// The step that did it, as the stepper numbers them, if steps were counted.
    pub step: Option<usize>,
    /// A fix that has been tried: in a run with it, this finding goes and no new one comes.
    pub fix: Option<Fix>,
    /// Fixes that have not been tried, the best first.
    pub(crate) proposals: Vec<Fix>,
    /// The run ended here.
    pub(crate) is_fatal: bool,
    /// What [`Finding::causes`] gives, if that is not the span alone.
    pub(crate) causes: Vec<Span>,
}

/// Another place that bears on a finding, such as the macro's definition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, as an order: "Put the body in parentheses".
    pub title: String,
    /// In order of position. They do not overlap.
    pub edits: Vec<Edit>,
    /// The first lines of the output that the fix changes, as they were and as they become.
    pub output_before: String,
    pub output_after: String,
}

/// `text` takes the place of `span`, which is empty for an insertion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub span: Span,
    pub text: Vec<u8>,
}

impl Finding {
    pub(crate) fn new(check: &Check, span: Span, message: String) -> Self {
        let (hint, related, step, fix, proposals, is_fatal, causes) = Default::default();
        let code = check.code;
        Self { code, span, message, hint, related, step, fix, proposals, is_fatal, causes }
    }

    /// Sets it apart from findings at the same place that have another cause.
    pub(crate) fn also_caused_by(self, span: Span) -> Self {
        Self { causes: [self.causes(), vec![span]].concat(), ..self }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn at_step(self, step: usize) -> Self {
        Self { step: (step > 0).then_some(step), ..self }
    }

    pub(crate) fn related(mut self, span: Span, message: impl Into<String>) -> Self {
        if span != Span::default() {
            self.related.push(Related { span, message: message.into() });
        }
        self
    }

    pub(crate) fn propose(mut self, fix: Option<Fix>) -> Self {
        self.proposals.extend(fix);
        self
    }

    /// Marks it as the cause of the error that ended the run. It is then listed instead of that
    /// error.
    pub(crate) fn fatal(self) -> Self {
        Self { is_fatal: true, ..self }
    }

    /// `FILE:LINE:COLUMN: warning: what happened; what to try [code]`, on one line. The finding
    /// that ended the run says `error`.
    pub fn render(&self, sources: &Sources) -> String {
        let place = sources.locate(self.span).map_or("macrolens".into(), |at| at.to_string());
        printable(&format!("{place}: {}", self.summary()))
    }

    /// What [`Finding::render`] gives after the place.
    pub fn summary(&self) -> String {
        let severity = if self.is_fatal { "error" } else { "warning" };
        let hint = self.hint.as_ref().map(|hint| format!("; {hint}")).unwrap_or_default();
        format!("{severity}: {}{hint} [{}]", self.message, self.code)
    }

    /// The places that make it what it is: two findings with the same code and causes are one. They
    /// leave out its span if the whole mistake is written in definitions, since every call repeats it.
    pub fn causes(&self) -> Vec<Span> {
        if self.causes.is_empty() { vec![self.span] } else { self.causes.clone() }
    }

    /// Whether the run ended here.
    pub fn is_error(&self) -> bool {
        self.is_fatal
    }
}

impl Fix {
    /// The edits must be in order of position.
    pub(crate) fn new(title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        Self { title: title.into(), edits: edits.into(), ..Self::default() }
    }
}

impl Edit {
    pub(crate) fn replace(span: Span, text: impl Into<Vec<u8>>) -> Self {
        Self { span, text: text.into() }
    }

    pub(crate) fn insert(position: u32, text: impl Into<Vec<u8>>) -> Self {
        Self::replace(Span::new(position, 0), text)
    }

    /// `text`, whose first byte has the position `start`, with the edits that lie in it.
    pub(crate) fn apply(edits: &[Self], text: &[u8], start: u32) -> Vec<u8> {
        let (mut edited, mut done) = (Vec::new(), 0);
        for edit in edits {
            let Some(from) = edit.span.start.checked_sub(start) else { continue };
            let (from, to) = (from as usize, from as usize + edit.span.len());
            if done <= from && to <= text.len() {
                edited.extend_from_slice(&text[done..from]);
                edited.extend_from_slice(&edit.text);
                done = to;
            }
        }
        edited.extend_from_slice(&text[done..]);
        edited
    }
}
