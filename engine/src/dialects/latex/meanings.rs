//! What a token means, as far as that is known: `\let`, `\ifx` and `\@ifnextchar`.

use std::rc::Rc;

use super::expander::{Expander, TOKEN_WORK};
use super::keep::{Hold, Reason};
use super::macros::{Macro, Parameter};
use super::names::{BGROUP, EGROUP, Meaning, PAR, RELAX, SPACE_TOKEN};
use super::primitives::Primitive;
use super::reader::Miss;
use super::table::Facts;
use super::token::{Kind, NOBODY, Name, Token};
use crate::diagnostic::Fallible;
use crate::observer::StepKind;
use crate::span::Span;

/// The tables leave out most capitalised names of this length.
const LONG_NAME: usize = 11;
/// And most others of this length.
const LONGER_NAME: usize = 14;

/// A meaning, for comparing.
enum Sense {
    Character(Token),
    Macro(Rc<Macro>),
    /// A command of LaTeX's that is like no other.
    Command(Name),
    /// One that may be any macro, or undefined.
    Unknown(Name),
    Undefined,
}

impl Expander<'_, '_> {
    /// The token that `\let` made this one stand for, or else itself.
    pub fn resolve(&self, token: Token) -> Token {
        let entry = &self.input.names[token.name()];
        match entry.meaning {
            Meaning::Alias(target, _) if !token.has(Token::FOREIGN) && entry.hold != Hold::Kept => {
                Token {
                    depth: token.depth,
                    flags: target.flags | token.flags & Token::INERT,
                    ..target
                }
            }
            _ => token,
        }
    }

    pub fn primitive_of(&self, token: Token) -> Option<Primitive> {
        self.input.names[self.resolve(token).name()].primitive
    }

    /// The meaning that `\let` gives to `name`.
    pub fn copy_meaning(
        &mut self,
        name: Name,
        target: Token,
        span: Span,
        is_peek: bool,
    ) -> Meaning {
        let entry = &mut self.input.names[target.name()];
        entry.history.is_mentioned = true;
        entry.history.is_stored |= self.place.is_stored;
        let meaning = match &entry.meaning {
            _ if target.has(Token::FOREIGN) => None,
            Meaning::Outside => None,
            own => Some(own.clone()),
        };
        entry.history.is_saved |= meaning.is_none() && !is_peek;
        let is_unknown = entry.hold == Hold::Kept && entry.primitive.is_none();
        let may_change = match meaning {
            None => !is_peek && self.may_hold_a_result(target),
            Some(Meaning::Alias(original, _)) => self.is_outdated(target.value, original),
            Some(_) => false,
        };
        if is_unknown || may_change {
            self.hold(name, Hold::Kept, Reason::Copies(target.value));
        }
        meaning
            .unwrap_or(Meaning::Alias(Token { owner: name, ..target.with(Token::FOREIGN) }, span))
    }

    /// Whether a command may be like `\pgfmathresult`, which changes with each use of another.
    fn may_hold_a_result(&mut self, token: Token) -> bool {
        self.work += 2000;
        let is_in_body = self.input.categories.specials_in_force;
        token.kind == Kind::Control
            && self.is_defined_outside(token.value).is_none()
            && (is_in_body || self.packages.family(&self.input.names[token.value].text).is_read())
    }

    pub fn use_alias(&mut self, token: Token, target: Token, span: Span) -> Fallible {
        let (entry, original) = (&self.input.names[token.value], &self.input.names[target.name()]);
        let is_lasting = match target.kind {
            Kind::Control if original.primitive.is_some() => !original.facts.has(Facts::VOLATILE),
            Kind::Control => {
                !self.is_outdated(token.value, target)
                    && !original.facts.has(Facts::VOLATILE)
                    && entry.history.copied.is_none_or(|copied| {
                        copied == target.value || self.input.names[copied].hold == Hold::Free
                    })
                    && self.is_defined_outside(target.value) != Some(false)
            }
            kind => kind == Kind::Text && self.place.case == 0,
        };
        if !is_lasting {
            let is_command = target.kind == Kind::Control;
            let reason =
                if is_command { Reason::Copies(target.value) } else { Reason::Unsupported };
            self.hold(token.value, Hold::Kept, reason);
            return self.foreign(token);
        }
        self.input.names[token.value].history.copied = Some(target.name());
        self.count_use(token.value);
        self.call.start(token);
        let replacement = [Token { owner: token.value, ..self.resolve(token) }];
        self.push_result(&replacement);
        self.writer.cut(b"");
        self.report(StepKind::Expand, span, &replacement, &|this| {
            format!(
                "{} was made the same as `{}` by `\\let`.",
                this.quote_head(),
                this.quote(&replacement)
            )
        })
    }

    /// Whether a package may have redefined a command since `copy` was made the same as it.
    fn is_outdated(&self, copy: Name, original: Token) -> bool {
        let (names, original) = (&self.input.names, &self.input.names[original.name()]);
        let last_change = original.history.last_package.max(self.files.last_unknown_package);
        original.primitive.is_none() && names[copy].history.packages_before < last_change
    }

    pub fn means_relax(&self, name: Name) -> bool {
        matches!(self.input.names[name].meaning, Meaning::Alias(target, _) if target.is(RELAX))
    }

    pub fn is_defined(&mut self, name: Name) -> Option<bool> {
        let entry = &self.input.names[name];
        match entry.meaning {
            _ if entry.hold == Hold::Kept
                && entry.primitive.is_none()
                && !entry.facts.has(Facts::DEFINED) =>
            {
                None
            }
            Meaning::Unsure => None,
            Meaning::Macro(_) => Some(true),
            Meaning::Alias(target, _) if target.kind != Kind::Control => Some(true),
            Meaning::Alias(target, _) => self.is_defined_outside(target.value),
            Meaning::Outside => self.is_defined_outside(name),
        }
    }

    fn is_defined_outside(&self, name: Name) -> Option<bool> {
        let entry = &self.input.names[name];
        if entry.primitive.is_some() || entry.facts.has(Facts::DEFINED) {
            return Some(true);
        }
        let is_idiom = entry.text.ends_with(b"undefined") || *entry.text == *b"@nil";
        let is_capitalised = entry.text.first().is_some_and(u8::is_ascii_uppercase);
        let is_long = entry.text.len() >= if is_capitalised { LONG_NAME } else { LONGER_NAME };
        let may_be_defined = self.packages.has_unknown
            || entry.facts.has(Facts::LOCAL)
            || entry.history.is_used_outside
            || entry.hold == Hold::Kept
            || entry.text.ends_with(b" ")
            || (is_long && entry.history.last.is_none())
            || !matches!(entry.text.first(), Some(b'@'..=b'Z' | b'a'..=b'z' | b'0'..=b'9'))
            || [&b"text"[..], b"end", b"the"].iter().any(|start| entry.text.starts_with(start))
            || (entry.text.contains(&b'@') && !self.is_private(&entry.text))
            || self.packages.family(&entry.text).has(Facts::READ);
        (is_idiom || !may_be_defined).then_some(false)
    }

    /// Whether the author has defined another name that starts as this one does, as `tag@a` and
    /// `tag@b` do. The tables list few names with `@`, so that is the only sign of one's own.
    fn is_private(&self, text: &[u8]) -> bool {
        let start = &text[..text.iter().position(|&byte| byte == b'@').map_or(0, |at| at + 1)];
        let recent = self.findings.defined.iter().rev().take(64);
        start.len() > 3
            && recent
                .map(|&name| &self.input.names[name])
                .any(|own| own.hold == Hold::Free && own.text.starts_with(start))
    }

    fn sense(&mut self, written: Token) -> Sense {
        if written.kind == Kind::Control {
            self.count_use(written.value);
            self.work += 1000
                * u64::from(
                    !self.input.names[written.value].facts.has(Facts::DEFINED)
                        && matches!(self.input.names[written.value].meaning, Meaning::Outside),
                );
        }
        let token = self.resolve(written);
        let entry = &self.input.names[token.name()];
        match (token.kind, &entry.meaning) {
            (Kind::Par, _) => Sense::Command(PAR),
            (Kind::Control, _) if token.value == BGROUP => {
                Sense::Character(Token::character(b'{', token))
            }
            (Kind::Control, _) if token.value == EGROUP => {
                Sense::Character(Token::character(b'}', token))
            }
            (Kind::Control, _) if token.value == SPACE_TOKEN => {
                Sense::Character(Token::character(b' ', token))
            }
            (Kind::Control, _) if entry.primitive.is_some() => Sense::Command(token.value),
            (Kind::Control, _) if entry.hold == Hold::Kept => Sense::Unknown(token.value),
            (Kind::Control, Meaning::Unsure) => Sense::Unknown(token.value),
            (Kind::Control, Meaning::Macro(own)) if !token.has(Token::FOREIGN) => {
                Sense::Macro(Rc::clone(own))
            }
            (Kind::Control, _) => match self.is_defined_outside(token.value) {
                Some(false) if token.has(Token::BUILT) => Sense::Command(RELAX),
                Some(false) => Sense::Undefined,
                Some(true)
                    if entry.facts.has(Facts::ROBUST) || !entry.facts.signature.is_empty() =>
                {
                    Sense::Command(token.value)
                }
                _ => Sense::Unknown(token.value),
            },
            _ => Sense::Character(token),
        }
    }

    /// The answer of `\ifx`.
    pub fn have_same_meaning(&mut self, left: Token, right: Token) -> Option<bool> {
        match (self.sense(left), self.sense(right)) {
            (Sense::Character(left), Sense::Character(right)) => Some(self.input.same(left, right)),
            (Sense::Macro(left), Sense::Macro(right)) => Some(self.are_alike(&left, &right)),
            (Sense::Command(left), Sense::Command(right)) => Some(left == right),
            (Sense::Undefined, Sense::Undefined) => Some(true),
            (Sense::Unknown(left), Sense::Unknown(right)) if left == right => Some(true),
            (Sense::Unknown(name), Sense::Character(_))
            | (Sense::Character(_), Sense::Unknown(name)) => {
                let entry = &self.input.names[name];
                let is_no_character = match entry.meaning {
                    Meaning::Macro(_) => true,
                    Meaning::Unsure => false,
                    _ => entry.hold != Hold::Kept && !entry.text.ends_with(b"token"),
                };
                is_no_character.then_some(false)
            }
            (Sense::Unknown(_), _) | (_, Sense::Unknown(_)) => None,
            _ => Some(false),
        }
    }

    fn are_alike(&mut self, left: &Rc<Macro>, right: &Rc<Macro>) -> bool {
        if Rc::ptr_eq(left, right) {
            return true;
        }
        let bytes = |token: &Token| if token.kind == Kind::Text { token.value as usize } else { 1 };
        let [left_len, right_len] = [left, right].map(|one| {
            self.work += TOKEN_WORK * one.body.len() as u64;
            one.body.iter().filter(|token| !token.is_unseen()).map(bytes).sum::<usize>()
        });
        // A robust macro's real body holds its own name.
        let is_comparable = !left.interrupts && !right.interrupts && left_len == right_len;
        if !is_comparable
            || (left.is_long, left.is_sheltered, left.parameters.len())
                != (right.is_long, right.is_sheltered, right.parameters.len())
        {
            return false;
        }
        self.work += 3 * TOKEN_WORK * (left_len + left.parameter_tokens().count()) as u64;
        let same = |left: &[Token], right: &[Token]| self.input.same_lists(left, right);
        same(&left.body, &right.body)
            && left.parameters.iter().zip(&right.parameters).all(|pair| match pair {
                (Parameter::Plain, Parameter::Plain) => true,
                (Parameter::Literal(left), Parameter::Literal(right))
                | (Parameter::Until(left), Parameter::Until(right)) => same(left, right),
                _ => false,
            })
    }

    /// `\@ifnextchar` and `\@ifstar`.
    pub fn look_ahead(&mut self, head: Token, primitive: Primitive) -> Fallible {
        self.call.start(head);
        let Ok((wanted, branches)) = self.read_look_ahead(primitive) else {
            return self.give_up(head);
        };
        // amsmath's `\@ifstar` does not look past a space.
        let is_strict = primitive == Primitive::IfStar && self.packages.has("amsgen");
        let next = if is_strict { self.peek_single() } else { self.skip_spaces() };
        if next.kind == Kind::Hash {
            return self.give_up(head);
        }
        // Two different names are all but never the same command.
        let is_found = self.have_same_meaning(wanted, next).unwrap_or(false);
        if is_found && primitive == Primitive::IfStar {
            self.input.next_single();
        }
        let chosen = self.call.log[branches[usize::from(!is_found)].clone()].to_vec();
        self.push_result(&chosen);
        self.interrupt();
        self.report(StepKind::Branch, Span::default(), &chosen, &|this| {
            let (is, which) = if is_found { ("is", "first") } else { ("is not", "second") };
            format!(
                "The next token {is} `{}`, so the {which} branch is taken.",
                this.quote(&[wanted])
            )
        })
    }

    fn read_look_ahead(
        &mut self,
        primitive: Primitive,
    ) -> Result<(Token, [std::ops::Range<usize>; 2]), Miss> {
        let (input, log) = (&mut self.input, &mut self.call.log);
        let mut wanted = Token::character(b'*', self.call.head);
        if primitive == Primitive::IfNextChar {
            let range = input.take_argument(log)?;
            let [only] = log[range] else { return Err(Miss::Unsupported) };
            wanted = only;
        }
        Ok((wanted, [input.take_argument(log)?, input.take_argument(log)?]))
    }

    fn peek_single(&mut self) -> Token {
        let start = self.call.log.len();
        let next = self.input.take(&mut self.call.log);
        self.input.give_back(&mut self.call.log, start);
        next
    }

    /// Puts back what a command has read, and leaves it to LaTeX.
    pub fn give_up(&mut self, head: Token) -> Fallible {
        self.work += TOKEN_WORK * self.call.log.len() as u64;
        self.input.give_back(&mut self.call.log, 0);
        if head.owner != NOBODY {
            self.blame(head, Reason::Typesetting);
        }
        self.foreign(head)
    }
}
