//! `\begin` and `\end`.
//!
//! An environment of the author's is a group with text at each end. The group is left out where
//! that text is itself one environment. It is `\begin{empty}` where the paragraph after a list
//! depends on a real `\end`, and otherwise `\begingroup`.

use std::rc::Rc;

use super::expander::{Expander, TOKEN_WORK};
use super::find;
use super::foreign::DEEPEST_DOUBT;
use super::keep::{Hold, Reason};
use super::macros::{Macro, Weight};
use super::names::{
    BEGIN, BEGINGROUP, CSNAME, DOCUMENT, EMPTY, END, ENDCSNAME, ENDGROUP, Meaning, RELAX,
};
use super::reader::Log;
use super::scopes::{Mode, Opening};
use super::table::Facts;
use super::token::{Kind, NOBODY, Name, Token, solid};
use crate::diagnostic::Fallible;

/// How much output may lie between two `\end`s that still act as one.
const SHORT_STRETCH: usize = 200;

pub(super) struct OpenEnvironment {
    pub name: Name,
    closing: Log,
    arguments: Vec<Log>,
    _weight: Weight,
}

impl Expander<'_, '_> {
    /// Reads `{name}`, with any macros in it expanded.
    fn read_environment(&mut self, head: Token) -> Fallible<Option<(Name, Log)>> {
        let mut log = Log::new();
        let is_group = self.input.peek().kind != Kind::Control && !head.has(Token::INERT);
        let range = if is_group { self.input.take_argument(&mut log).ok() } else { None };
        self.spend(100 + 2 * TOKEN_WORK * log.len() as u64)?;
        let range = range.filter(|range| range.end < log.len());
        let text = match &range {
            Some(range) => self.expand_to_text(&log[range.clone()])?,
            None => None,
        };
        let Some(text) = text else {
            self.input.give_back(&mut log, 0);
            return Ok(None);
        };
        let name = self.input.names.intern(&text);
        if log.iter().any(|token| token.kind == Kind::Control) {
            log = self.braced_name(name, head);
        }
        Ok(Some((name, log)))
    }

    fn braced_name(&self, name: Name, beside: Token) -> Log {
        let bytes = b"{".iter().chain(&self.input.names[name].text).chain(b"}");
        bytes.map(|&byte| Token::character(byte, beside)).collect()
    }

    fn own_macro(&self, name: Name) -> Option<Rc<Macro>> {
        let entry = &self.input.names[name];
        match &entry.meaning {
            Meaning::Macro(own) if !entry.is_helper() => Some(Rc::clone(own)),
            _ => None,
        }
    }

    pub fn begin(&mut self, head: Token) -> Fallible {
        let Some((name, log)) = self.read_environment(head)? else { return self.foreign(head) };
        self.is_after_display = false;
        let own = self.own_macro(name);
        if let Some(own) = &own
            && self.input.names[name].hold != Hold::Kept
            && self.begin_own(head, name, &log, own)?
        {
            return Ok(());
        }
        if name != EMPTY {
            self.hold(name, Hold::Kept, Reason::Environment);
            self.hold_ending(name);
        }
        self.write_control(head);
        log.into_iter().for_each(|token| self.write(token));
        if name == DOCUMENT {
            (self.in_preamble, self.is_blank, self.input.categories.specials_in_force) =
                (false, true, true);
            return Ok(());
        }
        self.begin_foreign(head, name, own)
    }

    fn hold_ending(&mut self, name: Name) {
        let ending = self.input.names.affixed("end", name, "");
        self.hold(ending, Hold::Kept, Reason::Read);
    }

    fn begin_foreign(&mut self, head: Token, name: Name, own: Option<Rc<Macro>>) -> Fallible {
        self.packages.infer_from_use(name, &mut self.input.names, &mut self.work);
        if own.is_none() && self.may_be_verbatim(name) {
            self.input.names[name].facts.mark(Facts::VERBATIM | Facts::CATEGORIES);
        }
        let facts = self.input.names[name].facts;
        self.open_frame(Opening::Environment { name, has_cells: facts.has(Facts::CELLS) }, head);
        if facts.has(Facts::VERBATIM) {
            return self.verbatim_environment(head, name);
        }
        self.hold_letters(match &*self.input.names[name].text {
            b"tabbing" => b"<>+",
            b"displaymath" => b"[]",
            _ => b"",
        });
        self.place.in_picture |= facts.has(Facts::PICTURE);
        self.place.is_stored |= facts.has(Facts::STORES);
        self.place.mode = match () {
            () if name == EMPTY
                || (self.place.mode == Mode::Picture && !facts.has(Facts::MATH | Facts::TEXT)) =>
            {
                self.place.mode
            }
            () if facts.has(Facts::MATH) => Mode::Math,
            () if facts.has(Facts::TEXT) => Mode::Text,
            () if facts.has(Facts::PICTURE) => Mode::Picture,
            () => Mode::Unknown,
        };
        let signature = match own {
            Some(own) => {
                let nature = self.nature(&own);
                self.kept_signature(&own, nature)
            }
            None => facts.signature,
        };
        self.expect(Token::control(name, head), signature)
    }

    fn begin_own(
        &mut self,
        head: Token,
        name: Name,
        written: &[Token],
        own: &Macro,
    ) -> Fallible<bool> {
        let head = Token { value: name, ..head };
        self.call.start(head);
        let ending = self.input.names.affixed("end", name, "");
        let entry = &self.input.names[ending];
        let is_ending_known =
            entry.hold != Hold::Kept && !matches!(entry.meaning, Meaning::Alias(..));
        let lacks_group = self.input.names[name].wants_environment
            && self.input.names[EMPTY].history.last.is_some();
        if !is_ending_known || lacks_group || self.place.case != 0 || !self.read_call(own)? {
            return Ok(false);
        }
        self.count_use(ending);
        let (opening, closing) = self.group_for(
            own,
            &self.own_macro(ending).unwrap_or_default(),
            Token { owner: name, ..head },
        );
        let arguments: Vec<Log> = (0..self.call.arguments.len())
            .map(|index| self.call.argument(index).to_vec())
            .collect();
        let bytes = size_of::<Token>() * (self.call.log.len() + self.call.supplied.len() + 16);
        self.environments.push(OpenEnvironment {
            name,
            closing,
            arguments,
            _weight: Weight::new(&self.macro_bytes, bytes),
        });
        self.count_use(name);
        self.push_body(own)?;
        self.push_result(&opening);
        self.writer.cut(b"");
        self.report_environment(BEGIN, written, own, &opening)?;
        Ok(true)
    }

    /// What stands for the environment's group, at its start and at its end.
    fn group_for(&self, own: &Macro, ending: &Macro, beside: Token) -> (Log, Log) {
        let command = |name| Token::control(name, beside);
        if own.is_renaming {
            Default::default()
        } else if let Some(inner) = self.wrapped_environment(own, ending) {
            // After a display or a float, the inner `\end` would now skip the next space.
            let facts = self.input.names[inner].facts;
            let is_quiet = facts.has(Facts::ENDS_VERTICAL | Facts::PICTURE)
                || (facts.has(Facts::CELLS) && facts.has(Facts::TEXT));
            let stop = match self.place.mode {
                _ if is_quiet => Vec::new(),
                Mode::Math => Vec::new(),
                Mode::Text => vec![Token::character(b'{', beside), Token::character(b'}', beside)],
                _ => vec![command(RELAX)],
            };
            (Vec::new(), stop)
        } else if self.input.names[beside.owner].wants_environment {
            let named = |name| [vec![command(name)], self.braced_name(EMPTY, beside)].concat();
            (named(BEGIN), named(END))
        } else {
            (vec![command(BEGINGROUP)], vec![command(ENDGROUP).with(Token::OTHER)])
        }
    }

    /// The one environment that spans all of the opening and the closing text.
    fn wrapped_environment(&self, opening: &Macro, ending: &Macro) -> Option<Name> {
        let (mut start, mut finish) = (solid(&opening.body), solid(&ending.body).rev());
        let (begin, inner, close) = (start.next()?, start.nth(1)?, start.next()?);
        let (same, end) = (finish.nth(1)?, finish.nth(1)?);
        let is_wrapped = begin.is(BEGIN)
            && end.is(END)
            && (inner.kind, close.kind) == (Kind::Text, Kind::Close)
            && self.input.same(inner, same)
            && !start.any(|token| token.kind == Kind::Text && self.input.same(token, inner));
        is_wrapped.then(|| self.input.names.find(self.input.texts.of(inner)).unwrap_or(NOBODY))
    }

    /// `\endgroup` would undo what an `\end` just before it has set up for the next paragraph,
    /// and would not skip spaces after a display.
    pub fn check_end_of_environment(&mut self, token: Token) {
        let since = self
            .last_end
            .and_then(|at| self.writer.text.get(at..))
            .filter(|since| since.len() < SHORT_STRETCH);
        let is_after_end =
            since.is_some_and(|since| self.is_blank || since.trim_ascii() == b"\\endgroup");
        if token.has(Token::OTHER) && (is_after_end || (self.is_after_display && !self.is_blank)) {
            self.input.names[token.owner].wants_environment = true;
            self.findings.is_stale = true;
        }
    }

    pub fn end(&mut self, head: Token) -> Fallible {
        let Some((name, log)) = self.read_environment(head)? else { return self.foreign(head) };
        // One that an opening text began is still open, since the closing text ends it.
        let mut recent = self.environments.iter().rev().take(DEEPEST_DOUBT);
        if let Some(inner) = recent.position(|open| open.name == name) {
            let open = self.environments.remove(self.environments.len() - 1 - inner);
            return self.end_own(head, &log, open);
        }
        self.slots = Default::default();
        if name != EMPTY {
            self.hold(name, Hold::Kept, Reason::Environment);
        }
        if name == DOCUMENT {
            self.writer.end_paragraph();
        }
        self.write_control(head);
        log.into_iter().for_each(|token| self.write(token));
        if name == DOCUMENT && self.is_certain() {
            return self.end_document();
        }
        self.close_frame(self.place.environment);
        self.is_after_display = false;
        let facts = self.input.names[name].facts;
        self.is_blank = facts.has(Facts::ENDS_VERTICAL) || (name == EMPTY && self.is_blank);
        self.last_end = (!facts.has(Facts::MATH | Facts::CELLS | Facts::PICTURE))
            .then_some(self.writer.text.len());
        Ok(())
    }

    fn end_own(&mut self, head: Token, written: &[Token], open: OpenEnvironment) -> Fallible {
        let name = self.input.names.affixed("end", open.name, "");
        let ending = self.own_macro(name).unwrap_or_default();
        self.call.start(Token { value: open.name, ..head });
        for argument in &open.arguments {
            let supplied = self.call.supply(argument);
            self.call.arguments.push(supplied);
        }
        self.push_result(&open.closing);
        self.push_body(&ending)?;
        self.slots.is_shielded = true;
        self.writer.cut(b"");
        self.report_environment(END, written, &ending, &open.closing)
    }

    /// Turns `\quote ... \endquote` into `\begin{quote} ... \end{quote}`.
    pub fn spell_out_environment(&mut self, opening: &mut Macro, ending: &mut Macro) {
        let first = opening.body.iter().position(|token| !token.is_blank()).unwrap_or(0);
        let last = ending.body.iter().rposition(|token| !token.is_unseen()).map_or(0, |at| at + 1);
        let ends_with_csname = ending.body[..last].last().is_some_and(|token| token.is(ENDCSNAME));
        let end_start = if ends_with_csname {
            ending.body.iter().rposition(|token| token.is(CSNAME))
        } else {
            last.checked_sub(1)
        };
        let Some((inner, len)) = self.leading_name(&opening.body[first..]) else { return };
        let Some(end_start) = end_start else { return };
        let closer = self.leading_name(&ending.body[end_start..]).map(|(name, _)| name);
        let entry = &self.input.names[inner];
        let is_foreign = entry.history.last.is_none()
            && entry.primitive.is_none()
            && !entry.facts.has(Facts::VERBATIM);
        if is_foreign && closer == Some(self.input.names.affixed("end", inner, "")) {
            let named = |command, beside| {
                [vec![Token::control(command, beside)], self.braced_name(inner, beside)].concat()
            };
            opening.body.splice(first..first + len, named(BEGIN, opening.body[first]));
            ending.body.splice(end_start..last, named(END, ending.body[end_start]));
            opening.is_renaming = true;
        }
    }

    /// The command that a list starts with, as `\name` or through `\csname`, and its length.
    fn leading_name(&mut self, tokens: &[Token]) -> Option<(Name, usize)> {
        let first = tokens.first().filter(|first| first.kind == Kind::Control)?;
        if !first.is(CSNAME) {
            return Some((first.value, 1));
        }
        let end = tokens.iter().position(|token| token.is(ENDCSNAME))?;
        let text = self.input.plain_text(&tokens[1..end])?;
        Some((self.input.names.intern(&text), end + 1))
    }

    /// Finds out, when an environment is defined, whether it can do without `\begin` and `\end`.
    pub fn examine_environment(&mut self, meanings: &[(Name, Meaning)]) {
        let [(name, Meaning::Macro(opening)), (_, Meaning::Macro(ending))] = meanings else {
            return;
        };
        let nature = self.nature(opening);
        let names = &self.input.names;
        let is_verbatim = |token: &Token| {
            let entry = &names[token.name()];
            let named = (token.kind == Kind::Text)
                .then(|| names.find(self.input.texts.of(*token)))
                .flatten();
            entry.facts.has(Facts::VERBATIM)
                || named.is_some_and(|name| names[name].facts.has(Facts::VERBATIM))
        };
        if nature.changes_categories || opening.body.iter().any(is_verbatim) {
            let marks = if nature.changes_categories { Facts::CATEGORIES } else { 0 };
            self.input.names[*name].facts.mark(Facts::VERBATIM | marks);
            return self.hold(*name, Hold::Kept, Reason::Verbatim);
        }
        for token in opening.body.iter().chain(&ending.body) {
            // A fragile frame of beamer's is told which `\end` to look for.
            let is_named = token.kind == Kind::Text
                && find(self.input.texts.of(*token), b"environment").is_some()
                && self.packages.has("beamer");
            match &*self.input.names[token.name()].text {
                b"endlist" | b"endtrivlist" | b"ignorespacesafterend" | b"endequation" => {
                    self.input.names[*name].wants_environment = true
                }
                b"end" | b"endgroup" | b"endgraf" | b"endcsname" => {}
                [b'e', b'n', b'd', inner @ ..] if self.is_like_a_list(inner) => {
                    self.input.names[*name].wants_environment = true
                }
                text if is_named
                    || text.starts_with(b"end")
                    || text.ends_with(b"currenvir")
                    || token.is(CSNAME) && self.names_an_ending(&ending.body) =>
                {
                    self.hold(*name, Hold::Kept, Reason::Environment);
                }
                _ => {}
            }
        }
    }

    /// Such an environment works as `\name ... \endname` inside any other.
    fn is_like_a_list(&self, name: &[u8]) -> bool {
        let names = &self.input.names;
        names.find(name).is_some_and(|name| names[name].facts.has(Facts::ENDS_VERTICAL))
    }

    fn names_an_ending(&self, body: &[Token]) -> bool {
        body.iter().take(SHORT_STRETCH).any(|&token| {
            token.kind == Kind::Text && self.input.texts.of(token).starts_with(b"end")
        })
    }
}
