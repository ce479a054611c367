//! Commands that stay in the output, and the arguments that follow them.
//!
//! Arguments are not read ahead. A command leaves its signature in `slots`, and each token that
//! follows is offered to the first slot left.

use super::expander::Expander;
use super::keep::{Hold, Reason};

use super::names::{Meaning, PROTECT, RELAX};
use super::scopes::{Mode, Opening};
use super::slots::*;
use super::table::Facts;
use super::token::{Kind, NOBODY, Name, Token};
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
    pub is_on_next_line: bool,
    pub is_after_option: bool,
    was_blank: bool,
}

impl Slots {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.signature.is_empty()
    }

    #[inline]
    pub fn skips_spaces(&self) -> bool {
        let looks_ahead =
            matches!(self.signature.first(), STAR | OPTION | PATTERN) && !self.is_shielded;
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

impl Expander<'_, '_> {
    /// Writes a command that is not expanded, and expects its arguments.
    pub fn foreign(&mut self, token: Token) -> Fallible {
        if !self.slots.is_empty() && self.fill_slot(token)? {
            return Ok(());
        }
        if self.is_conditional(token) {
            return self.undecided(token);
        }
        self.packages.infer_from_use(token.value, &mut self.input.names, &mut self.work);
        let entry = &self.input.names[token.value];
        let facts = entry.facts;
        let own = match &entry.meaning {
            Meaning::Macro(own) if !entry.is_helper() && !token.has(Token::FOREIGN) => {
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
        // A command that looks ahead cannot be expanded, so `\protect` does it no harm.
        if self.is_exposed(token)
            && own.is_none()
            && matches!(facts.signature.first(), STAR | OPTION)
        {
            self.write_control(Token::control(PROTECT, token));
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

    pub fn pass_silent_slots(&mut self) {
        match self.slots.signature.first() {
            VERTICAL => {
                self.is_blank = true;
                self.note_margin();
            }
            SILENT => self.is_blank = self.slots.was_blank,
            ARROW => self.place.in_arrow = true,
            _ => return,
        }
        self.slots = Slots::default();
    }

    pub fn next_slot(&mut self) {
        self.slots.signature = self.slots.signature.rest();
        (self.slots.is_spaced, self.slots.is_on_next_line) = (false, false);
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
                _ if self.slots.is_shielded && self.would_react_to(token) => {
                    return Ok(self.shield(token));
                }
                (STAR, Some(b'*')) => return Ok(self.single_argument(token)),
                (UNKNOWN | ALL_LOOKED_AT, Some(b'*')) if token.value == 1 => {
                    return Ok(self.single_argument(token));
                }
                (OPTION | UNKNOWN, Some(b'[')) if !self.slots.quotes() => {
                    return Ok(self.open_bracket(token));
                }
                (OPTION | PATTERN | ALL_LOOKED_AT, Some(b'[')) => {
                    return self.quoted_argument(token);
                }

                (GROUP, _) if token.kind == Kind::Open => {
                    let slot = if self.place.mode == Mode::Math { ARGUMENT } else { TEXT };
                    return Ok(self.open_argument(slot, token));
                }
                (STAR | OPTION | PATTERN | GROUP | PARENTHESES, _) => self.next_slot(),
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

    /// Whether the command peeks at what follows it, and would act on this token.
    fn would_react_to(&self, token: Token) -> bool {
        match (self.slots.signature.first(), self.input.first_byte(token)) {
            (STAR, Some(b'*')) | (OPTION | PATTERN, Some(b'[')) | (PARENTHESES, Some(b'(')) => {
                !self.place.in_picture
            }
            // The physics package joins a `\bra` to a `\ket` that it sees after it.
            (PARENTHESES, None) => *self.input.names[token.name()].text == *b"ket",
            (GROUP, _) => token.kind == Kind::Open,
            (PEEK, Some(b'.' | b',')) => true,
            (PEEK, None) => {
                token.kind == Kind::Close && self.writer.text.trim_ascii_end().ends_with(b"{")
            }
            (DOTS, _) => self.would_change_dots(token),
            _ => false,
        }
    }

    /// `\dots` adapts to any operator, and its kin only to punctuation and closing delimiters.
    fn would_change_dots(&self, token: Token) -> bool {
        let adapts = *self.input.names[self.slots.command].text == *b"dots";
        let name = &self.input.names[token.name()].text;
        match (token.kind, self.input.first_byte(token)) {
            (Kind::Control, _) if adapts => !name.starts_with(b"math"),
            (Kind::Control, _) => name.first().is_some_and(|first| b"r}bB".contains(first)),
            (_, Some(byte)) => {
                b",;.)]".contains(&byte) || (adapts && !byte.is_ascii_alphanumeric())
            }
            (kind, None) => kind != Kind::Open,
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
        self.check_special_characters(token);
        self.write(token);
        self.slots.is_shielded = false;
        self.next_slot();
        true
    }

    fn enter_argument(&mut self, opening: Opening, token: Token, is_always_run: bool) {
        let facts = self.input.names[self.slots.command].facts;
        self.writer.forgive_spaces();
        self.write_characters(token);
        self.slots.signature = self.slots.signature.rest();
        (self.slots.is_shielded, self.slots.is_spaced, self.slots.is_on_next_line) =
            Default::default();
        self.slots.is_after_option = token.kind == Kind::Text;
        self.open_frame(opening, token);
        self.place.arguments += 1;
        self.place.is_stored |= self.in_preamble || facts.has(Facts::STORES);
        self.place.skippable += u32::from(!is_always_run);
        if self.place.skippable as usize > DEEPEST_DOUBT && token.owner != NOBODY {
            self.blame(token, Reason::Recursive);
        }
    }

    fn open_argument(&mut self, slot: u8, token: Token) -> bool {
        let is_group = matches!(slot, TEXT | BOX | FIELD);
        let (was_stored, was_math) = (self.place.is_stored, self.place.mode == Mode::Math);
        let facts = self.input.names[self.slots.command].facts;
        self.note_margin();
        let is_test = self.input.names[self.slots.command].text.starts_with(b"if");
        let is_always_run =
            is_group || (was_math && slot == ARGUMENT && facts.has(Facts::ROBUST) && !is_test);
        self.enter_argument(
            if is_group { Opening::Box } else { Opening::Argument },
            token,
            is_always_run || slot == MATH,
        );
        if slot == UNKNOWN
            && let next @ Token { kind: Kind::Text, value: 4..32, .. } = self.input.peek()
        {
            // The command may call a macro by this name.
            self.mention_text(next);
        }
        self.place.case = self.case_in(Signature::new(&[slot]));
        let place = &mut self.place;
        // A primitive runs its group at once, and so does the plainest of boxes.
        place.arguments -= u32::from(matches!(slot, BOX | FIELD));
        place.mode = match slot {
            TEXT | BOX | MOVING | HEADING | CAPITALS | WORDS => Mode::Text,
            MATH | FIELD | DIAGRAM => Mode::Math,
            ARGUMENT if was_math => Mode::Math,
            _ => Mode::Unknown,
        };
        let is_unknown = slot == UNKNOWN && !was_math && !facts.has(Facts::DEFINED | Facts::LISTS);
        place.is_stored |= is_unknown || matches!(slot, STORED | TOKENS);
        place.is_moving |= matches!(slot, MOVING | HEADING | STORED | CASED | INDEX);
        place.in_index |= slot == INDEX;
        if matches!(slot, MOVING | HEADING) || facts.signature.has(PEEK) {
            place.short = Some(token.depth);
        }
        place.keys =
            (matches!(slot, KEYS | LIST) || (slot == UNKNOWN && !was_math)).then_some(token.depth);
        place.has_values = slot == LIST || facts.has(Facts::LISTS);
        if facts.signature.has(PEEK) && slot == TEXT {
            // `\textbf` also looks at the start of its argument, and whether it is blank.
            self.slots.signature = Signature::new(&[PEEK]);
        }
        if facts.signature.has(SILENT) {
            place.is_stored = was_stored || slot == STORED;
        }
        true
    }

    /// What will be done to the letters in an argument of a command with this signature.
    fn case_in(&self, signature: Signature) -> u8 {
        let has_capital_heads = || {
            self.packages.has_unknown_class
                || ["book", "report", "amsart", "fancyhdr"]
                    .iter()
                    .any(|name| self.packages.has(name))
        };
        match [CAPITALS, CASED, WORDS, UNITS].into_iter().find(|&slot| signature.has(slot)) {
            Some(slot) => slot,
            None if signature.has(HEADING) && has_capital_heads() => CASED,
            None => self.place.case,
        }
    }

    fn open_bracket(&mut self, token: Token) -> bool {
        let is_wrapped = self.findings.is_noted(token);
        let signature = self.slots.signature;
        self.enter_argument(Opening::Bracket { is_wrapped }, token, false);
        if is_wrapped {
            self.write_characters(Token::character(b'{', token));
        }
        self.place.keys = Some(token.depth);
        self.place.has_values = false;
        self.place.is_moving |= signature.has(MOVING) || signature.has(HEADING);
        self.place.case = self.case_in(signature);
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
        if let Some(depth) = self.place.keys {
            self.check_separators(token, depth);
        }
        if self.place.in_picture {
            self.note_picture_variables(text);
        }
        if self.place.in_index {
            self.note_index_formats(&[token]);
        }
        self.write_characters(token);
        Ok(())
    }

    /// A `]` that a macro brought must not end the option, so the next pass puts braces around it.
    fn close_bracket(&mut self, token: Token) -> bool {
        let Some(frame) = self.frame(self.place.bracket) else { return false };
        if token.depth > frame.opener.depth {
            // Some commands pass a list of keys on without the braces around it.
            self.findings.note(if self.place.has_values { self.last_listed } else { frame.opener });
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
            self.hold_letters(match word {
                b"let" => b"pxyn",
                b"plot" => b"x",
                b"variable" => b"xyztuvr",
                _ => b"",
            });
        }
    }

    /// LaTeX is about to define or to use the commands with these one-character names.
    pub fn hold_letters(&mut self, letters: &[u8]) {
        for letter in letters {
            let name = self.input.names.intern(&[*letter]);
            self.hold(name, Hold::Kept, Reason::Redefined);
        }
    }
}
