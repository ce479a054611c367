//! Finding files, and replacing `\input` and `\include` by their text.

use std::path::{Path, PathBuf};

use super::expander::{Expander, TOKEN_WORK};
use super::keep::Reason;
use super::lexer::Lexer;
use super::names::{CLEARPAGE, END, RELAX};
use super::reader::Log;
use super::token::{Kind, Token};
use super::{contains_any, find};
use crate::diagnostic::{Diagnostic, Fallible, excerpt};
use crate::files::path_from_bytes;
use crate::limits::{Limit, Limits};
use crate::source::Source;

const LOOKUP_WORK: u64 = 5000;
/// TeX itself stops at 15.
const MOST_OPEN_FILES: usize = 200;
/// Files of TeX's own that papers often `\input`, and that use none of the author's macros.
const SYSTEM_FILES: &str =
    "glyphtounicode xy xypic epsf amssym amssym.def pdfcolor pictex supp-pdf ix-utf8enc.dfu";

/// In an argument, a file's text would be read before these could take effect.
const DELICATE: &str = r"\verb verbatim lstlisting \catcode \makeatletter \endinput #";

/// What a note about a whole file is kept under.
fn whole_file(file: u16) -> Token {
    Token { file, at: u32::MAX, ..Token::default() }
}

#[derive(Default)]
pub(super) struct Files {
    pub main: PathBuf,
    /// The number of the last package that the tables do not describe.
    pub last_unknown_package: usize,
    pub inlined: usize,
    pub last_input: Option<Token>,

    pub has_class: bool,
    pub class_options: Vec<u8>,
    include_only: Option<Vec<u8>>,
    pub searched: Vec<u16>,
    /// Files found by a search that wait for their own, and whether each is a package.
    pub unsearched: Vec<(u16, bool)>,
    pub is_searching: bool,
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
    pub fn find_file(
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

    pub fn find_tex_file(&mut self, name: &[u8], wanted_at: Token) -> Fallible<Option<&'a Source>> {
        self.find_file(name, if name.ends_with(b".tex") { &[""] } else { &[".tex", ""] }, wanted_at)
    }

    /// Reads `{name}`, or a name that a space ends, into the call.
    pub fn read_file_name(&mut self) -> Fallible<Option<Vec<u8>>> {
        let mut log = Log::new();
        let first = self.input.take_solid(&mut log);
        let name = if first.kind == Kind::Open {
            match self.input.take_rest_of_group(first, &mut log) {
                Ok(range) => self.expand_to_text(&log[range])?,
                Err(_) => None,
            }
        } else {
            let blanks = log.len() - usize::from(first.kind != Kind::End);
            self.input.give_back(&mut log, blanks);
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
            Some(source) => {
                let is_braced = self.call.log.last().is_some_and(|last| last.kind == Kind::Close);
                if is_braced && self.is_in_cell() {
                    self.input.unread(Token::control(RELAX, head).with(Token::OTHER));
                }
                self.inline(source, head)
            }
            None => self.leave_file(head),
        }
    }

    /// LaTeX does some work after `\input{...}`, and that starts a last, empty row of a table.
    pub fn end_rows(&mut self, relax: Token) {
        let mut log = Log::new();
        let next = self.input.take_solid(&mut log);
        self.input.give_back(&mut log, 0);
        if next.is(END) {
            self.write_control(relax);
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
        let file = self.register(source)?;
        let has = |word: &str| find(source.text(), word.as_bytes()).is_some();
        let is_document = self.files.has_class && has("\n\\begin{document}") && !self.in_preamble;
        if is_document
            || (self.place.arguments > 0 && contains_any(source.text(), DELICATE))
            || self.findings.is_noted(whole_file(file))
        {
            self.packages.has_unknown = true;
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
            self.leave_apart(self.input.lexer.file);
            return self.foreign(head);
        }
        let mut line = self.input.lexer;
        line.skip_line();
        self.input.lexer.text = &line.text[..line.at];
        self.writer.cut(b"");
        Ok(())
    }

    /// Only typesetting shows where this file ends, so the next pass does not put it in place.
    pub fn leave_apart(&mut self, file: u16) {
        self.findings.note(whole_file(file));
    }

    /// TeX reads nothing after `\end{document}`, so the main file's last lines are copied.
    pub fn end_document(&mut self) -> Fallible {
        if self.input.is_reading_file() {
            self.copy_raw(self.input.lexer.text.len(), false, Reason::Verbatim)?;
            self.input.restart();
        }
        Ok(())
    }
}
