//! Other files. `\input` and `\include` are replaced by their text; packages, classes and
//! bibliographies stay where they are, and are searched for what they define and use.

use std::path::{Path, PathBuf};

use super::expander::{Expander, TOKEN_WORK};
use super::find;
use super::keep::{Hold, Reason};
use super::lexer::{Categories, Lexer};
use super::macros::Macro;
use super::names::CLEARPAGE;
use super::primitives::{Definer, Primitive};
use super::reader::Log;
use super::table::{Facts, Packages};
use super::token::{Kind, NOBODY, Token};
use crate::diagnostic::{Diagnostic, Fallible, excerpt};
use crate::files::path_from_bytes;
use crate::limits::{Limit, Limits};
use crate::source::Source;
use crate::span::Span;

const LOOKUP_WORK: u64 = 5000;
/// TeX itself stops at 15.
const MOST_OPEN_FILES: usize = 200;
/// Files of TeX's own that papers often `\input`, and that use none of the author's macros.
const SYSTEM_FILES: &str =
    "glyphtounicode xy xypic epsf amssym amssym.def pdfcolor pictex supp-pdf ix-utf8enc.dfu";

#[derive(Default)]
pub(super) struct Files {
    pub main: PathBuf,
    /// The number of the last package that the tables do not describe.
    pub last_unknown_package: usize,
    pub inlined: usize,
    pub last_input: Option<Token>,
    pub has_escapes: bool,
    pub searched_for_escapes: usize,
    has_class: bool,
    class_options: Vec<u8>,
    include_only: Option<Vec<u8>>,
    searched: Vec<u16>,
    /// Files found by a search that wait for their own, and whether each is a package.
    unsearched: Vec<(u16, bool)>,
    is_searching: bool,
}

impl<'a> Expander<'_, 'a> {
    /// The index that this file's tokens carry.
    pub fn register(&mut self, source: &'a Source) -> Fallible<u16> {
        let texts = &mut self.input.texts;
        self.work += 2 * texts.sources.len() as u64;
        let known = texts
            .sources
            .iter()
            .position(|known| known.is_some_and(|known| std::ptr::eq(known, source)));
        let index = known.unwrap_or_else(|| {
            texts.texts.push(source.text());
            texts.sources.push(Some(source));
            texts.texts.len() - 1
        });
        let too_many = |_| {
            Diagnostic::error(source.span(0..0), "the document has more than 65,535 files").into()
        };
        u16::try_from(index).map_err(too_many)
    }

    /// Looks beside the main file, and then under `-I`.
    fn find_file(
        &mut self,
        name: &[u8],
        endings: &[&str],
        wanted_at: Token,
    ) -> Fallible<Option<&'a Source>> {
        let beside = self.files.main.parent().unwrap_or(Path::new("")).to_owned();
        for folder in std::iter::once(&beside).chain(&self.host.request().include_dirs) {
            for ending in endings {
                self.spend(LOOKUP_WORK + 8 * name.len() as u64)?;
                let path = folder.join(path_from_bytes(&[name, ending.as_bytes()].concat()));
                if let Some(source) = self.host.try_open(&path, self.span_of(wanted_at))? {
                    return Ok(Some(source));
                }
            }
        }
        Ok(None)
    }

    fn find_tex_file(&mut self, name: &[u8], wanted_at: Token) -> Fallible<Option<&'a Source>> {
        self.find_file(name, if name.ends_with(b".tex") { &[""] } else { &[".tex", ""] }, wanted_at)
    }

    /// Reads `{name}`, or a name that a space ends, into the call.
    fn read_file_name(&mut self) -> Fallible<Option<Vec<u8>>> {
        let mut log = Log::new();
        let first = self.input.take_solid(&mut log);
        let name = if first.kind == Kind::Open {
            match self.input.take_rest_of_group(first, &mut log) {
                Ok(range) => self.expand_to_text(&log[range])?,
                Err(_) => None,
            }
        } else {
            self.input.give_back(&mut log, 0);
            self.read_bare_name(&mut log)?
        };
        self.work += TOKEN_WORK * log.len() as u64;
        self.call.log = log;
        let unquoted = |name: Vec<u8>| {
            name.trim_ascii().iter().copied().filter(|&byte| byte != b'"').collect()
        };
        Ok(name.map(unquoted).filter(|name: &Vec<u8>| !name.is_empty()))
    }

    fn read_bare_name(&mut self, log: &mut Log) -> Fallible<Option<Vec<u8>>> {
        let head = self.call.head;
        let last = loop {
            match self.take_expanded(log)? {
                Ok(token) if token.kind == Kind::Text => {}
                Ok(token) | Err(token) => break token,
            }
        };
        if !matches!(last.kind, Kind::Space | Kind::End) {
            self.input.give_back(log, log.len() - 1);
        }
        self.call.start(head);
        Ok(self.input.plain_text(log))
    }

    pub fn input_file(&mut self, head: Token) -> Fallible {
        let name = self.read_file_name()?;
        match self.file_to_inline(name.as_deref(), head)? {
            Some(source) => self.inline(source, head),
            None => self.leave_file(head),
        }
    }

    pub fn include(&mut self, head: Token) -> Fallible {
        let name = self.read_file_name()?;
        if let (Some(name), Some(list)) = (&name, &self.files.include_only)
            && !list.split(|&byte| byte == b',').any(|listed| listed.trim_ascii() == name)
        {
            self.search_tex_file(name, head)?;
            return self.leave_file(head);
        }
        let Some(source) = self.file_to_inline(name.as_deref(), head)? else {
            return self.leave_file(head);
        };
        let page_break = [
            Token::control(CLEARPAGE, head),
            Token { kind: Kind::Gap, ..Token::character(b'\n', head) },
        ];
        self.push_result(&page_break[..1]);
        self.inline(source, head)?;
        self.push_result(&page_break);
        Ok(())
    }

    pub fn include_only(&mut self) {
        let mut log = Log::new();
        let range = self.input.take_argument(&mut log).unwrap_or_default();
        self.files.include_only = self.input.plain_text(&log[range]);
        self.work += TOKEN_WORK * log.len() as u64;
        self.input.give_back(&mut log, 0);
    }

    fn leave_file(&mut self, head: Token) -> Fallible {
        self.undo_call();
        self.foreign(head)
    }

    fn file_to_inline(&mut self, name: Option<&[u8]>, head: Token) -> Fallible<Option<&'a Source>> {
        let Some(name) = name else {
            self.findings.needs_everything = Some(Reason::OtherFile);
            return Ok(None);
        };
        let Some(source) = self.find_tex_file(name, head)? else {
            self.note_missing(name, head);
            return Ok(None);
        };
        self.spend(4 * source.text().len() as u64)?;
        let has = |word: &[u8]| find(source.text(), word).is_some();
        // In an argument, its text would be read before these could take effect.
        let is_delicate = || {
            [
                &b"\\verb"[..],
                b"verbatim",
                b"lstlisting",
                b"\\catcode",
                b"\\makeatletter",
                b"\\endinput",
                b"#",
            ]
            .into_iter()
            .any(has)
        };
        let is_document = self.files.has_class && has(b"\n\\begin{document}") && !self.in_preamble;
        if is_document
            || (self.place.arguments > 0 && is_delicate())
            || (self.conditionals.doubts > 0 && has(b"\\endinput"))
        {
            let file = self.register(source)?;
            self.search(file, false)?;
            return Ok(None);
        }
        Ok(Some(source))
    }

    fn note_missing(&mut self, name: &[u8], head: Token) {
        let stem = name.strip_suffix(b".tex").unwrap_or(name);
        if SYSTEM_FILES.split(' ').any(|known| known.as_bytes() == stem) {
            self.packages.has_unknown = true;
        } else if self.is_certain() {
            self.packages.has_unknown = true;
            self.findings.needs_everything = Some(Reason::OtherFile);
            let message = format!(
                "cannot read `{}`: no such file, so {} stays",
                excerpt(name),
                self.input.names.quote(head.value)
            );
            self.findings.bytes += 512;
            self.warnings.push(
                Diagnostic::warning(self.span_of(head), message)
                    .hint("check its name, or give its folder with -I"),
            );
        }
    }

    fn inline(&mut self, source: &'a Source, head: Token) -> Fallible {
        self.files.last_input = Some(head);
        if self.input.open_files() >= MOST_OPEN_FILES.min(self.limits.depth) {
            let culprit = format!(
                "`{}`",
                excerpt(&[self.input.show(&[head]), self.input.show(&self.call.log)].concat())
            );
            let error = Limit::Depth.refusal(
                &Limits { depth: self.input.open_files(), ..self.limits },
                &culprit,
                self.span_of(head),
            );
            return Err(error.hint("look for a file that includes itself").into());
        }
        let file = self.register(source)?;
        self.files.inlined += 1;
        self.writer.cut(b"");
        self.report_include(source)?;
        self.input.enter_file(Lexer::new(source.text(), file, head.depth.saturating_add(1)));
        Ok(())
    }

    /// The rest of the line is still read, and the rest of the file is not.
    pub fn end_input(&mut self, head: Token) -> Fallible {
        if self.input.open_files() == 0 {
            return self.foreign(head);
        } else if !self.is_certain() {
            let message = "`\\endinput` depends on typesetting here, so this file cannot be joined to the others";
            return Err(Diagnostic::error(self.span_of(head), message)
                .hint("put the rest of the file inside the conditional instead")
                .into());
        }
        let mut line = self.input.lexer;
        line.skip_line();
        self.input.lexer.text = &line.text[..line.at];
        self.writer.cut(b"");
        Ok(())
    }

    /// TeX reads nothing after `\end{document}`, so the main file's last lines are copied.
    pub fn end_document(&mut self) -> Fallible {
        if self.input.is_reading_file() {
            self.copy_raw(self.input.lexer.text.len(), false, Reason::Verbatim)?;
            self.input.restart();
        }
        Ok(())
    }

    /// Reads ahead in `\usepackage[options]{names}`, which is then written like any command.
    pub fn load_packages(&mut self, head: Token, primitive: Primitive) -> Fallible {
        let mut log = Log::new();
        let options = self.input.take_option(&mut log).ok().flatten().unwrap_or_default();
        let list = self.input.take_argument(&mut log).unwrap_or_default();
        self.work += TOKEN_WORK * log.len() as u64;
        let (mut options, list) =
            (self.input.show(&log[options]), self.expand_to_text(&log[list])?);
        self.input.give_back(&mut log, 0);
        let is_class = primitive == Primitive::Class;
        if is_class && !self.files.is_searching {
            (self.in_preamble, self.files.has_class) =
                (!self.files.has_class || self.in_preamble, true);
            self.files.class_options = options.clone();
        }
        self.packages.has_unknown |= list.is_none();
        for name in list.unwrap_or_default().split(|&byte| byte == b',').map(<[u8]>::trim_ascii) {
            if name == b"babel" {
                options.extend(&self.files.class_options);
                self.specials.add_languages(&options);
            }
            self.load_package(name, is_class, head)?;
        }
        Ok(())
    }

    fn load_package(&mut self, name: &[u8], is_class: bool, head: Token) -> Fallible {
        self.spend(Packages::LOAD_WORK as u64)?;
        self.input.names.packages_loaded += 1;
        let is_known = self.packages.load(name, &mut self.input.names)
            || name == b"article"
            || name.is_empty();
        if !is_known {
            self.files.last_unknown_package = self.input.names.packages_loaded;
        }
        self.packages.has_unknown_class |= is_class && !is_known;
        match self.find_file(name, &[if is_class { ".cls" } else { ".sty" }], head)? {
            Some(source) => {
                self.packages.has_local = true;
                let file = self.register(source)?;
                self.search(file, true)
            }
            None => {
                self.packages.has_unknown |= !is_known;
                Ok(())
            }
        }
    }

    /// `\bibliography`, `\subfile` and the like: LaTeX will read a file that may use the macros.
    pub fn note_file_read(&mut self, head: Token) -> Fallible {
        let command = self.input.names[head.value].text.to_vec();
        let (mut log, mut name) = (Log::new(), Vec::new());
        let _ = self.input.take_option(&mut log);
        for _ in 0..1 + usize::from(command.ends_with(b"import")) {
            let range = self.input.take_argument(&mut log).unwrap_or_default();
            name.extend(self.expand_to_text(&log[range])?.unwrap_or_default());
        }
        self.work += TOKEN_WORK * log.len() as u64;
        self.input.give_back(&mut log, 0);
        if find(&command, b"bib").is_none() {
            return self.search_tex_file(&name, head);
        }
        let job = self.files.main.file_stem().unwrap_or_default().as_encoded_bytes().to_vec();
        for (stem, endings) in name
            .split(|&byte| byte == b',')
            .map(|stem| (stem, &[".bib", ""][..]))
            .chain([(&job[..], &[".bbl"][..])])
        {
            if let Ok(Some(source)) = self.find_file(stem.trim_ascii(), endings, head) {
                self.mention_raw(source.text(), Reason::OtherFile)?;
            }
        }
        Ok(())
    }

    pub fn search_tex_file(&mut self, name: &[u8], wanted_at: Token) -> Fallible {
        let Ok(Some(source)) = self.find_tex_file(name, wanted_at) else { return Ok(()) };
        let file = self.register(source)?;
        self.search(file, false)
    }

    /// Searches a file, and then in turn those that it leads to.
    fn search(&mut self, file: u16, is_package: bool) -> Fallible {
        self.work += self.files.searched.len() as u64;
        if !self.files.searched.contains(&file) {
            self.files.searched.push(file);
            self.files.unsearched.push((file, is_package));
        }
        if std::mem::replace(&mut self.files.is_searching, true) {
            return Ok(());
        }
        let (call, was_observed) =
            (std::mem::take(&mut self.call), std::mem::replace(&mut self.is_observed, false));
        let mut result = Ok(());
        while let (Ok(()), Some((file, is_package))) = (&result, self.files.unsearched.pop()) {
            let tokens = self.tokens_of(file, is_package);
            result = tokens.and_then(|tokens| match is_package {
                true => self.search_package(&tokens),
                false => self.mention(&tokens, Hold::Needed, Reason::OtherFile),
            });
        }
        (self.call, self.is_observed, self.files.is_searching) = (call, was_observed, false);
        result
    }

    fn tokens_of(&mut self, file: u16, at_is_letter: bool) -> Fallible<Log> {
        let (mut lexer, mut tokens) =
            (Lexer::new(self.input.texts.texts[file as usize], file, 0), Log::new());
        loop {
            let token = lexer
                .next(&mut self.input.names, Categories { at_is_letter, ..Categories::default() });
            self.spend(2 * TOKEN_WORK)?;
            if token.kind == Kind::End {
                return Ok(tokens);
            }
            tokens.push(token);
            self.check_size(&tokens)?;
        }
    }

    fn search_package(&mut self, tokens: &[Token]) -> Fallible {
        /// Enough for the head of any definition.
        const WINDOW: usize = 400;
        for (index, &token) in
            tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Control)
        {
            let entry = &mut self.input.names[token.value];
            entry.facts.mark(Facts::LOCAL);
            let Some(
                primitive @ (Primitive::Define(_)
                | Primitive::Package
                | Primitive::Class
                | Primitive::Input
                | Primitive::NewVerbatim),
            ) = entry.primitive
            else {
                continue;
            };
            self.spend(TOKEN_WORK * WINDOW as u64)?;
            let floor = self.input.pending.len();
            self.input.pending.push(Token::default());
            self.input.unread_all(&tokens[index + 1..tokens.len().min(index + WINDOW)]);
            self.call.start(token);
            let result = self.search_command(token, primitive);
            self.input.pending.truncate(floor);
            result?;
        }
        Ok(())
    }

    fn search_command(&mut self, token: Token, primitive: Primitive) -> Fallible {
        match primitive {
            Primitive::Define(definer) => self.learn_definition(definer),
            Primitive::NewVerbatim => self.declare_special(primitive),
            Primitive::Input => {
                let name = self.read_file_name()?.unwrap_or_default();
                if let Ok(Some(source)) = self.find_tex_file(&name, token) {
                    let file = self.register(source)?;
                    self.search(file, true)?;
                }
            }
            _ => self.load_packages(token, primitive)?,
        }
        Ok(())
    }

    /// Takes the signature of what a local package defines.
    fn learn_definition(&mut self, definer: Definer) {
        let mut log = Log::new();
        let Ok(form) = self.input.read_form(definer, &mut log) else { return };
        let mut shape =
            Macro { parameters: form.parameters, span: Span::default(), ..Macro::default() };
        shape.body = self.input.compile_body(&log[form.body], NOBODY, &shape).unwrap_or_default();
        let nature = self.nature(&shape);
        let is_described = shape.is_regular()
            && !form.is_opaque
            && !matches!(definer, Definer::Let | Definer::FutureLet);
        let signature = if is_described {
            self.kept_signature(&shape, nature)
        } else {
            Facts::default().signature
        };
        let facts = &mut self.input.names[form.name].facts;
        if !facts.has(Facts::DEFINED) {
            facts.signature = signature;
        }
        let is_verbatim =
            form.ending.is_some() && (nature.is_verbatim || nature.changes_categories);
        let marks = if definer == Definer::NewIf {
            Facts::CONDITIONAL
        } else if is_verbatim {
            Facts::VERBATIM | Facts::CATEGORIES
        } else {
            0
        };
        facts.mark(marks | Facts::LOCAL);
    }
}
