//! Expanding on request, as `\expandafter`, `\csname`, `\edef` and the tests do.

use super::expander::{Expander, TOKEN_WORK};
use super::keep::{Hold, Reason};
use super::names::{ENDCSNAME, EXPANDAFTER, Meaning};
use super::primitives::{Expandable, Primitive};
use super::reader::Log;
use super::table::Facts;
use super::token::{Kind, NOBODY, Name, Token};
use crate::diagnostic::Fallible;
use crate::limits::{Limit, Limits};
use crate::observer::StepKind;
use crate::span::Span;

/// Expansions that wait for others do so on the native stack.
const DEEPEST_NESTING: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expansion {
    Done,
    Unexpandable,
    /// Only LaTeX can tell. The input means what it did before.
    Unknown,
}

#[derive(Default)]
pub(super) struct Waits {
    nesting: usize,
    /// The last `\expandafter` met in the running text.
    last_chain: Token,
    /// The last of those that reached a `\csname`.
    pub last_hurrier: Token,
    /// The tokens that `\expandafter` is holding back.
    pub held: Vec<Token>,
    /// The start of an `\edef`, and what its body has become so far.
    pub opening: Vec<Token>,
    pub done: Vec<Token>,
}

impl Waits {
    pub fn len(&self) -> usize {
        self.held.capacity() + self.opening.capacity() + self.done.capacity()
    }
}

impl Expander<'_, '_> {
    /// Expands a token that has just been read.
    pub fn expand_once(&mut self, written: Token) -> Fallible<Expansion> {
        let token = self.resolve(written);
        let entry = &self.input.names[token.name()];
        match (&entry.meaning, entry.primitive) {
            _ if token.kind != Kind::Control => Ok(Expansion::Unexpandable),
            _ if token.has(Token::INERT) => Ok(Expansion::Unknown),
            (_, Some(primitive)) => {
                if self.waits.nesting == DEEPEST_NESTING.min(self.limits.depth) {
                    let mut error = self
                        .runaway(Limit::Depth, Limits { depth: self.waits.nesting, ..self.limits });
                    error.hint = Some("look for recursion that never ends".into());
                    return Err(error.into());
                }
                self.waits.nesting += 1;
                let expansion = self.expand_primitive(written, primitive);
                self.waits.nesting -= 1;
                expansion
            }
            (Meaning::Macro(own), _)
                if !token.has(Token::FOREIGN) && entry.hold != Hold::Kept && !own.is_sheltered =>
            {
                let is_done = self.call_macro(token, &own.clone())?;
                Ok(if is_done { Expansion::Done } else { Expansion::Unknown })
            }
            _ => Ok(Expansion::Unknown),
        }
    }

    fn expand_primitive(&mut self, token: Token, primitive: Primitive) -> Fallible<Expansion> {
        self.call.start(token);
        match primitive {
            Primitive::If(_) | Primitive::Unless => self.decide(token),
            Primitive::Else | Primitive::Or | Primitive::Fi => self.leave_branch(token, primitive),
            Primitive::Expandable(expandable) => {
                self.expand_command(self.resolve(token), expandable)
            }
            Primitive::Prefix | Primitive::Relax => Ok(Expansion::Unexpandable),
            _ if self.input.names[self.resolve(token).value].facts.has(Facts::ROBUST)
                && !matches!(primitive, Primitive::Begin | Primitive::End) =>
            {
                Ok(Expansion::Unexpandable)
            }
            _ => Ok(Expansion::Unknown),
        }
    }

    fn expand_command(&mut self, head: Token, expandable: Expandable) -> Fallible<Expansion> {
        match expandable {
            Expandable::ExpandAfter => self.expand_after(head),
            Expandable::CsName => self.cs_name(head),
            Expandable::String | Expandable::Detokenize => self.stringify(head, expandable),
            Expandable::Number | Expandable::Roman | Expandable::The => {
                self.write_number(head, expandable)
            }
            Expandable::IfUndefined => self.if_undefined(head),
            Expandable::Choice(choice) => self.choose(head, choice),
        }
    }

    pub fn undo_call(&mut self) -> Expansion {
        self.work += TOKEN_WORK * self.call.log.len() as u64;
        self.input.give_back(&mut self.call.log, 0);
        Expansion::Unknown
    }

    /// An expandable command in the running text.
    pub fn use_expandable(&mut self, head: Token, expandable: Expandable) -> Fallible {
        let is_worth_trying = match expandable {
            Expandable::String | Expandable::Detokenize => false,
            Expandable::Number | Expandable::Roman | Expandable::The => head.owner != NOBODY,
            Expandable::ExpandAfter => {
                self.waits.last_chain = head;
                !self.findings.is_noted(head)
            }
            _ => true,
        };
        if is_worth_trying && self.expand_once(head)? == Expansion::Done {
            self.writer.cut(b"");
            self.slots.is_shielded = true;
            return Ok(());
        }
        match expandable {
            Expandable::ExpandAfter => self.pass_expand_after(head),
            Expandable::CsName => {
                self.write_control(head);
                self.pass_built_name(head)?;
                self.expect(head, Facts::default().signature)
            }
            _ => self.foreign(head),
        }
    }

    /// The next token that cannot be expanded, or `Err` with one that only LaTeX can expand.
    /// Either is logged.
    pub fn take_expanded(&mut self, log: &mut Log) -> Fallible<Result<Token, Token>> {
        loop {
            self.spend(2 * TOKEN_WORK)?;
            let token = self.input.next_single();
            let expansion = self.expand_once(token)?;
            if expansion != Expansion::Done {
                log.extend((token.kind != Kind::End).then_some(token));
                self.check_size(log)?;
                return Ok(if expansion == Expansion::Unknown {
                    Err(token)
                } else {
                    Ok(self.resolve(token))
                });
            }
        }
    }

    pub fn check_size(&mut self, log: &Log) -> Fallible {
        if log.len() == log.capacity() && log.len() > 256 {
            self.check_budget(3 * size_of_val(&log[..]))
        } else {
            Ok(())
        }
    }

    /// Reads a whole chain, `\expandafter A \expandafter B C`, without recursion.
    fn expand_after(&mut self, head: Token) -> Fallible<Expansion> {
        let start = self.waits.held.len();
        let mut chain = Log::new();
        let last = loop {
            self.spend(4 * TOKEN_WORK)?;
            let (held, next) = (self.input.take(&mut chain), self.input.take(&mut chain));
            self.waits.held.push(held);
            if !self.resolve(next).is(EXPANDAFTER) || next.has(Token::INERT) {
                break next;
            }
        };
        self.call.start(head);
        self.call.log.clone_from(&chain);
        self.report_expand_after(start, last)?;
        let expansion =
            if last.kind == Kind::End { Expansion::Unknown } else { self.expand_once(last)? };
        let held = self.waits.held.split_off(start);
        if expansion == Expansion::Unknown {
            self.input.unread_all(&chain);
            return Ok(expansion);
        }
        if expansion == Expansion::Unexpandable {
            self.input.unread(last);
        }
        self.input.unread_all(&held);
        self.restore_expand_after(&held, head);
        Ok(Expansion::Done)
    }

    /// A name that `\csname` built is written with `\csname` again, so a foreign command before it
    /// needs its `\expandafter` back.
    fn restore_expand_after(&mut self, held: &[Token], head: Token) {
        let (&[command], [.., built, _]) = (held, &self.input.pending[..]) else { return };
        let entry = &self.input.names[command.name()];
        let is_interpreted = match &entry.meaning {
            Meaning::Outside => matches!(
                entry.primitive,
                Some(
                    Primitive::Define(_)
                        | Primitive::If(_)
                        | Primitive::Else
                        | Primitive::Fi
                        | Primitive::Expandable(_)
                )
            ),
            _ => entry.hold != Hold::Kept,
        };
        if built.has(Token::BUILT) && command.kind == Kind::Control && !is_interpreted {
            let at = self.input.pending.len() - 2;
            self.input.pending[at].flags |= Token::EARLY;
            self.input.unread(Token::control(EXPANDAFTER, head).with(Token::INERT));
        }
    }

    /// Leaves `\expandafter` to LaTeX. The token that it holds back must then reach LaTeX too.
    fn pass_expand_after(&mut self, head: Token) -> Fallible {
        self.write_control(head);
        let mut log = Log::new();
        let held = self.input.take(&mut log);
        let next_at = log.len();
        let next = self.input.take(&mut log);
        let entry = &self.input.names[held.name()];
        let is_ours = !matches!(entry.meaning, Meaning::Outside)
            || matches!(entry.primitive, Some(Primitive::Define(_)));
        if is_ours && held.owner != NOBODY && !next.has(Token::EARLY) {
            self.blame(held, Reason::Typesetting);
        }
        if !next.has(Token::EARLY) {
            self.hold(next.name(), Hold::Needed, Reason::ArgumentOf(EXPANDAFTER));
        }
        for (at, token) in
            log.iter_mut().enumerate().filter(|(_, token)| token.kind == Kind::Control)
        {
            let is_conditional_end = matches!(
                self.input.names[token.value].primitive,
                Some(Primitive::Else | Primitive::Or | Primitive::Fi)
            );
            if (at < next_at || !next.has(Token::EARLY)) && !is_conditional_end {
                token.flags |= Token::INERT;
            }
        }
        self.input.unread_all(&log);
        Ok(())
    }

    /// The name spelt out before `\endcsname`.
    pub fn read_built_name(&mut self, log: &mut Log) -> Fallible<Option<Name>> {
        let mut text = Vec::new();
        loop {
            match self.take_expanded(log)? {
                Ok(token) if token.is(ENDCSNAME) => {
                    return Ok(Some(self.input.names.intern(&text)));
                }
                Ok(token) if token.kind == Kind::Space => text.push(b' '),
                Ok(token) if token.kind == Kind::Text && !log[log.len() - 1].has(Token::BUILT) => {
                    text.extend(self.input.texts.of(token))
                }
                _ => return Ok(None),
            }
        }
    }

    fn cs_name(&mut self, head: Token) -> Fallible<Expansion> {
        let mut log = Log::new();
        let name = self.read_built_name(&mut log)?;
        self.call.start(head);
        self.call.log = log;
        let Some(name) = name else { return Ok(self.undo_call()) };
        let hurried = if self.waits.held.is_empty() { 0 } else { Token::HURRIED };
        if hurried != 0 {
            self.waits.last_hurrier = self.waits.last_chain;
        }
        let built = [Token::control(name, head).with(Token::BUILT | hurried)];
        self.push_result(&built);
        self.report(StepKind::Expand, Span::default(), &built, &|this| {
            format!(
                "`\\csname` makes the name `{}` from the characters before `\\endcsname`.",
                this.quote(&built)
            )
        })?;
        Ok(Expansion::Done)
    }

    /// Writes the text up to `\endcsname`, and holds every name that it might spell.
    pub fn pass_built_name(&mut self, head: Token) -> Fallible {
        let mut log = Log::new();
        let is_closed = self
            .input
            .take_until(&[Token::control(ENDCSNAME, head)], &mut log, &mut self.work)
            .is_ok();
        self.spend(TOKEN_WORK * log.len() as u64)?;
        if !is_closed {
            self.input.give_back(&mut log, 0);
            return Ok(());
        }
        let is_free_form =
            |token: Option<Token>| token.is_some_and(|token| token.kind == Kind::Control);
        let mut inside = super::token::solid(&log[..log.len() - 1]);
        if is_free_form(inside.clone().next()) && is_free_form(inside.next_back()) {
            self.findings.needs_everything = Some(Reason::Named);
        }
        self.mention_built_name(&log, Hold::Needed);
        self.write_quoted(&log, Hold::Needed, Reason::Named)
    }

    fn stringify(&mut self, head: Token, expandable: Expandable) -> Fallible<Expansion> {
        let (input, log) = (&mut self.input, &mut self.call.log);
        let first = input.take(log);
        let range = match (expandable, first.kind) {
            (_, Kind::End | Kind::Hash) => None,
            (Expandable::String, _) => Some(log.len() - 1..log.len()),
            (_, Kind::Open) => input.take_rest_of_group(first, log).ok(),
            _ if first.is(EXPANDAFTER) => return self.stringify_after_expanding(head, expandable),
            _ => None,
        };
        let Some(range) = range else { return Ok(self.undo_call()) };
        let mut characters = Vec::new();
        for &token in log[range].iter().filter(|token| !token.is_unseen()) {
            let mut text = Vec::new();
            match token.kind {
                Kind::Text | Kind::Space => characters.push(token.with(Token::OTHER)),
                Kind::Par => text.extend(b"\\par "),
                Kind::Hash => return Ok(self.undo_call()),
                _ => input.spell(token, &mut text),
            }
            text.extend(
                (expandable == Expandable::Detokenize && input.names[token.name()].is_word)
                    .then_some(b' '),
            );
            characters.extend(text.iter().map(|&byte| Token::other(byte, head)));
        }
        self.push_result(&characters);
        self.report(StepKind::Expand, Span::default(), &characters, &|this| {
            format!("{} turns tokens into plain characters.", this.quote_head())
        })?;
        Ok(Expansion::Done)
    }

    fn stringify_after_expanding(
        &mut self,
        head: Token,
        expandable: Expandable,
    ) -> Fallible<Expansion> {
        let expander = Token::control(EXPANDAFTER, head);
        if self.expand_once(expander)? != Expansion::Done {
            self.input.unread(expander);
            return Ok(Expansion::Unknown);
        }
        if self.input.peek().kind != Kind::Open {
            return Ok(Expansion::Unknown);
        }
        self.call.start(head);
        self.stringify(head, expandable)
    }

    /// The body of an `\edef`, or `None` if only LaTeX can expand it. `opening` is shown before it.
    pub fn expand_fully(
        &mut self,
        tokens: &[Token],
        opening: &[Token],
    ) -> Fallible<Option<Vec<Token>>> {
        if tokens.iter().all(|token| token.kind != Kind::Control) {
            return Ok(Some(tokens.to_vec()));
        }
        let (floor, open_conditionals) = (self.input.pending.len(), self.conditionals.len());
        let outer = (
            std::mem::replace(&mut self.waits.opening, opening.to_vec()),
            std::mem::take(&mut self.waits.done),
        );
        self.input.pending.push(Token::default());
        self.input.unread_all(tokens);
        let is_known = self.expand_to_the_end()? && self.conditionals.len() == open_conditionals;
        self.input.pending.truncate(floor);
        self.conditionals.truncate(open_conditionals);
        self.waits.opening = outer.0;
        let done = std::mem::replace(&mut self.waits.done, outer.1);
        Ok(is_known.then_some(done))
    }

    fn expand_to_the_end(&mut self) -> Fallible<bool> {
        loop {
            self.spend(2 * TOKEN_WORK)?;
            let token = self.input.next();
            if token.kind == Kind::End {
                return Ok(true);
            } else if self.primitive_of(token) == Some(Primitive::NoExpand) {
                if !self.take_unexpanded(token)? {
                    return Ok(false);
                }
                continue;
            }
            match self.expand_once(token)? {
                Expansion::Done => {}
                Expansion::Unknown if !self.survives_edef(token) => return Ok(false),
                _ => self.waits.done.push(token),
            }
        }
    }

    /// The operand of `\noexpand` or `\unexpanded`.
    fn take_unexpanded(&mut self, command: Token) -> Fallible<bool> {
        let mut next = self.input.next_single();
        if *self.input.names[self.resolve(command).value].text == *b"noexpand" {
            self.waits.done.push(next);
            return Ok(next.kind != Kind::End);
        }
        while self.expand_once(next)? == Expansion::Done {
            next = self.input.next_single();
        }
        let mut log = Log::new();
        let inside = (next.kind == Kind::Open)
            .then(|| self.input.take_rest_of_group(next, &mut log).ok())
            .flatten();
        self.spend(TOKEN_WORK * log.len() as u64)?;
        let Some(inside) = inside else { return Ok(false) };
        for &token in &log[inside] {
            self.waits
                .done
                .extend(std::iter::repeat_n(token, 1 + usize::from(token.kind == Kind::Hash)));
        }
        Ok(true)
    }

    fn survives_edef(&self, written: Token) -> bool {
        let token = self.resolve(written);
        let entry = &self.input.names[token.value];
        match &entry.meaning {
            Meaning::Macro(own) if !token.has(Token::FOREIGN) => own.is_sheltered,
            _ => entry.facts.has(Facts::ROBUST) && entry.hold != Hold::Kept,
        }
    }

    /// The characters that a name or a path comes to.
    pub fn expand_to_text(&mut self, tokens: &[Token]) -> Fallible<Option<Vec<u8>>> {
        let call = std::mem::take(&mut self.call);
        let opening = [call.head, Token::character(b'{', call.head)];
        let expanded = self.expand_fully(tokens, &opening)?;
        self.call = call;
        let text = expanded.and_then(|tokens| self.input.plain_text(&tokens));
        self.work += text.as_ref().map_or(0, |text| 4 * text.len() as u64);
        Ok(text)
    }
}
