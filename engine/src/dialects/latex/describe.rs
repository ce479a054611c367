//! Steps, put into words.

use super::call::Argument;
use super::expander::Expander;
use super::keep::Hold;
use super::macros::{Macro, Parameter};
use super::names::{BEGIN, FALSE, Meaning, NO_VALUE, TRUE};

use super::token::{Kind, Name, Token};
use crate::diagnostic::{Fallible, excerpt};

use crate::observer::{self, MarkedText, Rewrite, Scene, Step, StepKind, Waiting};
use crate::source::Source;
use crate::span::Span;

impl Expander<'_, '_> {
    /// Where a token was written, or failing that, the nearest place that is known.
    pub fn span_of(&self, token: Token) -> Span {
        let here = Token {
            file: self.input.lexer.file,
            at: self.input.lexer.at as u32,
            value: 0,
            ..Token::default()
        };
        let near = [token, self.call.head, here].map(|token| self.input.span(token));
        let start = self.host.sources().iter().next().map(|source| source.span(0..0));
        near.into_iter().find(|span| span.start != 0).or(start).unwrap_or_default()
    }

    pub fn quote(&self, tokens: &[Token]) -> String {
        excerpt(&self.input.show_up_to(&mut tokens.iter(), 256))
    }

    pub fn quote_head(&self) -> String {
        self.input.names.quote(self.call.head.name())
    }

    /// Gives the host what has been written since the last step.
    pub fn flush(&mut self) {
        let Some(mut pieces) = self.writer.pieces.take() else { return };
        for (len, token) in pieces.drain(..) {
            let source = self.span_of(token);
            self.host.write(
                &self.writer.text[self.reported..self.reported + len],
                source,
                token.depth,
            );
            self.reported += len;
        }
        self.writer.pieces = Some(pieces);
    }

    fn step(
        &mut self,
        kind: StepKind,
        name: Name,
        [call, definition]: [Span; 2],
        unread: usize,
        rewrite: &dyn Fn(&Self) -> Rewrite,
    ) -> Fallible {
        self.flush();
        let step = Step {
            kind,
            name: &self.input.names[name].text,
            depth: self.call.head.depth,
            call,
            definition,
        };
        self.host.step(step, &|| rewrite(self), &|| self.scene(unread))
    }

    fn call_span(&self) -> Span {
        let span = self.input.span_over(self.call.head, &self.call.log);
        if span.start == 0 { self.span_of(self.call.head) } else { span }
    }

    /// Reports the current call, which `replacement` has replaced.
    pub fn report(
        &mut self,
        kind: StepKind,
        definition: Span,
        replacement: &[Token],
        explain: &dyn Fn(&Self) -> String,
    ) -> Fallible {
        if !self.is_observed {
            return Ok(());
        }
        let unread = if kind == StepKind::Note { 0 } else { replacement.len() };
        self.step(kind, self.call.head.name(), [self.call_span(), definition], unread, &|this| {
            Rewrite {
                replacement: MarkedText::plain(&this.input.show(replacement)),
                ..this.rewrite(&[this.call.head], explain(this))
            }
        })
    }

    /// The call as written after `head`, with its arguments marked.
    fn rewrite(&self, head: &[Token], explanation: String) -> Rewrite {
        let (log, mut done) = (&self.call.log, 0);
        let mut text = Marked::new(self);
        text.push(head, None);
        for (index, argument) in self.call.arguments.iter().enumerate() {
            if let Argument::Written(range) = argument
                && range.start >= done
            {
                text.push(&log[done..range.start], None);
                text.push(&log[range.clone()], Some(index));
                done = range.end;
            }
        }
        text.push(&log[done..], None);
        let args =
            (0..self.call.arguments.len()).map(|index| self.input.show(self.call.argument(index)));
        Rewrite { call: text.text, args: args.collect(), explanation, ..Rewrite::default() }
    }

    fn substitute(&self, parts: [&[Token]; 2]) -> MarkedText {
        let mut text = Marked::new(self);
        for token in parts.into_iter().flatten() {
            match token.kind {
                Kind::Parameter => {
                    text.push(self.call.argument(token.value as usize), Some(token.value as usize))
                }
                _ => text.push(&[*token], None),
            }
        }
        text.text
    }

    fn substituted_len(&self, body: &[Token]) -> usize {
        body.iter()
            .map(|token| {
                if token.kind == Kind::Parameter {
                    self.call.argument(token.value as usize).len()
                } else {
                    1
                }
            })
            .sum()
    }

    #[inline]
    pub fn report_expansion(&mut self, definition: &Macro) -> Fallible {
        if self.is_observed { self.describe_expansion(definition) } else { Ok(()) }
    }

    fn describe_expansion(&mut self, definition: &Macro) -> Fallible {
        let unread = self.substituted_len(&definition.body);
        self.step(
            StepKind::Expand,
            self.call.head.value,
            [self.call_span(), definition.span],
            unread,
            &|this| {
                let what = if definition.body.is_empty() {
                    "its body, which is empty"
                } else {
                    "its body"
                };
                let explanation = format!(
                    "{} is replaced by {what}{}.",
                    this.quote_head(),
                    this.describe_arguments()
                );
                Rewrite {
                    replacement: this.substitute([&definition.body, &[]]),
                    ..this.rewrite(&[this.call.head], explanation)
                }
            },
        )
    }

    fn describe_arguments(&self) -> String {
        let describe = |(index, argument): (usize, &Argument)| {
            let first = self.call.argument(index).first().map(|first| first.name());
            let is_marker = matches!(first, Some(TRUE | FALSE | NO_VALUE));
            let is_default = matches!(argument, Argument::Supplied(_)) && !is_marker;
            let kind = if is_default { "the default " } else { "" };
            match self.quote(self.call.argument(index)) {
                text if text.is_empty() => format!("nothing for `#{}`", index + 1),
                text => format!("{kind}`{text}` for `#{}`", index + 1),
            }
        };
        let parts: Vec<String> = self.call.arguments.iter().enumerate().map(describe).collect();
        match &parts[..] {
            [] => String::new(),
            [only] => format!(", with {only}"),
            [most @ .., last] => format!(", with {} and {last}", most.join(", ")),
        }
    }

    pub fn report_environment(
        &mut self,
        command: Name,
        written: &[Token],
        definition: &Macro,
        group: &[Token],
    ) -> Fallible {
        if !self.is_observed {
            return Ok(());
        }
        let head = [&[Token::control(command, self.call.head)], written].concat();
        let call = self.input.span_over(head[0], &[written, &self.call.log].concat());
        let unread = self.substituted_len(&definition.body) + group.len();
        self.step(
            StepKind::Expand,
            self.call.head.value,
            [call, definition.span],
            unread,
            &|this| {
                let (parts, which, arguments) = match command {
                    BEGIN => ([group, &definition.body], "opening", this.describe_arguments()),
                    _ => ([&definition.body, group], "closing", String::new()),
                };
                let explanation = format!(
                    "`{}` is replaced by the environment's {which} text{arguments}.",
                    this.quote(&head)
                );
                Rewrite { replacement: this.substitute(parts), ..this.rewrite(&head, explanation) }
            },
        )
    }

    pub fn report_definition(
        &mut self,
        name: Name,
        log: &[Token],
        span: Span,
        is_idle: bool,
    ) -> Fallible {
        if !self.is_observed {
            return Ok(());
        }
        self.step(StepKind::Define, name, [span, Span::default()], 0, &|this| {
            let (names, entry) = (&this.input.names, &this.input.names[name]);
            let shown = match entry.history.is_environment {
                true => format!("The environment `{}`", excerpt(&entry.text)),
                false => names.quote(name),
            };
            let explanation = match (&entry.meaning, entry.hold) {
                (_, Hold::Needed | Hold::Kept) => {
                    format!("{shown} keeps its definition: {}.", entry.reason.explain(names))
                }
                _ if is_idle => format!("{shown} is defined already, so nothing changes."),
                (Meaning::Macro(own), _)
                    if !entry.history.is_environment && !own.body.is_empty() =>
                {
                    format!(
                        "{shown} now stands for `{}`, and the definition leaves the text.",
                        this.quote(&own.body)
                    )
                }
                (Meaning::Alias(target, _), _) => format!(
                    "{shown} now means `{}`, and the definition leaves the text.",
                    this.quote(&[*target])
                ),
                _ => format!("{shown} is defined, and the definition leaves the text."),
            };
            Rewrite {
                call: MarkedText::plain(&this.input.show(log)),
                explanation,
                ..Rewrite::default()
            }
        })
    }

    pub fn report_expand_after(&mut self, held_from: usize, last: Token) -> Fallible {
        if !self.is_observed {
            return Ok(());
        }
        let held = self.waits.held.split_off(held_from);
        let result = self.step(
            StepKind::Note,
            self.call.head.value,
            [self.call_span(), Span::default()],
            0,
            &|this| {
                let explanation = format!(
                    "`\\expandafter` holds `{}` back while `{}` is expanded once.",
                    this.quote(&held),
                    this.quote(&[last])
                );
                let replacement =
                    MarkedText::plain(&this.input.show(&[&held[..], &[last]].concat()));
                Rewrite { replacement, ..this.rewrite(&[this.call.head], explanation) }
            },
        );
        self.waits.held.extend(held);
        result
    }

    pub fn report_include(&mut self, source: &Source) -> Fallible {
        if !self.is_observed {
            return Ok(());
        }
        self.step(
            StepKind::Include,
            self.call.head.value,
            [self.call_span(), Span::default()],
            0,
            &|this| {
                let explanation = format!(
                    "The text of `{}` takes the place of {}.",
                    crate::diagnostic::path_excerpt(source.path()),
                    this.quote_head()
                );
                Rewrite {
                    replacement: MarkedText::plain(source.text()),
                    ..this.rewrite(&[this.call.head], explanation)
                }
            },
        )
    }

    /// `unread` is how many pending tokens are the step's own replacement.
    pub fn scene(&self, unread: usize) -> Scene {
        let mut waiting = Vec::new();
        if let [head, ..] = self.waits.opening[..] {
            let label = format!(
                "\\{} waits for its text to be expanded",
                excerpt(&self.input.names[head.name()].text)
            );
            let (before, done) =
                (self.input.show(&self.waits.opening), self.input.show(&self.waits.done));
            waiting.push(Waiting { label, before, done, after: b"}".to_vec() });
        }
        if !self.waits.held.is_empty() {
            let label = "\\expandafter waits for one expansion".into();
            waiting.push(Waiting {
                label,
                before: self.input.show(&self.waits.held),
                ..Waiting::default()
            });
        }
        let own =
            self.input.names.all().filter(|&name| self.input.names[name].history.last.is_some());
        let macros = own.filter_map(|name| self.describe_macro(name)).collect();
        Scene { rest: self.input.show_rest(unread, Scene::WINDOW), waiting, macros }
    }

    fn describe_macro(&self, name: Name) -> Option<observer::Macro> {
        let entry = &self.input.names[name];
        let (parameters, body, definition) = match &entry.meaning {
            Meaning::Outside | Meaning::Unsure => return None,
            Meaning::Alias(target, span) => (Vec::new(), self.input.show(&[*target]), *span),
            Meaning::Macro(own) => {
                (self.show_parameters(own), self.input.show(&own.body), own.span)
            }
        };
        Some(observer::Macro { name: entry.text.to_vec(), parameters, body, definition })
    }

    fn show_parameters(&self, definition: &Macro) -> Vec<u8> {
        let (mut tokens, mut count) = (Vec::new(), 0);
        for parameter in &definition.parameters {
            let number = Token { kind: Kind::Parameter, value: count, ..Token::default() };
            count += u32::from(!matches!(parameter, Parameter::Literal(_)));
            match parameter {
                Parameter::Literal(literal) => tokens.extend(literal),
                Parameter::Plain | Parameter::Flag { .. } | Parameter::Body { .. } => {
                    tokens.push(number)
                }
                Parameter::Embellishments(markers) => {
                    tokens.extend(
                        markers
                            .iter()
                            .zip(count - 1..)
                            .flat_map(|(&marker, value)| [marker, Token { value, ..number }]),
                    );
                    count = count - 1 + markers.len() as u32;
                }
                Parameter::Until(delimiter) => tokens.extend([number].iter().chain(delimiter)),
                Parameter::Optional(_) => tokens.extend([
                    Token::character(b'[', number),
                    number,
                    Token::character(b']', number),
                ]),
                Parameter::Bracketed { open, close, .. } => tokens.extend([*open, number, *close]),
            }
        }
        self.input.show(&tokens)
    }
}

/// Builds marked text from tokens, keeping a control word apart from a letter after it.
struct Marked<'e, 'h, 'a> {
    expander: &'e Expander<'h, 'a>,
    text: MarkedText,
    after_word: bool,
    len: usize,
}

impl<'e, 'h, 'a> Marked<'e, 'h, 'a> {
    const LONGEST: usize = 4 << 20;

    fn new(expander: &'e Expander<'h, 'a>) -> Self {
        Self { expander, text: MarkedText::default(), after_word: false, len: 0 }
    }

    fn push(&mut self, tokens: &[Token], argument: Option<usize>) {
        if self.len > Self::LONGEST {
            return;
        }
        let input = &self.expander.input;
        let text = input.show(tokens);
        self.len += text.len();
        if self.after_word && text.first().is_some_and(u8::is_ascii_alphabetic) {
            self.text.push(b" ");
        }
        self.after_word =
            tokens.last().map_or(self.after_word, |last| input.names[last.name()].is_word);
        match argument {
            Some(index) => self.text.push_argument(index + 1, &text),
            None => self.text.push(&text),
        }
    }
}
