//! The state of a run, its start and end, and its budget.

use super::builtins::{self, PREDEFINED};
use super::calls::{Argument, Call};
use super::conditionals::Conditional;
use super::directives::Line;
use super::headers::Headers;
use super::includes::OpenFile;
use super::macros::Macros;
use super::pending::Pending;
use super::reader::Reader;
use super::substitute::Mark;
use super::symbols::Symbols;
use super::token::{Symbol, Token};
use super::writer::Writer;
use crate::context::Context;
use crate::diagnostic::{Fallible, Halt};
use crate::hash::FastMap;
use crate::request::Predefined;
use crate::span::Span;

pub(super) const STEP_WORK: usize = 60;
/// Making a token from text, or text from a token.
pub(super) const TOKEN_WORK: usize = 20;
/// Passing a byte of a comment or a token, at the worst.
pub(super) const BYTE_WORK: usize = 3;
/// A spelling not seen before, which the caches are unlikely to have room for.
const NEW_SYMBOL_WORK: usize = 150;
/// The budget is checked whenever this much more work has been done.
const CHECK_INTERVAL: usize = 1024;

pub(super) struct Expander<'c, 'a, const OBSERVED: bool> {
    pub context: &'c mut Context<'a, OBSERVED>,
    pub symbols: Symbols,
    pub macros: Macros,
    /// What `#pragma push_macro` saved, by name.
    pub saved_macros: FastMap<u32, Vec<u32>>,
    pub counter: u64,

    pub reader: Reader<'a>,
    /// Outermost first; `reader` is in the last.
    pub files: Vec<OpenFile<'a>>,
    pub headers: Headers<'a>,
    pub conditionals: Vec<Conditional>,
    pub line: Line,

    pub pending: Pending,
    /// The calls that wait for an argument to be expanded, outermost first.
    pub calls: Vec<Call>,
    pub arguments: Vec<Argument>,
    /// What their arguments have expanded to, one after another.
    pub results: Vec<Token>,
    /// The name in the file that started the expansion under way.
    pub outermost: Option<Token>,
    /// The depth of the token last read, for the observer.
    pub depth: u32,
    /// Where the arguments went in the latest replacement, for the observer.
    pub marks: Vec<Mark>,
    pub spare_tokens: Vec<Token>,
    pub spare_text: Vec<u8>,

    pub writer: Writer,
    /// Bytes in structures that are not measured one by one.
    pub other_bytes: usize,
    unchecked_work: usize,
    checked_symbols: usize,
}

pub(super) fn run<const OBSERVED: bool>(context: &mut Context<OBSERVED>) -> Fallible {
    let mut expander = Expander::new(context);
    let result = expander.predefine().and_then(|()| expander.expand_entries());
    let depth = expander.depth;
    let failed = if let Err(Halt::Error(error)) = &result { error.span } else { Span::default() };
    let failed_text = || expander.text_at(failed).to_vec();
    expander.context.finish(result, depth, failed_text, || expander.scene())
}

impl<'c, 'a, const OBSERVED: bool> Expander<'c, 'a, OBSERVED> {
    fn new(context: &'c mut Context<'a, OBSERVED>) -> Self {
        let (mut symbols, mut macros) = (Symbols::new(), Macros::new());
        builtins::install(&mut macros, &mut symbols);
        Self {
            checked_symbols: symbols.len(),
            symbols,
            macros,
            saved_macros: FastMap::default(),
            counter: 0,
            reader: Reader::default(),
            files: Vec::new(),
            headers: Headers::new(context.request),
            conditionals: Vec::new(),
            line: Line::default(),
            pending: Pending::default(),
            calls: Vec::new(),
            arguments: Vec::new(),
            results: Vec::new(),
            outermost: None,
            depth: 0,
            marks: Vec::new(),
            spare_tokens: Vec::new(),
            spare_text: Vec::new(),
            writer: Writer::new(context.request),
            other_bytes: 0,
            unchecked_work: 0,
            context,
        }
    }

    /// Carries out the language's own definitions and then `-D` and `-U`, with no steps.
    fn predefine(&mut self) -> Fallible {
        if let Some(source) = self.context.sources.add("<built-in>".into(), PREDEFINED.into()) {
            self.reader = Reader::new(source);
        }
        while !self.reader.is_at_end() {
            self.line.start = self.reader.position();
            self.define()?;
            self.reader.take_line_end();
        }
        self.macros.first_of_user = self.macros.definitions.len() as u32;
        for predefined in &self.context.request.predefined {
            let text = match predefined {
                Predefined::Define(text) => definition_line(text),
                Predefined::Undefine(name) => name.clone(),
            };
            self.reader = Reader::new(self.context.add_command_line(text)?);
            self.line.start = self.reader.position();
            match predefined {
                Predefined::Define(_) => _ = self.define()?,
                Predefined::Undefine(_) => _ = self.undefine()?,
            }
            self.check_comments_closed()?;
        }
        self.reader = Reader::default();
        Ok(())
    }

    fn expand_entries(&mut self) -> Fallible {
        let request = self.context.request;
        for (index, path) in request.entries.iter().enumerate() {
            let source = self.context.open(path, Span::default())?;
            self.enter_entry(source);
            for path in request.option_values("-include").filter(|_| index == 0) {
                self.include_first(path)?;
                self.expand_files(1)?;
            }
            self.expand_files(0)?;
        }
        self.write_definitions()
    }

    /// The next token of the line in the file.
    #[inline(never)]
    pub fn lex(&mut self) -> Fallible<Token> {
        self.lex_in_loop()
    }

    #[inline(always)]
    pub fn lex_in_loop(&mut self) -> Fallible<Token> {
        let start = self.reader.at;
        let token = self.reader.token(&mut self.symbols);
        self.spend(TOKEN_WORK + BYTE_WORK * (self.reader.at - start))?;
        Ok(token)
    }

    /// Adds the rest of the line to `line.tokens`.
    #[inline(never)]
    pub fn lex_line(&mut self) -> Fallible {
        loop {
            self.line.end = self.reader.position();
            let token = self.lex_in_loop()?;
            if token.is(Symbol::END) {
                return Ok(());
            }
            self.line.tokens.push(token);
        }
    }

    #[inline(always)]
    pub fn spend(&mut self, work: usize) -> Fallible {
        self.spend_to_hold(work, 0)
    }

    /// Counts `work`, which is about to allocate `bytes`.
    #[inline(always)]
    pub fn spend_to_hold(&mut self, work: usize, bytes: usize) -> Fallible {
        self.unchecked_work = self.unchecked_work.saturating_add(work);
        if self.unchecked_work > CHECK_INTERVAL { self.check_budget(bytes) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn check_depth(&mut self, depth: usize) -> Fallible {
        if depth > self.context.limits.depth { self.check_budget(0) } else { Ok(()) }
    }

    #[inline(never)]
    fn check_budget(&mut self, extra_bytes: usize) -> Fallible {
        let new_symbols = self.symbols.len() - self.checked_symbols;
        self.checked_symbols += new_symbols;
        let tokens = self.results.capacity()
            + self.spare_tokens.capacity()
            + self.line.tokens.capacity()
            + self.line.expanded.capacity();
        let parts = [
            self.symbols.cost(),
            self.macros.cost(),
            self.pending.cost(),
            tokens * size_of::<Token>(),
            self.calls.capacity() * size_of::<Call>(),
            self.arguments.capacity() * size_of::<Argument>(),
            self.conditionals.capacity() * size_of::<Conditional>(),
            self.spare_text.capacity() + self.other_bytes,
        ];
        let held = parts.into_iter().fold(extra_bytes, usize::saturating_add);
        let depth = self.pending.below.len().max(self.conditionals.len());
        // Memory is the better explanation when one copy would pass both limits.
        let checked = self.context.check_budget(held, depth).and_then(|()| {
            self.context.add_work(std::mem::take(&mut self.unchecked_work));
            self.context.add_work(new_symbols * NEW_SYMBOL_WORK);
            self.context.check_budget(held, depth)
        });
        checked.map_err(|limit| self.runaway(limit).into())
    }
}

/// `-DX=2` is `#define X 2`, and `-DX` is `#define X 1`.
fn definition_line(text: &[u8]) -> Vec<u8> {
    match text.iter().position(|&byte| byte == b'=') {
        Some(equals) => [&text[..equals], b" ", &text[equals + 1..]].concat(),
        None => [text, b" 1"].concat(),
    }
}
