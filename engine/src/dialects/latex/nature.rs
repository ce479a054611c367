//! What a macro that stays does to the text after it.

use super::expander::{Expander, TOKEN_WORK};
use super::keep::{Hold, Reason};
use super::macros::{Macro, Parameter};
use super::names::{BEGINGROUP, BGROUP, Meaning};
use super::primitives::{Expandable, Primitive};
use super::scopes::Mode;
use super::slots::*;
use super::table::Facts;
use super::token::{Kind, Token, solid};
use crate::diagnostic::Fallible;

const MOST_MACROS_FOLLOWED: usize = 64;
/// In tokens.
const LONGEST_ENDING: usize = 32;

/// What a macro, or one that it calls, does besides giving text.
#[derive(Clone, Copy, Default)]
pub(super) struct Nature {
    pub inspects: bool,
    pub defines: bool,
    pub looks_ahead: bool,
    pub changes_categories: bool,
    pub changes_mode: bool,
    pub is_verbatim: bool,
    pub has_group: bool,
}

impl Expander<'_, '_> {
    pub fn nature(&mut self, definition: &Macro) -> Nature {
        let now = self.findings.definitions;
        let known = definition.nature.get().filter(|&(_, then)| then == now);
        let nature = known.map_or_else(|| self.find_nature(definition), |(nature, _)| nature);
        definition.nature.set(Some((nature, now)));
        nature
    }

    fn find_nature(&mut self, definition: &Macro) -> Nature {
        let mut nature = Nature { inspects: !definition.is_regular(), ..Nature::default() };
        let (mut unvisited, mut seen) = (vec![definition], Vec::new());
        while let Some(definition) = unvisited.pop() {
            self.work += 4 * TOKEN_WORK * (1 + definition.body.len() as u64);
            for (index, token) in definition.body.iter().enumerate() {
                let entry = &self.input.names[token.name()];
                let mut operands = solid(&definition.body[index + 1..]).take(3);
                // In `\hat#1`, a macro given for `#1` is the whole argument of `\hat`.
                let takes_one = entry.facts.signature.needs_argument()
                    || entry.facts.signature.first() == UNKNOWN;
                nature.inspects |= token.kind == Kind::Control
                    && takes_one
                    && operands.clone().next().is_some_and(|next| next.kind == Kind::Parameter);
                let operand = operands.find(|next| next.kind != Kind::Open).unwrap_or_default();
                nature.add(*token, entry.primitive, entry.facts, operand.kind == Kind::Parameter);
                if let Meaning::Macro(called) = &entry.meaning
                    && seen.len() < MOST_MACROS_FOLLOWED
                    && !seen.contains(&token.value)
                {
                    nature.inspects |= !called.is_regular();
                    seen.push(token.value);
                    unvisited.push(called);
                }
            }
        }
        nature
    }

    /// Works out what a macro that stays does to the text after it.
    pub fn follow_kept_macro(&mut self, token: Token, definition: &Macro) -> Fallible {
        let nature = self.nature(definition);
        if nature.changes_mode {
            self.place.mode = Mode::Unknown;
        }
        if nature.changes_categories && !nature.has_group {
            return self.freeze(token);
        }
        if !definition.is_regular() {
            self.call.start(token);
            let is_read = self.read_arguments(definition).is_ok();
            let mut log = std::mem::take(&mut self.call.log);
            self.spend(TOKEN_WORK * log.len() as u64)?;
            if !is_read {
                self.input.give_back(&mut log, 0);
            }
            let is_target = nature.defines
                && solid(&log).filter(|token| token.kind == Kind::Control).count() == 1;
            self.write_quoted(
                &log,
                if is_target { Hold::Kept } else { Hold::Needed },
                Reason::ArgumentOf(token.value),
            )?;
        }
        let signature = self.kept_signature(definition, nature);
        self.expect(token, signature)
    }

    pub fn kept_signature(&self, definition: &Macro, nature: Nature) -> Signature {
        let slot = match nature {
            Nature { defines: true, .. } => DEFINED,
            Nature { inspects: true, .. } | Nature { is_verbatim: true, .. } => LOOKED_AT,
            _ => UNSURE,
        };
        let letter = |parameter: &Parameter| {
            if matches!(parameter, Parameter::Plain) { slot } else { OPTION }
        };
        let mut letters: Vec<u8> =
            definition.parameters.iter().filter(|_| definition.is_regular()).map(letter).collect();
        let last = solid(&definition.body).next_back().unwrap_or_default();
        let is_open_ended =
            last.kind == Kind::Control && !self.input.names[last.value].facts.signature.is_empty();
        // `\lstinline[...]` is still to get its text.
        let ends_in_option = self.input.first_byte(last) == Some(b']');
        if (nature.is_verbatim || nature.changes_categories)
            && (is_open_ended || ends_in_option)
            && letters.iter().all(|&one| one == OPTION)
        {
            letters = vec![OPTION, VERBATIM];
        } else if nature.looks_ahead || (is_open_ended && nature.inspects) {
            letters.push(ALL_LOOKED_AT);
        } else if is_open_ended || self.awaits_arguments(&definition.body) {
            letters.push(UNKNOWN);
        }
        Signature::new(&letters)
    }

    /// Whether a body ends like `\textcolor{red}`, in a command with some of its arguments.
    fn awaits_arguments(&self, body: &[Token]) -> bool {
        let (mut depth, mut given) = (0_usize, 0);
        for token in solid(body).rev().take(LONGEST_ENDING) {
            match token.kind {
                Kind::Close => depth += 1,
                Kind::Open => {
                    depth = depth.saturating_sub(1);
                    given += usize::from(depth == 0);
                }
                _ if depth > 0 => {}
                _ => {
                    let entry = &self.input.names[token.name()];
                    return given
                        < match &entry.meaning {
                            Meaning::Macro(own) => own.argument_count(),
                            _ => entry.facts.signature.required_count(),
                        };
                }
            }
        }
        false
    }
}

impl Nature {
    fn add(
        &mut self,
        token: Token,
        primitive: Option<Primitive>,
        facts: Facts,
        is_before_argument: bool,
    ) {
        let signature = facts.signature;
        self.has_group |= !self.changes_categories
            && (token.kind == Kind::Open || token.is(BEGINGROUP) || token.is(BGROUP));
        self.changes_mode |= token.kind == Kind::Math;
        self.changes_categories |= facts.has(Facts::CATEGORIES);
        self.is_verbatim |=
            signature.has(VERBATIM) || signature.has(URL) || facts.has(Facts::VERBATIM);
        let defines =
            signature.has(DEFINED) || signature.has(DEFINITION) || signature.has(VARIABLES);
        self.defines |= defines && is_before_argument;
        self.inspects |= defines;
        self.inspects |= signature.has(LOOKED_AT) || signature.has(NAME) || signature.has(INDEX);
        match primitive {
            Some(
                Primitive::IfNextChar
                | Primitive::IfStar
                | Primitive::Define(super::primitives::Definer::FutureLet),
            ) => {
                (self.looks_ahead, self.inspects) = (true, true);
            }
            Some(Primitive::Expandable(
                Expandable::ExpandAfter | Expandable::CsName | Expandable::Choice(_),
            )) => self.inspects = true,
            Some(Primitive::Begin | Primitive::End | Primitive::BeginMath | Primitive::EndMath) => {
                self.changes_mode = true
            }
            _ => {}
        }
    }
}
