//! Verbatim text and URLs, which are copied without being read as tokens.

use super::expander::{Expander, TOKEN_WORK};
use super::keep::{Hold, Reason};
use super::names::Meaning;
use super::reader::Log;
use super::slots::{OPTION, STAR, URL, VERBATIM};
use super::table::Facts;
use super::token::{Kind, Name, Token};
use super::{contains_any, find};
use crate::diagnostic::Fallible;

/// Options that let a listing run commands.
const ESCAPES: [&[u8]; 6] =
    [b"escapeinside", b"escapechar", b"mathescape", b"texcl", b"commandchars", b"{alltt}"];
/// Parts of the names of environments that show source text.
const SHOWS_SOURCE: &str = "verb Verb code Code listing lst source syntax";
/// What stands in the body of a document only where it is quoted.
const PREAMBLE: &str = r"\documentclass \usepackage {document} \newcommand";
const LONGEST_GLANCE: usize = 2000;

impl Expander<'_, '_> {
    /// Whether an environment that is about to be read may be some unknown package's listing.
    pub fn may_be_verbatim(&mut self, name: Name) -> bool {
        let (entry, lexer) = (&self.input.names[name], &self.input.lexer);
        let is_known = entry.facts.has(Facts::DEFINED | Facts::ASSIGNED | Facts::VERBATIM);
        if is_known || !self.packages.has_unknown || !self.input.is_reading_file() {
            return false;
        }
        let body = &lexer.text[lexer.at..lexer.text.len().min(lexer.at + LONGEST_GLANCE)];
        self.work += 8 * body.len() as u64;
        let body = &body[..find(body, &closing_of(&entry.text)).unwrap_or(body.len())];
        contains_any(&entry.text, SHOWS_SOURCE) || contains_any(body, PREAMBLE)
    }

    /// The arguments of a command like `\verb` or `\href`, up to the verbatim one.
    pub fn verbatim_argument(&mut self, command: Token) -> Fallible {
        if self.place.in_picture && *self.input.names[command.value].text == *b"path" {
            self.slots = Default::default();
            return Ok(());
        } else if !self.input.rewind_to(command) {
            return self.verbatim_tokens(command);
        }
        let (text, start) = (self.input.lexer.text, self.input.lexer.at);
        let mut end = start;
        loop {
            let slot = self.slots.signature.first();
            let rest = &text[end..];
            end += match (slot, rest.first()) {
                (STAR, Some(b'*')) => 1,
                (OPTION, Some(b'[')) => balanced_len(rest, b']').unwrap_or(0),
                (STAR | OPTION, _) => 0,
                // TikZ has a `\path` too.
                (URL, _)
                    if !rest
                        .trim_ascii_start()
                        .first()
                        .is_some_and(|byte| b"{|+!=".contains(byte)) =>
                {
                    0
                }
                (URL | VERBATIM, _) => verbatim_len(
                    rest,
                    slot == URL || self.input.names[command.value].text.len() != "verb".len(),
                ),
                _ => balanced_len(rest, b'}').unwrap_or(0),
            };
            self.next_slot();
            if matches!(slot, URL | VERBATIM | 0) {
                let is_read = slot == URL
                    || matches!(self.input.names[command.value].meaning, Meaning::Macro(_));
                return self.copy_raw(end, is_read, Reason::Verbatim);
            }
        }
    }

    /// A macro has read the argument already. Written out, it is read afresh as verbatim text,
    /// which gives the same only if it is plain.
    fn verbatim_tokens(&mut self, command: Token) -> Fallible {
        let is_url = self.slots.signature.first_required() == URL;
        let mut log = Log::new();
        let _ = self.input.take_option(&mut log);
        let options = log.len();
        let first = self.input.take_solid(&mut log);
        let read = match first.kind {
            Kind::Open => self.input.take_rest_of_group(first, &mut log),
            Kind::Text => self.input.take_until(&[first], &mut log, &mut self.work),
            _ => Err(super::reader::Miss::Missing),
        };
        self.spend(TOKEN_WORK * log.len() as u64)?;
        let is_plain = |token: &Token| match token.kind {
            Kind::Text | Kind::Open | Kind::Close | Kind::Math | Kind::Tab => true,
            Kind::Space => self.input.texts.of(*token) == b" ",
            Kind::Control => is_url && !self.input.names[token.value].is_word,
            _ => false,
        };
        let is_whole = read.is_ok() && log.last().is_some_and(|last| last.depth == command.depth);
        if !is_whole || !log[options..].iter().all(is_plain) {
            self.blame(command, Reason::Verbatim);
        }
        if read.is_err() {
            self.input.give_back(&mut log, 0);
        }
        while !matches!(self.slots.signature.first(), URL | VERBATIM | 0) {
            self.next_slot();
        }
        self.next_slot();
        self.write_quoted(&log, Hold::Needed, Reason::Verbatim)
    }

    pub fn verbatim_environment(&mut self, head: Token, name: Name) -> Fallible {
        if !self.input.is_reading_file() {
            self.blame(head, Reason::Verbatim);
            return Ok(());
        }
        let (text, start) = (self.input.lexer.text, self.input.lexer.at);
        let entry = &self.input.names[name];
        let closing = closing_of(&entry.text);
        let end = find(&text[start..], &closing).map_or(text.len(), |len| start + len);
        let is_read = entry.facts.has(Facts::CATEGORIES)
            || entry.text.starts_with(b"filecontents")
            || entry.text.starts_with(b"semi");
        // The options of a listing are ordinary text.
        let options = text[start..end]
            .starts_with(b"[")
            .then(|| balanced_len(&text[start..end], b']'))
            .flatten();
        self.copy_raw(start + options.unwrap_or(0), true, Reason::Verbatim)?;
        self.copy_raw(end, is_read, Reason::Verbatim)
    }

    /// Copies the current file up to `end`. Commands that LaTeX may run in it must stay defined.
    pub fn copy_raw(&mut self, end: usize, is_read: bool, reason: Reason) -> Fallible {
        let token = self.input.lexer.take_raw(end);
        let text = self.input.texts.of(token);
        self.spend(4 * text.len() as u64)?;
        self.writer.raw(text, token);
        if text.contains(&b'\\') && (is_read || self.has_escapes()) {
            self.mention_raw(text, reason)?;
        }
        Ok(())
    }

    pub fn mention_raw(&mut self, text: &[u8], reason: Reason) -> Fallible {
        self.spend(4 * text.len() as u64)?;
        for word in commands_in(text) {
            self.spend(4 * TOKEN_WORK)?;
            let name = self.input.names.intern(word);
            self.hold(name, Hold::Needed, reason);
        }
        Ok(())
    }

    fn has_escapes(&mut self) -> bool {
        let texts = &mut self.input.texts;
        for text in &texts.texts[texts.searched..] {
            self.work += 8 * text.len() as u64;
            texts.has_escapes |= ESCAPES.iter().any(|word| find(text, word).is_some());
        }
        texts.searched = texts.texts.len();
        texts.has_escapes
    }
}

fn closing_of(environment: &[u8]) -> Vec<u8> {
    [b"\\end{", environment, b"}"].concat()
}

/// The letters after each backslash.
pub(super) fn commands_in(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let rests = text.split(|&byte| byte == b'\\').skip(1);
    rests.map(|rest| &rest[..rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()])
}

/// The length up to and with the first `closer` outside braces.
fn balanced_len(text: &[u8], closer: u8) -> Option<usize> {
    let mut depth = 0_isize;
    let end = text.iter().take(1 << 14).position(|&byte| {
        depth += isize::from(byte == b'{') - isize::from(byte == b'}');
        byte == closer && depth <= 0
    });
    end.map(|end| end + 1)
}

/// The length of `|text|`, or of `{text}` where braces may delimit it.
fn verbatim_len(text: &[u8], takes_braces: bool) -> usize {
    let blanks = text.iter().take_while(|&&byte| byte == b' ').count();
    let len = match &text[blanks..] {
        group @ [b'{', ..] if takes_braces => balanced_len(group, b'}'),
        [b'\\' | b'}', ..] if takes_braces => None,
        [delimiter, rest @ ..] => crate::scan::find_any(rest, [*delimiter, b'\r', b'\n'])
            .filter(|&at| rest[at] == *delimiter)
            .map(|at| at + 2),
        [] => None,
    };
    len.map_or(0, |len| blanks + len)
}
