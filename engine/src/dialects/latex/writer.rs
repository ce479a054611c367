//! Tokens back to text that TeX reads as the same tokens.
//!
//! The writer follows the state that TeX's reader will be in. Untouched text finds it in the state
//! of the original, and so comes out byte for byte. Only at a seam does it add or drop anything:
//!
//! ```text
//! \times  k        \times k         a word must not fuse with a letter
//! \LaTeX  ␣        \LaTeX\space     a real space would be skipped
//! x  ⏎             x%⏎              a line end that was skipped must not become a space
//! f  (\def)  i     f{}i             what stopped a ligature still stops it
//! ```

use super::names::XSPACE;
use super::token::{Kind, Token};

/// A shorter line may be joined to the next.
const LONG_LINE: usize = 200;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    NewLine,
    MidLine,
    SkippingBlanks,
    /// Skipping blanks, and a letter would lengthen the name.
    AfterWord,
    /// A comment ended with its file.
    InComment,
}

/// What waits to see the next token.
#[derive(Default)]
struct Owed<'a> {
    indent: Option<(&'a [u8], Token)>,
    spaces: usize,
    line_end: bool,
    barrier: &'static [u8],
}

#[derive(Default)]
pub(super) struct Writer<'a> {
    pub text: Vec<u8>,
    /// The length and the token of each piece not yet reported to the observer.
    pub pieces: Option<Vec<(usize, Token)>>,
    pub line_end: &'static [u8],
    /// The last token written that TeX sees.
    pub last: Token,
    /// The last token ends a command that may set a letter or let one through.
    pub after_letter_command: bool,
    last_byte: u8,
    state: State,
    /// A line has lost a definition or a call since anything was last written.
    pub has_cut: bool,
    owes: bool,
    owed: Owed<'a>,
}

pub(super) fn ends_line(text: &[u8]) -> bool {
    matches!(text.last(), Some(b'\r' | b'\n'))
}

/// Whether a font may join this character to its neighbour, or a number go on with it.
fn may_join(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b".,-'`!?)]:;".contains(&byte)
}

impl<'a> Writer<'a> {
    pub fn new(line_end: &'static [u8], is_observed: bool) -> Self {
        Self { line_end, pieces: is_observed.then(Vec::new), ..Self::default() }
    }

    #[inline]
    fn push(&mut self, text: &[u8], token: Token) {
        match *text {
            [byte] => self.text.push(byte),
            _ => self.text.extend_from_slice(text),
        }
        if let Some(pieces) = &mut self.pieces {
            pieces.push((text.len(), token));
        }
    }

    /// Text, a brace, `$`, `&` or `#`.
    #[inline]
    pub fn characters(&mut self, text: &[u8], token: Token) {
        if self.owes || self.state == State::AfterWord {
            self.prepare_characters(text.first().copied().unwrap_or(b' '), token);
        }
        self.push(text, token);
        self.last_byte = text.last().copied().unwrap_or(0);
        (self.state, self.last, self.has_cut) = (State::MidLine, token, false);
    }

    #[inline(never)]
    fn prepare_characters(&mut self, first: u8, token: Token) {
        if self.owed.spaces == 1 && self.last.is(XSPACE) && first.is_ascii_alphabetic() {
            self.owed.spaces = 0;
        }
        let is_in_word = self.state == State::MidLine
            && self.last.kind == Kind::Text
            && token.kind == Kind::Text;
        if is_in_word && self.owed.line_end && self.line_is_short() {
            (self.owed.line_end, self.owed.indent) = (false, None);
        }
        if token.kind == Kind::Text && may_join(first) {
            self.raise_barrier();
        }
        self.settle();
        let is_seam = token.has(Token::BUILT)
            || token.depth != self.last.depth
            || token.owner != self.last.owner;
        let may_fuse =
            first.is_ascii_alphabetic() || (is_seam && (first == b'@' || !first.is_ascii()));
        if self.state == State::AfterWord && may_fuse {
            self.push(b" ", self.last);
        }
    }

    fn raise_barrier(&mut self) {
        let may_join = match self.last.kind {
            Kind::Text => may_join(self.last_byte),
            kind => matches!(kind, Kind::Control | Kind::Close) && self.after_letter_command,
        };
        if may_join && self.owed.spaces == 0 && !self.owed.barrier.is_empty() {
            let barrier = self.owed.barrier;
            self.settle();
            self.push(barrier, self.last);
            self.state = if barrier == b"{}" { State::MidLine } else { State::SkippingBlanks };
        }
    }

    /// Writes a command that may set a letter, or be gone by the time that TeX joins letters.
    pub fn letter_command(&mut self, name: &[u8], token: Token) {
        self.raise_barrier();
        self.control(name, true, token);
        self.after_letter_command = true;
    }

    fn line_is_short(&self) -> bool {
        self.text.len() < LONG_LINE || self.text[self.text.len() - LONG_LINE..].contains(&b'\n')
    }

    pub fn control(&mut self, name: &[u8], is_word: bool, token: Token) {
        if self.owes {
            self.settle();
        }
        self.text.push(b'\\');
        self.text.extend_from_slice(name);
        if let Some(pieces) = &mut self.pieces {
            pieces.push((1 + name.len(), token));
        }
        self.state = match name {
            _ if is_word => State::AfterWord,
            b" " => State::SkippingBlanks,
            _ if ends_line(name) => State::NewLine,
            _ => State::MidLine,
        };
        (self.last, self.has_cut, self.after_letter_command) = (token, false, false);
    }

    /// Verbatim text, or text that is copied without being read.
    pub fn raw(&mut self, text: &[u8], token: Token) {
        if !text.is_empty() {
            self.settle();
            self.push(text, token);
            (self.state, self.last, self.has_cut) = (State::MidLine, token, false);
        }
    }

    /// Whether TeX would read a blank written now as a space.
    #[inline]
    pub fn takes_a_space(&self) -> bool {
        self.state == State::MidLine
    }

    #[inline]
    pub fn space(&mut self, text: &'a [u8], token: Token, matters: bool) {
        if self.takes_a_space() {
            let text = if self.owed.line_end && !ends_line(text) { self.line_end } else { text };
            self.forgive_layout();
            self.push(text, token);
            self.state = if ends_line(text) { State::NewLine } else { State::SkippingBlanks };
            (self.last, self.has_cut) = (token, false);
        } else if matters {
            self.owed.spaces += 1;
            self.owed.line_end |= ends_line(text);
            self.owes = true;
        } else {
            self.gap(text, token, true);
        }
    }

    /// Blanks that TeX skipped. They are worth keeping for the layout of the source.
    pub fn gap(&mut self, text: &'a [u8], token: Token, may_be_space: bool) {
        let ends_line = ends_line(text);
        match self.state {
            State::NewLine if ends_line && self.owed.spaces == 0 => self.owed.indent = None,
            State::NewLine | State::InComment => {}
            State::MidLine if !ends_line => {}
            State::SkippingBlanks if !ends_line && self.has_cut => {}
            _ if self.owed.spaces > 0 || (self.state == State::MidLine && !may_be_space) => {
                self.owed.line_end |= ends_line;
                self.owes = true;
            }
            _ => {
                (self.owed.line_end, self.owed.indent) = (false, None);
                self.push(text, token);
                self.state = if ends_line { State::NewLine } else { State::SkippingBlanks };
            }
        }
    }

    pub fn indent(&mut self, text: &'a [u8], token: Token) {
        if self.state == State::NewLine || self.owed.line_end {
            (self.owed.indent, self.owes) = (Some((text, token)), true);
        }
    }

    pub fn comment(&mut self, text: &[u8], token: Token) {
        let is_bare = text.trim_ascii_end() == b"%";
        if is_bare && self.has_cut && self.state == State::NewLine && self.owed.spaces == 0 {
            self.owed.indent = None;
            self.has_cut = false;
            return;
        }
        let barrier = if self.owed.spaces == 0 { self.owed.barrier } else { b"" };
        self.settle();
        self.push(text, token);
        self.state = if ends_line(text) { State::NewLine } else { State::InComment };
        (self.owed.barrier, self.owes, self.has_cut) = (barrier, true, false);
    }

    pub fn par(&mut self, text: &[u8], token: Token) {
        self.end_paragraph();
        self.owed.indent = None;
        self.owed.line_end |= self.state != State::NewLine || self.owed.spaces > 0;
        self.settle();
        self.push(text, token);
        (self.state, self.last, self.has_cut) = (State::NewLine, token, false);
    }

    /// `\par` takes away one space, so after a character a line may end without `%`.
    pub fn end_paragraph(&mut self) {
        if self.state == State::MidLine && matches!(self.last.kind, Kind::Text | Kind::Math) {
            self.state = State::SkippingBlanks;
        }
    }

    pub fn finish(&mut self) {
        if self.state == State::InComment {
            return;
        }
        if self.state == State::MidLine {
            self.state = State::SkippingBlanks;
        }
        self.owed.spaces = 0;
        self.settle();
    }

    /// Something that TeX would have executed is gone from this place. `barrier` stands in for it
    /// between two characters.
    #[inline]
    pub fn cut(&mut self, barrier: &'static [u8]) {
        self.has_cut = true;
        if !barrier.is_empty() {
            (self.owed.barrier, self.owes) = (barrier, true);
        }
    }

    /// TeX skips spaces before an argument.
    pub fn forgive_spaces(&mut self) {
        self.owed.spaces = 0;
    }

    fn forgive_layout(&mut self) {
        if self.owes {
            (self.owed, self.owes) = Default::default();
        }
    }

    fn settle(&mut self) {
        let Owed { indent, spaces, line_end, .. } = std::mem::take(&mut self.owed);
        self.owes = false;
        if self.state == State::InComment {
            self.push(self.line_end, self.last);
            self.state = State::NewLine;
        }
        for _ in 0..spaces {
            // In the table of contents, a bare `\space` would be a space after a word again.
            if self.last.has(Token::SHELTERED) {
                self.push(b"\\protect", self.last);
            }
            self.push(b"\\space", self.last);
            self.state = State::AfterWord;
        }
        if line_end && self.state != State::NewLine {
            if self.state == State::MidLine {
                self.push(b"%", self.last);
            }
            self.push(self.line_end, self.last);
            self.state = State::NewLine;
        }
        if let (Some((text, token)), State::NewLine) = (indent, self.state) {
            self.push(text, token);
        }
    }
}
