//! Text that is written without being expanded, and what it needs to go on working.

use super::expander::{Expander, TOKEN_WORK};
use super::keep::{Hold, Reason};

use super::names::{BEGIN, CSNAME, END, ENDCSNAME, EXPANDAFTER, Meaning};
use super::primitives::{Primitive, Test};
use super::reader::{Log, Read};

use super::slots::*;

use super::token::{Kind, Name, Token, solid};
use crate::diagnostic::Fallible;

/// How many tokens after a command are searched for its operands.
const LOOK_AHEAD: usize = 24;
const MOST_PATTERNS: usize = 256;

impl Expander<'_, '_> {
    /// Writes tokens as they are. The author's macros among them are held at least this firmly.
    pub fn write_quoted(&mut self, tokens: &[Token], hold: Hold, reason: Reason) -> Fallible {
        self.write_all(tokens)?;
        self.mention(tokens, hold, reason)
    }

    pub fn write_all(&mut self, tokens: &[Token]) -> Fallible {
        for (index, &token) in tokens.iter().enumerate() {
            self.spend(TOKEN_WORK)?;
            let next = tokens.get(index + 1).copied().unwrap_or_default();
            let is_spellable = |token: Token| {
                self.input.names[token.value].is_spellable(self.input.categories.at_is_letter)
            };
            if token.kind == Kind::Control
                && next.has(Token::BUILT)
                && (index == 0 || !is_spellable(next))
            {
                self.write_control(Token::control(EXPANDAFTER, token));
                self.write_control(token);
            } else if index == 1 && token.has(Token::BUILT) && tokens[0].kind == Kind::Control {
                self.write_through_csname(token);
            } else {
                self.check_special_characters(token);
                self.write(token);
            }
        }
        Ok(())
    }

    pub fn mention(&mut self, tokens: &[Token], hold: Hold, reason: Reason) -> Fallible {
        for (index, &token) in tokens.iter().enumerate() {
            self.spend(2 * TOKEN_WORK)?;
            if token.kind == Kind::Text {
                self.mention_text(token);
            } else if token.kind == Kind::Control && !token.has(Token::FOREIGN) {
                self.hold(token.value, hold, reason);
                self.mention_operands(
                    token,
                    &tokens[index + 1..tokens.len().min(index + LOOK_AHEAD)],
                    reason,
                )?;
            }
        }
        Ok(())
    }

    pub fn mention_text(&mut self, token: Token) {
        let text = self.input.texts.of(token);
        self.work += 4 * text.len() as u64;
        if let Some(name) = self.input.names.find(text) {
            self.input.names[name].history.is_named = true;
        }
    }

    /// `\index{word|bold}` has the page number set by `\bold`.
    pub fn note_index_formats(&mut self, entry: &[Token]) {
        for &token in entry.iter().filter(|token| token.kind == Kind::Text) {
            for format in self.input.texts.of(token).split(|&byte| byte == b'|').skip(1) {
                let name = self.input.names.intern(format.strip_prefix(b"(").unwrap_or(format));
                self.hold(name, Hold::Needed, Reason::Named);
            }
        }
    }

    /// Whether a command gives a meaning to the name after it.
    pub fn assigns(&self, command: Token) -> bool {
        let entry = &self.input.names[command.name()];
        matches!(entry.primitive, Some(Primitive::Define(_)))
            || matches!(entry.facts.signature.first_required(), DEFINED | DEFINITION | VARIABLES)
    }

    /// Holds what a command in unexpanded text defines, compares, names or reads.
    fn mention_operands(&mut self, command: Token, rest: &[Token], reason: Reason) -> Fallible {
        let entry = &self.input.names[command.value];
        let (primitive, signature) = (entry.primitive, entry.facts.signature);
        let mut operands = solid(rest).filter(|token| {
            let is_star = token.value == 1 && self.input.first_byte(*token) == Some(b'*');
            !(token.kind == Kind::Open || token.is(EXPANDAFTER) || is_star)
        });
        let (first, second) =
            (operands.next().unwrap_or_default(), operands.next().unwrap_or_default());
        let defines = self.assigns(command);
        if defines && first.is(CSNAME) {
            let start = rest.iter().position(|token| token.is(CSNAME)).unwrap_or(0);
            self.mention_built_name(&rest[start + 1..], Hold::Kept);
        } else if defines && first.kind == Kind::Control {
            self.hold(first.value, Hold::Kept, Reason::Redefined);
        } else if command.is(CSNAME) || primitive == Some(Primitive::If(Test::NameDefined)) {
            self.mention_built_name(rest, Hold::Needed);
        } else if first.kind == Kind::Text {
            let text = self.input.texts.of(first);
            if command.is(BEGIN) || command.is(END) || signature.first_required() == NAME || defines
            {
                let is_whole = second.kind == Kind::Close;
                let hold =
                    if command.is(BEGIN) || command.is(END) { Hold::Needed } else { Hold::Kept };
                if is_whole {
                    self.mention_name(&["", "end"], text, hold, reason)
                } else {
                    self.add_pattern(text, b"", hold)
                }
            } else if matches!(primitive, Some(Primitive::Input | Primitive::Include)) {
                self.search_tex_file(text, command)?;
            } else if signature.first() == INDEX {
                self.note_index_formats(rest);
            }
        }
        Ok(())
    }

    fn mention_name(&mut self, prefixes: &[&str], text: &[u8], hold: Hold, reason: Reason) {
        let name = self.input.names.intern(text);
        for prefix in prefixes {
            let affixed = self.input.names.affixed(prefix, name, "");
            self.hold(affixed, hold, reason);
        }
    }

    /// `rest` follows a `\csname` whose result is not known.
    pub fn mention_built_name(&mut self, rest: &[Token], hold: Hold) {
        let len = rest.iter().position(|token| token.is(ENDCSNAME));
        let inside: Log = rest[..len.unwrap_or(rest.len())]
            .iter()
            .copied()
            .filter(|token| !token.is_unseen())
            .collect();
        if let (Some(text), Some(_)) = (self.input.plain_text(&inside), len) {
            let name = self.input.names.intern(&text);
            return self.hold(name, hold, Reason::Named);
        }
        let is_text = |token: &&Token| token.kind == Kind::Text;
        let start = &inside[..inside.iter().take_while(is_text).count()];
        let mut end = inside.len() - inside.iter().rev().take_while(is_text).count();
        let follows_hash = end > 0 && end < inside.len() && inside[end - 1].kind == Kind::Hash;
        end = if len.is_some() { end } else { inside.len() };
        let [start, end] =
            [start, &inside[end..]].map(|part| self.input.plain_text(part).unwrap_or_default());
        self.add_pattern(&start, end.get(usize::from(follows_hash)..).unwrap_or_default(), hold);
    }

    fn add_pattern(&mut self, start: &[u8], end: &[u8], hold: Hold) {
        let pattern = (start.to_vec(), end.to_vec(), hold);
        self.work += 20 * self.findings.patterns.len() as u64;
        if self.findings.patterns.len() == MOST_PATTERNS {
            self.findings.needs_everything = Some(Reason::Named);
        } else if !self.findings.patterns.contains(&pattern) {
            self.findings.patterns.push(pattern);
        }
    }

    /// Holds what a definition needs without waiting for the pass that writes it.
    pub fn search_definition(&mut self, name: Name) -> Fallible {
        if let Some(Meaning::Macro(definition)) = self.input.names[name].history.last.clone() {
            let parameters: Log = definition.parameter_tokens().copied().collect();
            self.mention(&parameters, Hold::Needed, Reason::NeededBy(name))?;
            self.mention(&definition.body, Hold::Needed, Reason::NeededBy(name))?;
        }
        Ok(())
    }

    /// Writes an argument that the command wants as it is written.
    pub fn quoted_argument(&mut self, token: Token) -> Fallible<bool> {
        let (slot, command) = (self.slots.signature.first(), self.slots.command);
        let mut log = Log::new();
        let inside = self.read_quoted(slot, token, &mut log);
        self.spend(TOKEN_WORK * log.len() as u64)?;
        let Ok(inside) = inside else {
            self.input.give_back(&mut log, 0);
            self.slots = Default::default();
            return Ok(true);
        };
        self.writer.forgive_spaces();
        if slot == NAME {
            self.named_argument(&log, inside)?;
        } else if slot == VARIABLES || (slot == DEFINED && solid(&log[inside]).count() == 1) {
            self.write_quoted(&log, Hold::Kept, Reason::Redefined)?;
            for made in log.iter().filter(|token| token.kind == Kind::Control) {
                self.work += 100;
                self.packages.learn_made(command, made.value, &mut self.input.names);
            }
        } else {
            self.write_quoted(&log, Hold::Needed, Reason::ArgumentOf(command))?;
        }
        self.end_argument();
        self.next_slot();
        match slot {
            DEFINITION => {
                let operands = &log[..log.len().min(LOOK_AHEAD)];
                self.mention_operands(Token::control(command, token), operands, Reason::Redefined)?
            }
            INDEX => self.note_index_formats(&log),
            VARIABLES => self.expect_foreach_list(),
            _ => {}
        }
        Ok(true)
    }

    fn read_quoted(&mut self, slot: u8, first: Token, log: &mut Log) -> Read {
        let (input, character) = (&mut self.input, |byte| Token::character(byte, first));
        input.unread(first);
        match (slot, first.kind) {
            (OPTION | PATTERN, _) | (ALL_LOOKED_AT, Kind::Text) => {
                input.take_option(log).map(Option::unwrap_or_default)
            }
            (DEFINITION, _) => {
                input.take_until(&[character(b'{')], log, &mut self.work)?;
                input.take_argument(log)
            }
            (VARIABLES, _) => input.take_until(&[b'i', b'n'].map(character), log, &mut self.work),
            _ => input.take_argument(log),
        }
    }

    /// A macro that is the whole list is expanded once, but one inside the list is a single item.
    fn expect_foreach_list(&mut self) {
        let mut log = Log::new();
        let is_group = self.input.take_solid(&mut log).kind == Kind::Open;
        self.input.give_back(&mut log, 0);
        self.slots.signature =
            Signature::new(if is_group { &[LIST, BODY] } else { &[ARGUMENT, BODY] });
    }

    fn named_argument(&mut self, log: &[Token], inside: std::ops::Range<usize>) -> Fallible {
        let command = self.slots.command;
        self.write_quoted(log, Hold::Needed, Reason::ArgumentOf(command))?;
        match self.input.plain_text(&log[inside.clone()]) {
            Some(text) => {
                let is_counter = self.input.names[command].text.ends_with(b"counter");
                self.mention_name(&["the"], &text, Hold::Kept, Reason::Read);
                if !is_counter {
                    self.mention_name(&["", "end"], &text, Hold::Kept, Reason::Redefined);
                }
                let name = self.input.names.intern(&text);
                self.packages.learn_made(command, name, &mut self.input.names);
            }
            None => self.mention_built_name(
                &[&log[inside], &[Token::control(ENDCSNAME, log[0])]].concat(),
                Hold::Kept,
            ),
        }
        Ok(())
    }
}
