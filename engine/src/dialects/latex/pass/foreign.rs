//! Commands that stay in the output, and the arguments that follow them.

use std::sync::Arc;

use super::Pass;
use crate::diagnostic::Fallible;
use crate::dialects::latex::context::{Frame, Mode, Opening, Outset};
use crate::dialects::latex::expansion::{DEEPEST_UNDECIDED, Entry, Meaning, Primitive};
use crate::dialects::latex::knowledge::{Fact, Quirk, Signature, Slot};
use crate::dialects::latex::policy::{Correction, Reason};
use crate::dialects::latex::syntax::{ENSUREMATH, Kind, Name, PROTECT, RELAX, Token, XSPACE};

impl Pass<'_, '_> {
    /// Writes a command that is not expanded, and expects its arguments.
    #[inline(never)]
    pub fn foreign(&mut self, token: Token) -> Fallible {
        if matches!(token.value, ENSUREMATH | XSPACE) && self.resolve_idiom(token)? {
            return Ok(());
        }
        if !self.context.slots().is_empty() && self.fill_slot(token)? {
            return Ok(());
        }
        if !self.lookup().is_plainly_no_conditional(token.value)
            && self.expander().is_conditional(token)
        {
            return self.undecided(token);
        }
        self.infer_package(token.value);
        if !self.input.names[token.value].quirks.is_empty() {
            self.follow_quirks(token)?;
        }
        self.context.follow_page(&self.input.names[token.value]);
        let facts = self.input.names[token.value].facts;
        if facts.has(Fact::Assigned) || (!facts.has(Fact::Defined) && self.packages.has_unknown()) {
            self.search_files_of_unknown(token)?;
        }
        let own =
            self.meanings.own_macro(token.value).filter(|_| !token.has(Token::FOREIGN)).cloned();
        if self.context.place().keys.is_some() {
            self.judge().check_separating_command(token);
        }
        // A command that looks ahead cannot be expanded, so `\protect` does it no harm.
        if token.has(Token::FROM_ROBUST)
            && own.is_none()
            && matches!(facts.signature().first(), Slot::Star | Slot::Option)
            && self.judge().is_exposed(token)
        {
            self.write_control(Token::control(PROTECT, token));
        }
        self.judge().note_written(token);
        self.write_control(token);
        if let Some(own) = own {
            return self.follow_kept_macro(token, &own);
        }
        if facts.has(Fact::Categories) {
            return self.change_categories(token);
        }
        if self.context.place().takes_nothing(&self.input.names, token.value) {
            return self.expect(token, Signature::default());
        }
        let is_unknown = facts.signature().first() == Slot::Unknown && !facts.has(Fact::Defined);
        let is_followed = || {
            let primitive = self.input.names[token.value].primitive;
            matches!(primitive, Some(Primitive::BeginMath { .. } | Primitive::EndMath))
        };
        if (is_unknown && !is_followed()) || facts.has_any([Fact::Math, Fact::ChangesMode]) {
            self.context.doubt_mode();
        }
        if is_unknown
            && self.packages.has_unknown()
            && self.context.place().mode != Mode::Math
            && self.guess_verbatim_argument(token)?
        {
            return self.expect(token, Signature::default());
        }
        self.expect(token, *facts.signature())
    }

    /// Reads ahead in the arguments of a command that is about to be written, where a quirk asks.
    fn follow_quirks(&mut self, command: Token) -> Fallible {
        let quirks = self.input.names[command.value].quirks;
        if quirks.has(Quirk::LoadsLibraries) {
            self.load_libraries(command);
        }
        if quirks.has(Quirk::Declares) || quirks.has(Quirk::DefinesMacro) {
            self.note_declaration(command);
        }
        if quirks.has(Quirk::ReadsArgument) {
            self.search_files_of_known(command)?;
        }
        if quirks.has(Quirk::ListsFile) && self.judge().is_in_any_file(Quirk::ListingEscape) {
            self.search_listed_file(command)?;
        }
        if quirks.has(Quirk::SpansCells) {
            self.context.set_after_span(true);
        }
        if self.files.is_in_import_folder() {
            self.relocate_file_name(command)?;
        }
        Ok(())
    }

    /// Loads the package that a use of this name reveals, if it is not defined yet.
    #[inline]
    pub fn infer_package(&mut self, name: Name) {
        let Entry { facts, history, text, .. } = &self.input.names[name];
        if facts.has(Fact::Telltale)
            && !facts.has_any([Fact::Defined, Fact::Assigned])
            && !history.is_own
        {
            self.packages.infer(&Arc::clone(text), &mut self.input.names, &mut self.budget);
        }
    }

    #[inline]
    pub fn expect(&mut self, command: Token, signature: Signature) -> Fallible {
        let protrudes = self.packages.has(Quirk::Protrusion) && {
            let entry = &self.input.names[command.value];
            entry.quirks.has(Quirk::Protrudes) || entry.facts.has(Fact::EndsVertical)
        };
        self.context.expect(command.value, signature, protrudes, self.writer.len());
        match signature.first_required() {
            Slot::Url | Slot::Verbatim => self.verbatim_argument(command),
            _ => Ok(()),
        }
    }

    pub fn next_slot(&mut self) {
        self.context.next_slot(self.writer.len());
    }

    /// Offers a token to the slots. True if it has been dealt with.
    pub fn fill_slot(&mut self, token: Token) -> Fallible<bool> {
        let first = self.input.first_byte(token);
        if first == Some(b'<')
            && self.packages.has(Quirk::Overlays)
            && self.input.texts.of(token).ends_with(b">")
        {
            self.write_characters(token);
            return Ok(true);
        }
        loop {
            match (self.context.slots().signature.first(), first) {
                (Slot::Done, _) => return Ok(false),
                _ if self.context.slots().is_after_macro
                    && self.speller().would_react_to(token) =>
                {
                    return Ok(self.hide_from_command(token));
                }
                (Slot::Star, Some(b'*')) => return Ok(self.single_argument(token)),
                (Slot::Unknown | Slot::AllLookedAt, Some(b'*')) if token.value == 1 => {
                    return Ok(self.single_argument(token));
                }
                (Slot::Option | Slot::Unknown, Some(b'[')) if !self.context.slots().quotes() => {
                    return Ok(self.open_bracket(token));
                }
                (Slot::Option | Slot::Pattern | Slot::AllLookedAt, Some(b'[')) => {
                    return self.quoted_argument(token);
                }

                (Slot::Group, _) if token.kind == Kind::Open => {
                    let slot = if self.context.place().mode == Mode::Math {
                        Slot::Argument
                    } else {
                        Slot::Text
                    };
                    return Ok(self.open_argument(slot, token));
                }
                (
                    Slot::Star | Slot::Option | Slot::Pattern | Slot::Group | Slot::Parentheses,
                    _,
                ) => self.next_slot(),
                (slot, _) => return self.fill_required(slot, token),
            }
        }
    }

    fn fill_required(&mut self, slot: Slot, token: Token) -> Fallible<bool> {
        let is_quoted = self.context.slots().quotes()
            || (slot == Slot::Index && token.depth == self.input.lexer().depth())
            || slot == Slot::Name;
        match (slot, token.kind) {
            (_, Kind::Close) => self.context.wait_past_argument(),
            (_, Kind::Par) | (Slot::Peek | Slot::Dots | Slot::Skips, _) => {}
            _ if is_quoted => return self.quoted_argument(token),
            (Slot::AllLookedAt | Slot::Tokens, Kind::Open) => return self.quoted_argument(token),
            (_, Kind::Open) => return Ok(self.open_argument(slot, token)),
            (_, Kind::Control) if self.is_structural(token) && slot != Slot::AllLookedAt => {}
            (Slot::Tokens, Kind::Text)
                if self.input.texts.of(token).iter().all(|byte| b"0123456789= ".contains(byte)) =>
            {
                self.write(token);
                return Ok(true);
            }
            (Slot::Box | Slot::Diagram, Kind::Text | Kind::Control) => {
                if token.kind == Kind::Control {
                    self.judge().note_written(token);
                }
                self.write(token);
                return Ok(true);
            }
            // The command may take this one and look further.
            (Slot::AllLookedAt, Kind::Control)
                if self.is_separator(token) || self.is_after_own_macro(token) =>
            {
                return Ok(self.single_argument(token));
            }
            (Slot::Unknown | Slot::AllLookedAt | Slot::Field | Slot::Tokens | Slot::Body, _)
            | (_, Kind::Math | Kind::Tab) => {}
            _ => return Ok(self.single_argument(token)),
        }
        self.context.expect_nothing();
        Ok(false)
    }

    /// Whether one macro that stays may be an argument of another.
    fn is_after_own_macro(&self, token: Token) -> bool {
        let takes_arguments = self
            .meanings
            .own_macro(self.context.slots().command)
            .is_some_and(|own| !own.parameters.is_empty());
        takes_arguments && self.meanings.own_macro(token.value).is_some()
    }

    fn is_separator(&self, token: Token) -> bool {
        let entry = &self.input.names[token.value];
        match &self.meanings[token.value] {
            Meaning::Macro(own) => own.parameters.is_empty() && own.body.is_empty(),
            _ => !entry.is_word && matches!(entry.primitive, None | Some(Primitive::EndRow)),
        }
    }

    /// No author means such a command as an argument, so the signature was wrong.
    fn is_structural(&self, token: Token) -> bool {
        let entry = &self.input.names[token.value];
        entry.primitive.is_some() && token.value != RELAX
            || entry.facts.signature().has(Slot::Verbatim)
    }

    /// Hides the token from the command before it, as the macro that stood between them did.
    fn hide_from_command(&mut self, token: Token) -> bool {
        self.write_control(Token::control(RELAX, token));
        self.context.expect_nothing();
        false
    }

    fn single_argument(&mut self, token: Token) -> bool {
        let token = self.input.single(token);
        if token.kind == Kind::Control {
            self.judge().note_written(token);
        }
        self.judge().check_special_characters(token);
        self.write(token);
        self.context.set_after_macro(false);
        self.next_slot();
        // In `\unknown\pair\a\b`, a macro that stays may yet take arguments of its own.
        if self.context.slots().is_empty()
            && self.meanings.own_macro(token.name()).is_some_and(|own| !own.parameters.is_empty())
        {
            self.context.expect(
                token.value,
                Signature::new(&[Slot::AllLookedAt]),
                false,
                self.writer.len(),
            );
        }
        true
    }

    /// A macro that stays may give letters, which the text after its argument would join.
    pub fn end_argument(&mut self) {
        self.writer.set_after_letter_command(matches!(
            self.meanings[self.context.slots().command],
            Meaning::Macro(_)
        ));
    }

    fn open_argument(&mut self, slot: Slot, token: Token) -> bool {
        self.context.note_margin(self.writer.len());
        let outset = self.write_opener(token);
        let command = &self.input.names[self.context.slots().command];
        self.context.open_argument(slot, token, command, &self.packages, outset);
        self.check_depth_of_arguments(token);
        if slot == Slot::Unknown
            && let next @ Token { kind: Kind::Text, value: 4..32, .. } = self.input.peek()
        {
            // The command may call a macro by this name.
            self.judge().mention_text(next);
        }
        true
    }

    fn open_bracket(&mut self, token: Token) -> bool {
        let is_wrapped = self.findings.needs(Correction::BraceOption, token);
        let outset = self.write_opener(token);
        let command = &self.input.names[self.context.slots().command];
        self.context.open_option(is_wrapped, token, command, &self.packages, outset);
        self.check_depth_of_arguments(token);
        if is_wrapped {
            self.write_characters(Token::character(b'{', token));
        }
        true
    }

    #[inline]
    fn write_opener(&mut self, token: Token) -> Outset {
        self.writer.forgive_spaces();
        self.write_characters(token);
        self.outset()
    }

    #[inline]
    fn check_depth_of_arguments(&mut self, opener: Token) {
        if self.context.place().skippable as usize > DEEPEST_UNDECIDED {
            self.judge().blame_owner(opener, Reason::Recursive);
        }
    }

    /// False if this `]` ends no option.
    pub fn close_bracket(&mut self, token: Token) -> bool {
        let Some(&Frame { opener, opening, .. }) = self.context.frame(self.context.place().bracket)
        else {
            return false;
        };
        if token.depth > opener.depth {
            self.judge().guard_bracket(opener);
            return false;
        }
        self.judge().check_emptied_argument(opener);
        if opening == (Opening::Bracket { is_wrapped: true }) {
            self.write_characters(Token::character(b'}', token));
        }
        self.write_characters(token);
        self.close_frame(self.context.place().bracket);
        true
    }
}
