//! What every check is given, and the questions that they share.

use std::cell::OnceCell;
use std::ops::Range;

use super::reading::Text;
use super::recording::{Called, Expansion, Notes, Transcript};
use super::signs::{Sign, Signs};
use crate::collections::hash::FastMap;
use crate::diagnostic::excerpt;
use crate::dialects::c::lexing::{Symbols, Token, is_word_byte};
use crate::dialects::c::macros::{Builtin, Definition, Form, Macros, Piece};
use crate::finding::{Check, Finding};
use crate::text::scan::find_any;
use crate::text::source::Sources;
use crate::text::span::Span;

pub struct Review<'r> {
    pub transcript: &'r Transcript,
    pub text: Text<'r>,
    pub notes: &'r Notes,
    pub macros: &'r Macros,
    pub symbols: &'r Symbols,
    pub sources: &'r Sources,
    /// A header was missing or replaced by a stand-in, so a name may have a declaration that was
    /// not read.
    pub lacks_headers: bool,
    /// One for each of the transcript's expansions.
    pub(super) signs: OnceCell<Vec<Signs>>,
    pub(super) by_definition: OnceCell<FastMap<u32, Vec<&'r Expansion>>>,
    /// The definitions, in order of position.
    pub(super) by_position: OnceCell<Vec<&'r Definition>>,
}

impl<'r> Review<'r> {
    /// The expansions that have `sign`, in order of their starts, the outer first.
    pub fn expansions_with(&self, sign: Sign) -> impl DoubleEndedIterator<Item = &'r Expansion> {
        let all = self.transcript.all_expansions();
        let signs =
            self.signs.get_or_init(|| all.iter().map(|it| Signs::of(&self.text, it)).collect());
        let marked =
            all.iter().zip(signs).filter(move |(it, signs)| signs.has(sign) && it.is_whole());
        marked.map(|(expansion, _)| expansion)
    }

    pub fn definition(&self, call: Called) -> &'r Definition {
        self.macros.definition(call.definition)
    }

    pub fn body(&self, call: Called) -> &'r [Piece] {
        &self.macros.pieces()[self.definition(call).body()]
    }

    pub fn parameters(&self, call: Called) -> &'r [Piece] {
        &self.macros.pieces()[self.definition(call).parameters()]
    }

    pub fn spelling(&self, token: Token) -> &'r [u8] {
        self.symbols.spelling(token)
    }

    pub fn span(&self, token: Token) -> Span {
        self.symbols.span(token, self.sources)
    }

    pub fn written(&self, span: Span) -> &'r [u8] {
        self.sources.locate(span).map_or(b"", |at| &at.source.text()[at.range])
    }

    /// The macro's name, for a message.
    pub fn name(&self, call: Called) -> String {
        excerpt(self.symbols.text(self.definition(call).name))
    }

    pub fn parameter_name(&self, call: Called, number: u16) -> String {
        excerpt(self.spelling(self.parameters(call)[usize::from(number)].token))
    }

    /// Whether the position is in one of the user's files, and not in a system header.
    pub fn is_own(&self, position: u32) -> bool {
        let files = &self.notes.own_files;
        let after = files.partition_point(|file| file.start <= position);
        after > 0 && position <= files[after - 1].end
    }

    pub fn is_editable(&self, call: Called) -> bool {
        self.is_own(self.definition(call).span.start) && !self.body(call).is_empty()
    }

    /// Whether a conditional chose the definition, and a header that was skipped, such as `config.h`,
    /// might have made it choose another.
    pub fn is_guessed(&self, call: Called) -> bool {
        self.text.has_skipped_header && self.notes.chosen.binary_search(&call.definition).is_ok()
    }

    /// Whether the token at `at` was written in the macro's own body.
    pub fn is_from_body(&self, at: usize, call: Called) -> bool {
        let token = self.text.tokens.get(at);
        token.is_some_and(|token| self.definition(call).span.contains(token.position))
    }

    /// Whether the user's code has a part in the call. What a system header's macros do among
    /// themselves is not the user's mistake.
    pub fn involves_user(&self, call: Called, mut range: Range<usize>) -> bool {
        call.is_written
            || self.is_editable(call)
            || range.any(|at| self.text.tokens.get(at).is_some_and(|it| self.is_own(it.position)))
    }

    /// A finding at the call, related to its definition.
    pub fn finding(&self, check: &Check, call: Called, message: String) -> Finding {
        Finding::new(check, call.site, message)
            .at_step(call.step as usize)
            .related(self.definition(call).span, format!("`{}` is defined here", self.name(call)))
    }

    /// As `finding`, where the harm is done together with `partner`, a token from outside the macro.
    /// If another macro's body has both the call and the partner, the finding says so, and is reported
    /// at that macro's first call only.
    pub fn finding_with(
        &self,
        check: &Check,
        call: Called,
        partner: Token,
        message: String,
    ) -> Finding {
        let outer = (!call.is_written).then(|| self.definition_at(partner.position)).flatten();
        let Some(outer) = outer.filter(|outer| outer.span != self.definition(call).span) else {
            return self.finding(check, call, message);
        };
        let name = excerpt(self.symbols.text(outer.name));
        let finding = self
            .finding(check, call, format!("in the body of `{name}`, {message}"))
            .related(self.span(partner), format!("this is the place in `{name}`"));
        Finding { causes: vec![self.span(partner)], ..finding }
    }

    fn definition_at(&self, position: u32) -> Option<&'r Definition> {
        let all = self.by_position.get_or_init(|| {
            let numbers = self.macros.numbers_of_user();
            let mut all = Vec::from_iter(numbers.map(|number| self.macros.definition(number)));
            all.sort_by_key(|it| it.span.start);
            all
        });
        let earlier = &all[..all.partition_point(|it| it.span.start <= position)];
        earlier.last().copied().filter(|it| it.span.contains(position))
    }

    /// Every expansion of the same definition, all of which an edit of it would change.
    pub fn expansions_like(&self, call: Called) -> impl Iterator<Item = &'r Expansion> {
        let groups = self.by_definition.get_or_init(|| {
            let mut groups: FastMap<u32, Vec<_>> = FastMap::default();
            for expansion in self.transcript.expansions() {
                groups.entry(expansion.call.definition).or_default().push(expansion);
            }
            groups
        });
        groups.get(&call.definition).into_iter().flatten().copied()
    }

    /// The position of each place in any file where the word stands, in comments too.
    pub fn mentions(&self, word: &'r [u8]) -> impl Iterator<Item = u32> {
        self.sources.iter().flat_map(move |source| {
            let (text, mut at) = (source.text(), 0);
            let is_word = |at: usize| text.get(at).is_some_and(|&byte| is_word_byte(byte));
            std::iter::from_fn(move || {
                loop {
                    let start = at + find_any(&text[at..], [word[0]])?;
                    at = start + 1;
                    if text[start..].starts_with(word)
                        && !is_word(start.wrapping_sub(1))
                        && !is_word(start + word.len())
                    {
                        return Some(source.span(start..start).start);
                    }
                }
            })
        })
    }

    /// Whether the macro is `__LINE__` or `__COUNTER__`, which are always meant for their values.
    pub fn is_changing_builtin(&self, definition: u32) -> bool {
        matches!(
            self.macros.definition(definition).form,
            Form::Builtin(Builtin::Line | Builtin::Counter)
        )
    }

    /// Whether the macro takes no arguments and stands for something.
    pub fn is_constant(&self, definition: u32) -> bool {
        let definition = self.macros.definition(definition);
        let body = &self.macros.pieces()[definition.body()];
        definition.form == Form::Object
            && body.first().is_some_and(|it| !it.token.is(definition.name))
    }

    /// Whether the macro is also expanded on the line of `site`, or in a `case` on the line before.
    pub fn is_expanded_near(&self, definition: u32, site: Span) -> bool {
        let Some(here) = self.sources.locate(site) else { return false };
        let line = |number| here.source.line_range(number).map(|range| here.source.span(range));
        let own = line(here.line()).unwrap_or(site);
        let is_label = |it: &Expansion| self.text.before(it.range().start) == b"case";
        // An expansion that became a string is not in the text, but its name is on the line.
        let name = self.symbols.text(self.macros.definition(definition).name);
        let words = self.written(own).split(|&byte| !is_word_byte(byte)).take(1000);
        words.filter(|word| *word == name).count() > 1
            || self.expansions_like(Called { definition, ..Called::default() }).take(1000).any(
                |it| {
                    let start = it.call.site.start;
                    own.contains(start)
                        || is_label(it)
                            && line(here.line() - 1).is_some_and(|above| above.contains(start))
                },
            )
    }
}
