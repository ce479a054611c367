//! Carrying out a definition, and deciding whether it may leave the text.

use super::expand::Expansion;
use super::expander::{Expander, TOKEN_WORK};
use super::keep::{Hold, Reason};
use super::names::{AFTERASSIGNMENT, BEGIN, DELIMSIZE, END, Meaning};
use super::primitives::{Definer, Primitive, Verb};
use super::reader::{Log, Miss};
use super::table::Facts;
use super::token::{BUILT_IN_FILE, Kind, NOBODY, Name, Token};
use crate::diagnostic::Fallible;
use crate::span::Span;

const DEFINITION_WORK: u64 = 600;

/// One definition, from its first prefix to its last brace.
pub(super) struct Definition {
    pub log: Log,
    pub definer: Definer,
    is_global: bool,
    pub is_long: bool,
    pub is_protected: bool,
    pub span: Span,
}

impl Definition {
    fn verb(&self) -> Verb {
        match self.definer {
            Definer::Command(verb)
            | Definer::Environment(verb)
            | Definer::DocumentCommand(verb)
            | Definer::DocumentEnvironment(verb) => verb,
            Definer::Operator | Definer::Delimiters | Definer::DelimitedBody => Verb::New,
            _ => Verb::Declare,
        }
    }
}

impl Expander<'_, '_> {
    /// `head` is a defining command, or a prefix that may lead to one.
    pub fn definition(&mut self, head: Token) -> Fallible {
        let Some(mut definition) = self.read_prefixes(head)? else { return Ok(()) };
        let start = definition.log.len();
        let form = self.input.read_form(definition.definer, &mut definition.log);
        self.spend(DEFINITION_WORK + 3 * TOKEN_WORK * definition.log.len() as u64)?;
        // The `\def` inside `\@namedef` is in no file.
        let first = definition.log.iter().find(|token| token.file != BUILT_IN_FILE);
        definition.span = self.input.span_over(*first.unwrap_or(&head), &definition.log);
        self.findings.definitions += 1;
        let meanings = match form {
            Ok(form) => self.meanings(form, &definition)?,
            Err(miss) => Err(miss),
        };
        self.call.start(head);
        let is_doubled = self.has_doubled_hashes(&definition.log);
        match meanings {
            Ok(meanings) if is_doubled => {
                self.hold(meanings[0].0, Hold::Kept, Reason::Unsupported);
                self.define(&meanings, &definition)
            }
            Ok(meanings) => self.define(&meanings, &definition),
            Err(miss @ (Miss::Unclosed(_) | Miss::Parameter(_)))
                if self.is_certain() && !is_doubled =>
            {
                self.call.log.extend(&definition.log[1..]);
                Err(self.bad_definition(miss).into())
            }
            Err(_) => {
                self.input.give_back(&mut definition.log, start);
                let definer = definition.log.pop().unwrap_or(head);
                self.write_quoted(&definition.log, Hold::Needed, Reason::Unsupported)?;
                self.foreign(definer)
            }
        }
    }

    /// Beamer reads a frame as a macro's body, so a definition there has more `#`s than it means.
    fn has_doubled_hashes(&self, log: &[Token]) -> bool {
        !self.scopes.frames.is_empty()
            && self.packages.has("beamer")
            && log.windows(2).any(|pair| pair.iter().all(|token| token.kind == Kind::Hash))
    }

    /// `None` if the prefixes belong to some other assignment, and have been written.
    fn read_prefixes(&mut self, mut token: Token) -> Fallible<Option<Definition>> {
        let (mut log, mut is_global, mut is_long, mut is_protected) =
            (Log::new(), false, false, false);
        loop {
            self.spend(TOKEN_WORK)?;
            match self.primitive_of(token).filter(|_| !token.has(Token::INERT)) {
                Some(Primitive::Define(definer)) => {
                    log.push(self.resolve(token));
                    is_global |= matches!(definer, Definer::Def { is_global: true, .. });
                    return Ok(Some(Definition {
                        log,
                        definer,
                        is_global,
                        is_long,
                        is_protected,
                        span: Span::default(),
                    }));
                }
                Some(Primitive::Prefix) => {
                    let prefix = self.resolve(token);
                    let text = &*self.input.names[prefix.value].text;
                    is_global |= text == b"global";
                    is_long |= text == b"long";
                    is_protected |= text == b"protected";
                    log.push(prefix);
                }
                _ if token.is_blank() => log.push(token),
                _ if self.expand_once(token)? == Expansion::Done => {}
                _ => {
                    self.input.unread(token);
                    self.slots = Default::default();
                    log.into_iter().for_each(|prefix| self.write(prefix));
                    return Ok(None);
                }
            }
            token = self.input.next();
        }
    }

    fn define(&mut self, meanings: &[(Name, Meaning)], definition: &Definition) -> Fallible {
        let (chief, head) = (meanings[0].0, definition.log[0]);
        let is_idle = definition.verb() == Verb::Provide && self.is_defined(chief) == Some(true);
        let is_sure =
            self.is_sure_to_assign(definition.is_global) || self.is_scratch(chief, definition);
        if !is_sure && head.owner != NOBODY && self.conditionals.is_in_doubt() {
            self.blame(head, Reason::Typesetting);
        }
        let entry = &mut self.input.names[chief];
        if !entry.facts.has(Facts::DEFINED)
            && !entry.is_internal
            && matches!(definition.verb(), Verb::New | Verb::Declare)
        {
            // Such as `\import`, whose package is not loaded.
            entry.primitive = None;
        }
        if entry.history.last.is_none() && self.is_chosen_to_stay(chief) {
            meanings.iter().for_each(|&(name, _)| self.hold(name, Hold::Kept, Reason::Chosen));
        }
        for (name, meaning) in meanings {
            if let Some(reason) =
                self.reason_to_keep(*name, definition).or((!is_sure).then_some(Reason::Uncertain))
            {
                self.hold(*name, Hold::Kept, reason);
            }
            self.record(*name, chief, meaning, definition);
            if !is_idle && self.input.names[*name].primitive.is_none() {
                self.assign(*name, meaning.clone(), definition.is_global);
            }
        }
        if self.input.names[chief].history.is_environment {
            self.examine_environment(meanings);
        }
        if self.input.names[chief].hold == Hold::Free {
            self.interrupt();
        } else {
            self.write_definition(chief, &definition.log)?;
            if definition.definer == Definer::FutureLet {
                self.keep_peeked(head);
            }
        }
        self.report_definition(chief, &definition.log, definition.span, is_idle)
    }

    fn write_definition(&mut self, name: Name, log: &[Token]) -> Fallible {
        let is_spellable =
            self.input.categories.at_is_letter || !self.input.names[name].is_internal;
        if !is_spellable && log[0].owner != NOBODY {
            self.blame(log[0], Reason::Internal(name));
        }
        // `\multicolumn` and its like store their argument, and then a bare `#` is an error.
        // A list does not store its settings, which is where `\makelabel` is defined.
        let may_be_stored =
            self.place.arguments > 0 && *self.input.names[name].text != *b"makelabel";
        if may_be_stored
            && log[0].owner != NOBODY
            && log.iter().any(|token| token.kind == Kind::Hash)
        {
            self.blame(log[0], Reason::Exposed);
        }
        self.slots = Default::default();
        self.write_all(log)?;
        let name_at = log.iter().position(|token| token.is(name) || token.kind == Kind::Text);
        self.mention(&log[name_at.map_or(0, |at| at + 1)..], Hold::Needed, Reason::NeededBy(name))
    }

    /// A `\futurelet` that stays must find the same two tokens after it.
    fn keep_peeked(&mut self, futurelet: Token) {
        let mut log = Log::new();
        for _ in 0..2 {
            let token = self.input.take(&mut log);
            self.hold(token.name(), Hold::Kept, Reason::ArgumentOf(futurelet.value));
        }
        self.input.give_back(&mut log, 0);
    }

    /// Whether a definition in an argument is meant only for the text after it there: the name had
    /// no meaning before, or a macro sets it anew each time. A use after the argument keeps it.
    fn is_scratch(&self, name: Name, definition: &Definition) -> bool {
        let entry = &self.input.names[name];
        let is_fresh = matches!(entry.meaning, Meaning::Outside | Meaning::Unsure)
            && !entry.facts.has(Facts::DEFINED);
        let is_by_macro = definition.log[0].owner != NOBODY;
        let is_peek = definition.definer == Definer::FutureLet
            || *entry.text == *b"next"
            || entry.text.starts_with(b"@temp");
        !definition.is_global
            && self.is_in_decided_branch()
            && if self.place.is_stored { is_peek && is_by_macro } else { is_fresh || is_by_macro }
    }

    fn record(&mut self, name: Name, chief: Name, meaning: &Meaning, definition: &Definition) {
        let packages_loaded = self.input.names.packages_loaded;
        let history = &mut self.input.names[name].history;
        history.packages_before = packages_loaded;
        if history.last.replace(meaning.clone()).is_some() {
            return;
        }
        history.first_definition = definition.span;
        history.is_new = definition.verb() == Verb::New;
        history.is_follower = name != chief;
        history.is_environment = name == chief
            && matches!(
                definition.definer,
                Definer::Environment(_) | Definer::DocumentEnvironment(_)
            );
        if name != chief {
            self.findings.partners.push((chief, name))
        } else if name != DELIMSIZE {
            self.findings.defined.push(name)
        }
        if let Meaning::Macro(own) = meaning
            && name == chief
            && !self.input.names[name].history.is_environment
        {
            self.pair_ends(name, &own.body);
        }
    }

    /// `align` and beamer's frames count the `\begin`s and `\end`s that they see, so a macro that
    /// gives the one goes or stays with a macro that gives the other.
    fn pair_ends(&mut self, name: Name, body: &[Token]) {
        let count = |command| body.iter().filter(|token| token.is(command)).count();
        let (begins, ends) = (count(BEGIN), count(END));
        if begins > ends {
            self.findings.last_opener = name;
        } else if begins < ends {
            self.findings.partners.push((self.findings.last_opener, name));
        }
    }

    fn reason_to_keep(&mut self, name: Name, definition: &Definition) -> Option<Reason> {
        let (verb, is_defined) = (definition.verb(), self.is_defined(name));
        let entry = &self.input.names[name];
        let is_own = entry.history.last.is_some() && !matches!(entry.meaning, Meaning::Outside);
        if entry.history.is_stored && is_own {
            return Some(Reason::Stored);
        } else if self.writer.last.is(AFTERASSIGNMENT) || self.slots.command == AFTERASSIGNMENT {
            return Some(Reason::Typesetting);
        } else if is_own {
            return match (verb, is_defined) {
                (Verb::New, Some(true)) if !self.means_relax(name) => Some(Reason::Twice),
                (Verb::Provide, None) => Some(Reason::DefinedOutside),
                _ => None,
            };
        } else if entry.history.last.is_some() && verb != Verb::Renew {
            return None;
        }
        self.reason_from_outside(name, verb, is_defined)
    }

    /// Why the first definition of a name matters to LaTeX or a package, if it does.
    fn reason_from_outside(
        &mut self,
        name: Name,
        verb: Verb,
        is_defined: Option<bool>,
    ) -> Option<Reason> {
        self.work += 2000;
        let entry = &self.input.names[name];
        let (facts, family) = (entry.facts, self.packages.family(&entry.text));
        let is_family_read = family.is_read() && !(verb == Verb::New && family.has(Facts::DEFINED));
        let is_symbol =
            facts.has(Facts::UNREAD) || (facts.has(Facts::ROBUST) && facts.signature.is_empty());
        let ends = entry.text.strip_prefix(b"end").and_then(|rest| self.input.names.find(rest));
        let ends_foreign =
            ends.is_some_and(|begin| self.input.names[begin].facts.has(Facts::DEFINED));
        if facts.is_read()
            || is_family_read
            || ends_foreign
            || self.packages.may_own(&entry.text)
            || entry.primitive.is_some()
            || (!entry.is_word && facts.has(Facts::DEFINED) && !facts.has(Facts::UNREAD))
        {
            Some(Reason::Read)
        } else if facts.has(Facts::DEFINED) {
            let is_idle = verb == Verb::Provide;
            (is_idle || (self.packages.has_unknown && !is_symbol)).then_some(if is_idle {
                Reason::DefinedOutside
            } else {
                Reason::Read
            })
        } else {
            match verb {
                Verb::Renew => Some(Reason::Read),
                _ if entry.history.is_saved && is_defined.is_none() => Some(Reason::DefinedOutside),
                Verb::Provide if is_defined.is_none() => Some(Reason::DefinedOutside),
                _ => None,
            }
        }
    }
}
