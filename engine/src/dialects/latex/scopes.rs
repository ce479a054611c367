//! Groups, environments, math and the arguments of foreign commands: where the expander is.

use super::expander::Expander;
use super::foreign::Slots;
use super::lexer::Categories;
use super::names::Meaning;
use super::slots::{OPTION, Signature};
use super::token::{Kind, Name, Token};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Mode {
    #[default]
    Text,
    Math,
    /// Drawing commands, between which spaces do not count.
    Picture,
    Unknown,
}

/// What is true of the text being read. A frame saves it and puts it back.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub mode: Mode,
    /// How many arguments of foreign commands are open. LaTeX may run one later, twice or never.
    pub arguments: u32,
    /// How many of them may never be run, so that a recursion through them may end.
    pub skippable: u32,
    /// How many environments with cells are open.
    pub tables: u32,
    pub is_stored: bool,
    pub is_moving: bool,
    /// `CASED`, `CAPITALS`, `WORDS`, `UNITS` or 0.
    pub case: u8,
    /// The depth of the text that opened an argument which may hold no `\par`.
    pub short: Option<u32>,
    pub in_index: bool,
    pub in_picture: bool,
    pub in_arrow: bool,
    /// The depth of the text that opened a list of keys, in which a comma matters.
    pub keys: Option<u32>,
    /// That list has shown itself to be one of keys and values, and not a piece of text.
    pub has_values: bool,
    /// The innermost frames of each kind that no brace has hidden, counted from 1.
    pub brace: u32,
    pub bracket: u32,
    pub math: u32,
    pub environment: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opening {
    Brace,
    /// An argument that is a group.
    Box,
    /// An argument that is not known to be a group.
    Argument,
    Bracket {
        is_wrapped: bool,
    },
    Group,
    Environment {
        name: Name,
        has_cells: bool,
    },
    Math {
        is_display: bool,
    },
}

pub(super) struct Frame {
    pub opening: Opening,
    pub opener: Token,
    /// How many undecided conditionals were open around it.
    doubts: usize,
    outer: Place,
    slots: Slots,
    categories: Categories,
    saved_len: usize,
}

impl Frame {
    fn may_be_no_group(&self) -> bool {
        matches!(self.opening, Opening::Argument | Opening::Bracket { .. })
    }
}

#[derive(Default)]
pub(super) struct Scopes {
    pub frames: Vec<Frame>,
    saved: Vec<(Name, Meaning, u32)>,
}

impl Scopes {
    pub fn bytes(&self) -> usize {
        self.frames.capacity() * size_of::<Frame>()
            + self.saved.capacity() * size_of::<(Name, Meaning, u32)>()
    }
}

impl Expander<'_, '_> {
    /// The arguments still expected are looked for again when the frame closes.
    pub fn open_frame(&mut self, opening: Opening, opener: Token) {
        self.work += 30;
        self.scopes.frames.push(Frame {
            opening,
            opener,

            doubts: self.conditionals.doubts,
            outer: self.place,
            slots: std::mem::take(&mut self.slots),
            categories: self.input.categories,
            saved_len: self.scopes.saved.len(),
        });
        let (place, index) = (&mut self.place, self.scopes.frames.len() as u32);
        match opening {
            Opening::Brace | Opening::Box | Opening::Argument => {
                *place = Place {
                    brace: index,
                    bracket: 0,
                    math: 0,
                    environment: 0,
                    keys: None,
                    has_values: false,
                    in_arrow: false,
                    ..*place
                };
                if place.mode == Mode::Picture {
                    place.mode = Mode::Unknown;
                }
            }
            Opening::Bracket { .. } => place.bracket = index,
            Opening::Environment { has_cells, .. } => {
                (place.environment, place.math) = (index, 0);
                place.tables += u32::from(has_cells);
            }
            Opening::Math { .. } => (place.math, place.mode, place.case) = (index, Mode::Math, 0),
            Opening::Group => {}
        }
    }

    /// Closes the frame with this number, and any left open inside it. 0 closes nothing.
    pub fn close_frame(&mut self, number: u32) {
        let Some(index) = (number as usize).checked_sub(1) else { return };
        self.scopes.frames.truncate(index + 1);
        let Some(frame) = self.scopes.frames.pop() else { return };
        let mut unsure = Vec::new();
        if frame.may_be_no_group() {
            unsure.extend(self.scopes.saved.iter().skip(frame.saved_len).map(|saved| saved.0));
        }
        self.restore(frame.saved_len);
        for name in unsure {
            self.work += 100;
            self.assign(name, Meaning::Unsure, false);
        }
        (self.place, self.slots) = (frame.outer, frame.slots);
        self.input.categories.at_is_letter = frame.categories.at_is_letter;
        self.pass_silent_slots();
    }

    pub fn frame(&self, number: u32) -> Option<&Frame> {
        self.scopes.frames.get((number as usize).checked_sub(1)?)
    }

    pub fn close_group(&mut self) {
        if self.scopes.frames.last().is_some_and(|frame| frame.opening == Opening::Group) {
            self.close_frame(self.scopes.frames.len() as u32);
        }
    }

    pub fn is_in_cell(&self) -> bool {
        let opening = self.scopes.frames.last().map(|frame| frame.opening);
        matches!(opening, Some(Opening::Environment { has_cells: true, .. }))
    }

    /// Each cell of a table is a scope.
    pub fn end_cell(&mut self, ends_row: bool) {
        self.place.in_arrow = false;
        if let Some(frame) = self.scopes.frames.last()
            && (!ends_row || self.is_in_cell())
        {
            self.restore(frame.saved_len);
        }
    }

    /// In a diagram of TikZ's, `&` takes an option.
    pub fn expect_column_gap(&mut self) {
        if let Some(Frame { opening: Opening::Environment { name, .. }, .. }) =
            self.scopes.frames.last()
            && *self.input.names[*name].text == *b"tikzcd"
        {
            self.slots.signature = Signature::new(&[OPTION]);
        }
    }

    pub fn math_shift(&mut self, token: Token) {
        let open = self.frame(self.place.math).map(|frame| frame.opening);
        let is_inline = open == Some(Opening::Math { is_display: false });
        if is_inline && self.writer.last.kind == Kind::Math && self.writer.has_cut {
            // A formula that expanded to nothing must not become `$$`.
            self.writer.space(b" ", token, false);
        }
        self.write_characters(token);
        let is_double = !is_inline && self.input.peek().kind == Kind::Math;
        if is_double {
            self.is_after_display = true;
            let second = self.input.next();
            self.write_characters(second);
        }
        match open {
            Some(_) if is_inline || is_double => self.close_frame(self.place.math),
            _ => self.open_frame(Opening::Math { is_display: is_double }, token),
        }
    }

    pub fn assign(&mut self, name: Name, meaning: Meaning, is_global: bool) {
        let level = if is_global { 0 } else { self.scopes.frames.len() as u32 };
        let entry = &mut self.input.names[name];
        let old = (
            std::mem::replace(&mut entry.meaning, meaning),
            std::mem::replace(&mut entry.level, level),
        );
        if level != 0 && old.1 != level {
            self.scopes.saved.push((name, old.0, old.1));
        }
    }

    fn restore(&mut self, saved_len: usize) {
        while self.scopes.saved.len() > saved_len
            && let Some((name, meaning, level)) = self.scopes.saved.pop()
        {
            // As in TeX, a global assignment outlives what was saved before it.
            let entry = &mut self.input.names[name];
            if entry.level != 0 {
                (entry.meaning, entry.level) = (meaning, level);
            }
        }
    }

    /// Whether TeX is sure to read this text, once and in its turn.
    pub fn is_certain(&self) -> bool {
        self.place.arguments == 0 && self.conditionals.doubts == 0
    }

    pub fn is_in_decided_branch(&self) -> bool {
        self.scopes.frames.last().map_or(0, |frame| frame.doubts) == self.conditionals.doubts
    }

    /// Whether an assignment made here is sure to hold wherever it could be seen.
    pub fn is_sure_to_assign(&self, is_global: bool) -> bool {
        match self.scopes.frames.last() {
            Some(frame) if !is_global => !frame.may_be_no_group() && self.is_in_decided_branch(),
            _ => self.is_certain(),
        }
    }
}
