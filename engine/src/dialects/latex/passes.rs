//! Running passes until one finds nothing new, and handing over its result.

use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use super::expander::Expander;
use super::host::Host;
use super::input::Input;
use super::keep::{Findings, Hold, Reason};
use super::lexer::Lexer;
use super::macros::Macro;
use super::names::{Meaning, Names};
use super::primitives::{Definer, HELPERS};
use super::reader::Log;
use super::table::Packages;
use super::token::{BUILT_IN_FILE, Kind, NOBODY};
use super::writer::Writer;
use crate::diagnostic::{Diagnostic, Fallible, Halt, excerpt};
use crate::observer::Scene;
use crate::request::Predefined;
use crate::source::Source;
use crate::span::Span;

/// A pass may find just one more macro to keep, so after this many all are kept.
const MOST_PASSES: usize = 20;

static BUILT_IN_TEXT: LazyLock<Vec<u8>> =
    LazyLock::new(|| (0..=u8::MAX).chain(HELPERS.bytes()).collect());

pub(super) fn run<'a>(host: &mut dyn Host<'a>, is_observed: bool) -> Fallible {
    let entries = match open_entries(host) {
        Ok(entries) => entries,
        Err(error) => return host.finish(Err(error), 0, &Vec::new, &Scene::default),
    };
    let (mut last, mut result, count) = run_passes(host, &entries, None);
    if last.changes_nothing(&result) {
        return last.copy_entries(&entries);
    }
    if is_observed {
        // Only the pass that counts is shown, and which one that is was not known until now.
        drop(last);
        (last, result, _) = run_passes(host, &entries, Some(count));
    }
    last.hand_over(result)
}

/// The entry files, after one that holds the `-D` definitions if there are any.
fn open_entries<'a>(host: &mut dyn Host<'a>) -> Fallible<Vec<&'a Source>> {
    let request = host.request();
    let mut definitions: Vec<(&[u8], &[u8])> = Vec::new();
    for predefined in &request.predefined {
        let (Predefined::Define(text) | Predefined::Undefine(text)) = predefined;
        let mut parts = text.strip_prefix(b"\\").unwrap_or(text).splitn(2, |&byte| byte == b'=');
        let (name, value) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        if name.is_empty() || !name.iter().all(u8::is_ascii_alphabetic) {
            let message = format!("`{}` cannot be the name of a LaTeX macro", excerpt(name));
            return Err(Diagnostic::error(Span::default(), message)
                .hint("use only letters after -D and -U")
                .into());
        }
        definitions.retain(|&(other, _)| other != name);
        definitions.extend(matches!(predefined, Predefined::Define(_)).then_some((name, value)));
    }
    let mut entries = Vec::new();
    if !definitions.is_empty() {
        let lines =
            definitions.iter().flat_map(|&(name, value)| [b"\\def\\", name, b"{", value, b"}%\n"]);
        entries.push(host.add_command_line(lines.flatten().copied().collect())?);
    }
    for path in &request.entries {
        entries.push(host.open(path)?);
    }
    Ok(entries)
}

/// The last pass, its result, and its number.
fn run_passes<'h, 'a>(
    host: &'h mut dyn Host<'a>,
    entries: &[&'a Source],
    observed: Option<usize>,
) -> (Expander<'h, 'a>, Fallible, usize) {
    let mut input = Input::default();
    input.names = Names::new();
    input.texts.texts.push(&BUILT_IN_TEXT);
    input.texts.sources.push(None);
    let mut pass = Expander::new(host, input, Vec::new(), 0);
    for number in 1.. {
        let result = pass.run(entries, observed == Some(number));
        let is_over = match &result {
            Err(Halt::Stopped) => true,
            Err(Halt::Error(error)) => error.limit == Some(crate::limits::Limit::Work),
            Ok(()) => false,
        };
        if is_over || !pass.findings.is_stale {
            return (pass, result, number);
        }
        if number >= MOST_PASSES {
            for name in std::mem::take(&mut pass.findings.defined) {
                pass.hold(name, Hold::Kept, Reason::Tangled);
            }
        }
        pass = Expander::new(pass.host, pass.input, pass.findings.noted, pass.work);
    }
    (pass, Ok(()), 0)
}

impl<'h, 'a> Expander<'h, 'a> {
    fn new(
        host: &'h mut dyn Host<'a>,
        mut input: Input<'a>,
        noted: Vec<(u16, u32)>,
        work: u64,
    ) -> Self {
        input.restart();
        input.names.restart();
        Self {
            limits: host.request().limits,
            host,
            input,
            findings: Findings { noted, ..Findings::default() },
            work,
            is_blank: true,
            writer: Writer::default(),
            packages: Packages::default(),
            files: Default::default(),
            scopes: Default::default(),
            place: Default::default(),
            slots: Default::default(),
            conditionals: Default::default(),
            environments: Vec::new(),
            specials: Default::default(),
            call: Default::default(),
            waits: Default::default(),
            in_preamble: false,
            last_end: None,
            margin: None,
            is_after_display: false,
            last_macro: NOBODY,
            last_sheltered: Default::default(),
            last_listed: Default::default(),
            warnings: Vec::new(),
            skipped: Vec::new(),
            macro_bytes: Rc::default(),
            next_check: 0,
            is_observed: false,
            reported: 0,
        }
    }

    fn run(&mut self, entries: &[&'a Source], is_observed: bool) -> Fallible {
        self.define_latex();
        let main = entries.get(entries.len().saturating_sub(self.host.request().entries.len()));
        self.files.main = main.map(|main| main.path().to_owned()).unwrap_or_default();
        let text = main.map_or(&[][..], |main| main.text());
        let line_end: &[u8] = match crate::scan::find_any(text, *b"\r\n").map(|at| &text[at..]) {
            Some([b'\r', b'\n', ..]) => b"\r\n",
            Some([b'\r', ..]) => b"\r",
            _ => b"\n",
        };
        self.writer = Writer::new(line_end, is_observed);
        self.is_observed = is_observed;
        for source in entries.iter().rev() {
            let file = self.register(source)?;
            self.input.enter_file(Lexer::new(source.text(), file, 0));
        }
        self.expand_all()?;
        self.writer.finish();
        while let Some(open) = self.environments.pop() {
            self.hold(open.name, Hold::Kept, Reason::Environment);
        }
        self.conclude()?;
        if !self.findings.is_stale {
            for opener in std::mem::take(&mut self.findings.idle_pairs) {
                self.findings.note(opener);
            }
        }
        Ok(())
    }

    /// What every run starts with is not the document's doing, so only later passes pay for it.
    fn define_latex(&mut self) {
        let mut work = 30 * self.input.names.all().len() as u64;
        self.packages.load(b"latex", &mut self.input.names, &mut work);
        for blank in [" ", "\t", "\n", "\r", "\r\n"] {
            let name = self.input.names.intern(blank.as_bytes());
            self.input.names[name].facts.learn(b"-!~");
        }
        self.define_helpers();
        match self.work {
            0 => self.input.names.bytes = 0,
            _ => self.work += work,
        }
    }

    fn define_helpers(&mut self) {
        let mut lexer = Lexer::new(&BUILT_IN_TEXT, BUILT_IN_FILE, 0);
        lexer.at = BUILT_IN_TEXT.len() - HELPERS.len();
        self.input.lexer = lexer;
        self.input.categories.at_is_letter = true;
        let mut log = Log::new();
        while self.input.take_solid(&mut log).kind == Kind::Control
            && let Ok(form) =
                self.input.read_form(Definer::Def { expands: false, is_global: false }, &mut log)
        {
            let mut helper = Macro {
                is_long: !form.parameters.is_empty(),
                parameters: form.parameters,
                is_helper: true,
                ..Macro::default()
            };
            helper.body = self
                .input
                .compile_body(&log[form.body], NOBODY, helper.argument_count())
                .unwrap_or_default();
            self.input.names[form.name].facts.learn(b"=!");
            self.assign(form.name, Meaning::Macro(Rc::new(helper)), true);
        }
        self.input.restart();
    }

    /// A document that defines nothing and includes nothing is not for macrolens to judge.
    fn changes_nothing(&self, result: &Fallible) -> bool {
        let is_refused = match result {
            Err(Halt::Error(error)) => {
                error.limit.is_some() || error.message.starts_with("cannot read")
            }
            _ => false,
        };
        self.findings.definitions == 0 && self.files.inlined == 0 && !is_refused
    }

    fn copy_entries(self, entries: &[&Source]) -> Fallible {
        for source in entries {
            self.host.write_all(source.shared_text(), source.span(0..source.text().len()));
        }
        self.host.outcome().diagnostics.extend(self.warnings);
        self.host.finish(Ok(()), 0, &Vec::new, &Scene::default)
    }

    fn hand_over(mut self, result: Fallible) -> Fallible {
        if self.writer.pieces.is_some() {
            self.flush();
        } else {
            self.host.write_all(&Arc::new(std::mem::take(&mut self.writer.text)), Span::default());
        }
        if result.is_ok() {
            let report = self.account();
            let outcome = self.host.outcome();
            outcome.report = report;
            outcome.diagnostics.append(&mut self.warnings);
            outcome.skipped = std::mem::take(&mut self.skipped);
        }
        self.host.finish(result, self.call.head.depth, &|| self.failed_call(), &|| self.scene(0))
    }
}
