//! Commands that stay in the output, and the arguments that follow them.
//!
//! Arguments are not read ahead. A command leaves its signature in `slots`, and each token that
//! follows is offered to the first slot left.

use super::expander::Expander;
use super::keep::{Hold, Reason};
use super::macros::Macro;
use super::names::{Meaning, RELAX};
use super::scopes::{Mode, Opening};
use super::slots::*;
use super::table::Facts;
use super::token::{Kind, NOBODY, Name, Token, solid};
use crate::diagnostic::Fallible;

/// Deeper than this, arguments and undecided conditionals are taken to be a recursion that only
/// LaTeX can end.
pub(super) const DEEPEST_DOUBT: usize = 48;

#[derive(Clone, Copy, Default)]
pub(super) struct Slots {
    pub signature: Signature,
    pub command: Name,
    /// A macro stood here, so the command did not see what now follows it.
    pub is_shielded: bool,
    pub is_spaced: bool,
    is_after_option: bool,
    was_blank: bool,
}

impl Slots {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.signature.is_empty()
    }

    #[inline]
    pub fn skips_spaces(&self) -> bool {
        let looks_ahead = matches!(self.signature.first(), STAR | OPTION) && !self.is_shielded;
        !self.is_empty()
            && (looks_ahead
                || self.signature.needs_argument()
                || matches!(self.signature.first_required(), VERTICAL | SKIPS))
    }

    /// Whether the next token may well be an argument.
    pub fn is_waiting(&self) -> bool {
        self.signature.needs_argument() || matches!(self.signature.first(), UNKNOWN | ALL_LOOKED_AT)
    }

    /// Whether the next token is wanted as it is written.
    #[inline]
    pub fn quotes(&self) -> bool {
        !self.is_empty()
            && matches!(
                self.signature.first_required(),
                LOOKED_AT | DEFINED | DEFINITION | VARIABLES | URL | VERBATIM
            )
    }
}

/// What to do with a macro that stands where an argument may.
pub(super) enum Verdict {
    Expand,
    Brace,
    Leave(Reason),
}

impl Expander<'_, '_> {
    /// Writes a command that is not expanded, and expects its arguments.
    pub fn foreign(&mut self, token: Token) -> Fallible {
        if !self.slots.is_empty() && self.fill_slot(token)? {
            return Ok(());
        }
        if self.is_conditional(token) {
            return self.undecided(token);
        }
        let entry = &self.input.names[token.value];
        let facts = entry.facts;
        let own = match &entry.meaning {
            Meaning::Macro(own) if !own.is_helper && !token.has(Token::FOREIGN) => {
                Some(own.clone())
            }
            _ => None,
        };
        let is_separator =
            entry.primitive == Some(super::primitives::Primitive::EndRow) || *entry.text == *b"and";
        if is_separator
            && self.place.environment == 0
            && self.place.keys.is_some_and(|depth| token.depth > depth)
        {
            self.findings.note(self.last_listed);
        }
        self.note_written(token);
        self.write_control(token);
        if let Some(own) = own {
            return self.follow_kept_macro(token, &own);
        }
        if facts.has(Facts::CATEGORIES) {
            return self.change_categories(token);
        }
        self.expect(token, facts.signature)
    }

    pub fn expect(&mut self, command: Token, signature: Signature) -> Fallible {
        let was_blank = std::mem::replace(&mut self.is_blank, false);
        self.slots = Slots { signature, command: command.value, was_blank, ..Slots::default() };
        self.pass_silent_slots();
        match signature.first_required() {
            URL | VERBATIM => self.verbatim_argument(command),
            _ => Ok(()),
        }
    }

    /// Draws the consequences of a control sequence being in the output.
    pub fn note_written(&mut self, token: Token) {
        let entry = &mut self.input.names[token.value];
        let is_fragile = !entry.facts.has(Facts::ROBUST) && entry.is_word;
        let is_own = !matches!(&entry.meaning, Meaning::Outside) && entry.history.last.is_some();
        if is_own && !token.has(Token::FOREIGN) {
            let hold = if token.has(Token::INERT) { Hold::Kept } else { Hold::Needed };
            self.hold(token.value, hold, Reason::ArgumentOf(self.writer.last.name()));
        } else if !token.has(Token::FOREIGN) {
            entry.history.is_used_outside = true;
        }
        if is_fragile
            && self.place.is_moving
            && token.has(Token::SHELTERED)
            && !self.follows_protect()
        {
            self.findings.note(self.last_sheltered);
        }
    }

    pub fn follows_protect(&self) -> bool {
        self.writer.last.is(super::names::PROTECT)
    }

    pub fn pass_silent_slots(&mut self) {
        match self.slots.signature.first() {
            VERTICAL => self.is_blank = true,
            SILENT => self.is_blank = self.slots.was_blank,
            ARROW => self.place.in_arrow = true,
            _ => return,
        }
        self.slots = Slots::default();
    }

    pub fn next_slot(&mut self) {
        self.slots.signature = self.slots.signature.rest();
        self.slots.is_spaced = false;
        self.pass_silent_slots();
    }

    /// Offers a token to the slots. True if it has been dealt with.
    pub fn fill_slot(&mut self, token: Token) -> Fallible<bool> {
        let first = self.input.first_byte(token);
        if first == Some(b'<')
            && self.packages.has("beamer")
            && self.input.texts.of(token).ends_with(b">")
        {
            self.write_characters(token);
            return Ok(true);
        }
        loop {
            match (self.slots.signature.first(), first) {
                (0, _) => return Ok(false),
                (STAR, Some(b'*')) | (OPTION, Some(b'['))
                    if self.slots.is_shielded && !self.place.in_picture =>
                {
                    return Ok(self.shield(token));
                }
                (STAR, Some(b'*')) => return Ok(self.single_argument(token)),
                (UNKNOWN | ALL_LOOKED_AT, Some(b'*')) if token.value == 1 => {
                    return Ok(self.single_argument(token));
                }
                (OPTION | UNKNOWN, Some(b'[')) if !self.slots.quotes() => {
                    return Ok(self.open_bracket(token));
                }
                (OPTION | ALL_LOOKED_AT, Some(b'[')) => return self.quoted_argument(token),
                (GROUP, _) if token.kind == Kind::Open && self.slots.is_shielded => {
                    return Ok(self.shield(token));
                }
                (GROUP, _) if token.kind == Kind::Open => {
                    return Ok(self.open_argument(TEXT, token));
                }
                (STAR | OPTION | GROUP, _) => self.next_slot(),
                (PEEK, Some(b'.' | b',')) if self.slots.is_shielded => {
                    return Ok(self.shield(token));
                }
                (DOTS, _) if self.slots.is_shielded && self.would_change_dots(token) => {
                    return Ok(self.shield(token));
                }
                (slot, _) => return self.fill_required(slot, token),
            }
        }
    }

    fn fill_required(&mut self, slot: u8, token: Token) -> Fallible<bool> {
        let is_quoted = self.slots.quotes()
            || (slot == INDEX && token.depth == self.input.lexer.depth)
            || slot == NAME;
        match (slot, token.kind) {
            (_, Kind::Close | Kind::Par) | (PEEK | DOTS | SKIPS, _) => {}
            _ if is_quoted => return self.quoted_argument(token),
            (ALL_LOOKED_AT, Kind::Open) => return self.quoted_argument(token),
            (_, Kind::Open) => return Ok(self.open_argument(slot, token)),
            (_, Kind::Control) if self.is_structural(token) && slot != ALL_LOOKED_AT => {}
            (TOKENS, Kind::Text)
                if self.input.texts.of(token).iter().all(|byte| b"0123456789= ".contains(byte)) =>
            {
                self.write(token);
                return Ok(true);
            }
            (BOX | DIAGRAM, Kind::Text | Kind::Control) => {
                if token.kind == Kind::Control {
                    self.note_written(token);
                }
                self.write(token);
                return Ok(true);
            }
            // The command may take this one and look further.
            (ALL_LOOKED_AT, Kind::Control) if self.is_separator(token) => {
                return Ok(self.single_argument(token));
            }
            (UNKNOWN | ALL_LOOKED_AT | FIELD | TOKENS | BODY, _) | (_, Kind::Math | Kind::Tab) => {}
            _ => return Ok(self.single_argument(token)),
        }
        self.slots = Slots::default();
        Ok(false)
    }

    fn is_separator(&self, token: Token) -> bool {
        let entry = &self.input.names[token.value];
        match &entry.meaning {
            Meaning::Macro(own) => own.parameters.is_empty() && own.body.is_empty(),
            _ => {
                !entry.is_word
                    && matches!(entry.primitive, None | Some(super::primitives::Primitive::EndRow))
            }
        }
    }

    /// No author means such a command as an argument, so the signature was wrong.
    fn is_structural(&self, token: Token) -> bool {
        let entry = &self.input.names[token.value];
        entry.primitive.is_some() && token.value != RELAX || entry.facts.signature.has(VERBATIM)
    }

    fn would_change_dots(&self, token: Token) -> bool {
        match token.kind {
            Kind::Control => !self.input.names[token.value].text.starts_with(b"math"),
            Kind::Text => self.input.category(token) != 11,
            kind => kind != Kind::Open,
        }
    }

    /// Hides the token from the command before it, as the macro that stood between them did.
    fn shield(&mut self, token: Token) -> bool {
        self.write_control(Token::control(RELAX, token));
        self.slots = Slots::default();
        false
    }

    fn single_argument(&mut self, token: Token) -> bool {
        let token = self.input.single(token);
        if token.kind == Kind::Control {
            self.note_written(token);
        }
        self.write(token);
        self.slots.is_shielded = false;
        self.next_slot();
        true
    }

    fn enter_argument(&mut self, opening: Opening, token: Token) {
        self.writer.forgive_spaces();
        self.write_characters(token);
        self.slots.signature = self.slots.signature.rest();
        (self.slots.is_shielded, self.slots.is_spaced) = (false, false);
        self.slots.is_after_option = token.kind == Kind::Text;
        self.open_frame(opening, token);
        self.place.arguments += 1;
        self.place.is_stored |= self.in_preamble;
        if self.place.arguments as usize > DEEPEST_DOUBT && token.owner != NOBODY {
            self.blame(token, Reason::Recursive);
        }
    }

    fn open_argument(&mut self, slot: u8, token: Token) -> bool {
        let is_group = matches!(slot, TEXT | BOX | FIELD);
        let (was_stored, was_math) = (self.place.is_stored, self.place.mode == Mode::Math);
        let command = self.slots.command;
        self.enter_argument(if is_group { Opening::Box } else { Opening::Argument }, token);
        let place = &mut self.place;
        // A primitive runs its group at once, and so does the plainest of boxes.
        place.arguments -= u32::from(matches!(slot, BOX | FIELD));
        place.mode = match slot {
            TEXT | BOX | MOVING | CAPITALS => Mode::Text,
            MATH | FIELD | DIAGRAM => Mode::Math,
            ARGUMENT if was_math => Mode::Math,
            _ => Mode::Unknown,
        };
        place.is_stored |= matches!(slot, STORED | TOKENS);
        place.is_moving |= matches!(slot, MOVING | CASED | INDEX);
        place.in_index |= slot == INDEX;
        place.keys =
            (matches!(slot, KEYS | LIST) || (slot == UNKNOWN && !was_math)).then_some(token.depth);
        if let Some(frame) = self.scopes.frames.last_mut() {
            frame.has_values = slot == LIST;
        }
        if matches!(slot, CASED | CAPITALS) {
            place.case = slot;
        }
        if self.input.names[command].facts.signature.has(SILENT) {
            place.is_stored = was_stored || slot == STORED;
        }
        true
    }

    fn open_bracket(&mut self, token: Token) -> bool {
        let is_wrapped = self.findings.is_noted(token);
        let signature = self.slots.signature;
        self.enter_argument(Opening::Bracket { is_wrapped }, token);
        if is_wrapped {
            self.write_characters(Token::character(b'{', token));
        }
        self.place.keys = Some(token.depth);
        self.place.is_moving |= signature.has(MOVING);
        self.place.case = [CAPITALS, CASED]
            .into_iter()
            .find(|&slot| signature.has(slot))
            .unwrap_or(self.place.case);
        if self.place.mode != Mode::Math {
            self.place.mode = Mode::Unknown;
        }
        true
    }

    /// Text in a place where some characters need care.
    #[inline(never)]
    pub fn watched_text(&mut self, token: Token) -> Fallible {
        if !self.slots.is_empty() && self.fill_slot(token)? {
            return Ok(());
        }
        let text = self.input.texts.of(token);
        self.work += 4 * text.len() as u64;
        self.check_special_characters(token);
        if text == b"]" && self.close_bracket(token) {
            return Ok(());
        }
        if let Some(depth) = self.place.keys
            && self.place.math == 0
            && let Some(frame) = self.scopes.frames.last_mut()
        {
            if token.depth <= depth {
                frame.has_values |= text.contains(&b'=');
            } else if frame.has_values && text.contains(&b',') {
                self.findings.note(self.last_listed);
            }
        }
        if self.place.in_picture {
            self.note_picture_variables(text);
        }
        if self.place.in_index && text.contains(&b'|') {
            self.note_index_format(token);
        }
        self.write_characters(token);
        Ok(())
    }

    /// A `]` that a macro brought must not end the option, so the next pass puts braces around it.
    fn close_bracket(&mut self, token: Token) -> bool {
        let Some(frame) = self.frame(self.place.bracket) else { return false };
        if token.depth > frame.opener.depth {
            self.findings.note(frame.opener);
            return false;
        }
        if frame.opening == (Opening::Bracket { is_wrapped: true }) {
            self.write_characters(Token::character(b'}', token));
        }
        self.write_characters(token);
        self.close_frame(self.place.bracket);
        true
    }

    /// TikZ gives these names a meaning of its own in `let` and `plot`.
    fn note_picture_variables(&mut self, text: &[u8]) {
        for word in text.split(|byte| !byte.is_ascii_alphabetic()) {
            let letters: &[u8] = match word {
                b"let" => b"pxyn",
                b"plot" => b"x",
                b"variable" => b"xyztuvr",
                _ => continue,
            };
            for letter in letters {
                let name = self.input.names.intern(&[*letter]);
                self.hold(name, Hold::Kept, Reason::Redefined);
            }
        }
    }

    pub fn macro_in_slot(&mut self, definition: &Macro) -> Verdict {
        let (slot, command) = (self.slots.signature.first_required(), self.slots.command);
        let takes_nothing = definition.parameters.is_empty();
        let mut body = solid(&definition.body);
        let first = body.next();
        let is_one_character = body.next().is_none()
            && first.is_some_and(|only| only.kind == Kind::Text && only.value == 1);
        match slot {
            _ if self.slots.quotes() => Verdict::Leave(Reason::ArgumentOf(command)),
            UNKNOWN if self.slots.is_spaced && (!takes_nothing || self.is_past_arguments()) => {
                self.slots = Slots::default();
                Verdict::Expand
            }
            UNKNOWN if takes_nothing && is_one_character => Verdict::Expand,
            BODY => Verdict::Leave(Reason::ArgumentOf(command)),
            UNKNOWN | ALL_LOOKED_AT => Verdict::Leave(Reason::MaybeArgumentOf(command)),
            FIELD if takes_nothing && self.is_one_field(&definition.body) => Verdict::Brace,
            FIELD | BOX | DIAGRAM => Verdict::Expand,
            _ if !self.slots.signature.needs_argument() => {
                self.slots.is_shielded = true;
                Verdict::Expand
            }
            _ if takes_nothing => Verdict::Brace,
            _ => Verdict::Leave(Reason::ArgumentOf(command)),
        }
    }

    /// Whether a macro after an unknown command and a space is unlikely to be an argument: a
    /// braced one came before it, and none comes after.
    fn is_past_arguments(&mut self) -> bool {
        let mut log = Vec::new();
        let next = self.input.take_solid(&mut log);
        self.input.give_back(&mut log, 0);
        next.kind != Kind::Open && !self.slots.is_after_option
    }

    /// Whether a body is like `\mathbf{v}`, which is the same field with or without braces.
    fn is_one_field(&self, body: &[Token]) -> bool {
        matches!(body, [command, open, ..] if command.kind == Kind::Control
            && open.kind == Kind::Open
            && super::macros::group_end(body, 1) == body.len() - 1
            && self.input.names[command.value].text.starts_with(b"math"))
    }
}
