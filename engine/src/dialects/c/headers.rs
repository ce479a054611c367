//! Where headers are looked for, and what is known of each file that has been read.

use std::path::Path;

use super::lexer::Kind;
use super::symbols::Symbols;
use super::token::{Symbol, Token};
use crate::files::FileSystem;
use crate::hash::FastMap;
use crate::request::Request;
use crate::source::Source;

#[derive(Clone, Copy)]
pub(super) struct Folder<'a> {
    pub path: &'a Path,
    pub is_system: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    pub has_been_read: bool,
    /// While this macro is defined, reading the file again would give nothing.
    pub guard: Option<Symbol>,
    is_once: bool,
    /// How many of the `#pragma once` files it is known not to be.
    once_compared: usize,
}

pub(super) struct Headers<'a> {
    /// In the order they are searched.
    pub folders: Vec<Folder<'a>>,
    /// The first folder for `<headers>`.
    pub first_angled: usize,
    /// By the position of a file's first byte.
    facts: FastMap<u32, Facts>,
    once: Vec<&'a Source>,
}

impl<'a> Headers<'a> {
    pub fn new(request: &'a Request) -> Self {
        let named = |flag| request.option_values(flag).map(Path::new);
        let mut folders: Vec<_> =
            named("-iquote").map(|path| Folder { path, is_system: false }).collect();
        let first_angled = folders.len();
        // A folder named twice would make `#include_next` find the same file again.
        let mut add = |path: &'a Path, is_system| {
            if folders[first_angled..].iter().all(|known| known.path != path) {
                folders.push(Folder { path, is_system });
            }
        };
        for path in &request.include_dirs {
            if named("-isystem").all(|system| system != path) {
                add(path, false);
            }
        }
        named("-isystem").for_each(|path| add(path, true));
        Self { folders, first_angled, facts: FastMap::default(), once: Vec::new() }
    }

    pub fn facts(&mut self, source: &Source) -> &mut Facts {
        self.facts.entry(source.span(0..0).start).or_default()
    }

    pub fn read_only_once(&mut self, source: &'a Source) {
        if !std::mem::replace(&mut self.facts(source).is_once, true) {
            self.once.push(source);
        }
    }

    /// Whether the file has said `#pragma once`, under this path or another. Adds the cost of
    /// finding out to `work`.
    pub fn is_once(&mut self, source: &Source, files: &dyn FileSystem, work: &mut usize) -> bool {
        const COMPARISON_WORK: usize = 20_000;
        let Facts { is_once, once_compared, .. } = *self.facts(source);
        let is_same = |other: &&Source| {
            let is_alike = other.text().len() == source.text().len();
            *work = work.saturating_add(if is_alike { 4 + source.text().len() / 8 } else { 4 });
            is_alike && other.text() == source.text() && {
                *work = work.saturating_add(COMPARISON_WORK);
                files.canonical(other.path()) == files.canonical(source.path())
            }
        };
        let is_once = is_once || self.once[once_compared..].iter().any(is_same);
        let once_compared = self.once.len();
        let facts = self.facts(source);
        (facts.is_once, facts.once_compared) = (is_once, once_compared);
        is_once
    }
}

/// The operand of `#include` or `__has_include`.
pub(super) struct HeaderName {
    /// With its quotes or angle brackets.
    pub text: Vec<u8>,
    /// How many tokens it took.
    pub len: usize,
}

impl HeaderName {
    pub fn parse(tokens: &[Token], symbols: &Symbols) -> Option<Self> {
        let first = *tokens.first()?;
        let len = match (symbols.kind(first), symbols.spelling(first)) {
            (Kind::Header, _) | (Kind::String, [b'"', ..]) => 1,
            (_, b"<") => 1 + tokens.iter().position(|token| token.is(Symbol::of(b'>')))?,
            _ => return None,
        };
        let mut text = Vec::new();
        for (index, &token) in tokens[..len].iter().enumerate() {
            text.extend((token.is_spaced() && index > 0 && index + 1 < len).then_some(b' '));
            text.extend_from_slice(symbols.spelling(token));
        }
        (text.len() > 2).then_some(Self { text, len })
    }

    pub fn is_angled(&self) -> bool {
        self.text[0] == b'<'
    }

    pub fn path(&self) -> std::path::PathBuf {
        crate::files::path_from_bytes(&self.text[1..self.text.len() - 1])
    }
}
