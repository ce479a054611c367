//! Every spelling, stored once, with what it means at the moment.

use std::hash::Hasher;
use std::ops::{Index, IndexMut};

use super::lexer::{self, Kind};
use super::token::{Symbol, Token};
use crate::hash::FastHasher;
use crate::source::Sources;
use crate::span::Span;

const FIRST_SLOTS: usize = 1024;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    start: u32,
    len: u32,
    /// Its number in [`Macros`](super::macros::Macros), or 0.
    pub definition: u32,
    /// From 1, while a definition that has it as a parameter is being read.
    pub parameter: u16,
    pub kind: Kind,
    /// Its macro's replacement is being rescanned.
    pub is_off: bool,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    hash: u32,
    symbol: Symbol,
    /// As in the entry, so that the text and the entry can be fetched from memory at once.
    start: u32,
}

pub(super) struct Symbols {
    text: Vec<u8>,
    entries: Vec<Entry>,
    /// An open-addressed table, at most half full.
    slots: Vec<Slot>,
}

impl Symbols {
    pub fn new() -> Self {
        let slots = vec![Slot::default(); FIRST_SLOTS];
        let mut symbols = Self { text: Vec::new(), entries: Vec::new(), slots };
        for byte in 0..=u8::MAX {
            symbols.add(&[byte], lexer::scan_spliced(&[byte], 0).0);
        }
        for known in Symbol::KNOWN.map(str::as_bytes) {
            symbols.intern(known, lexer::scan_spliced(known, 0).0);
        }
        symbols
    }

    /// [`Symbol::END`] for a spelling that has not been stored.
    #[inline]
    pub fn find(&self, spelling: &[u8]) -> Symbol {
        match spelling {
            &[byte] => Symbol::of(byte),
            _ => self.probe(spelling, hash(spelling)).1,
        }
    }

    #[inline(always)]
    pub fn intern(&mut self, spelling: &[u8], kind: Kind) -> Symbol {
        if let &[byte] = spelling { Symbol::of(byte) } else { self.intern_long(spelling, kind) }
    }

    #[inline(never)]
    fn intern_long(&mut self, spelling: &[u8], kind: Kind) -> Symbol {
        let hash = hash(spelling);
        match self.probe(spelling, hash) {
            (slot, Symbol::END) => self.insert(slot, hash, spelling, kind),
            (_, symbol) => symbol,
        }
    }

    #[inline(always)]
    fn probe(&self, spelling: &[u8], hash: u32) -> (usize, Symbol) {
        let mask = self.slots.len() - 1;
        let mut index = hash as usize & mask;
        loop {
            let slot = self.slots[index];
            let is_match = || {
                self[slot.symbol].len as usize == spelling.len()
                    && are_equal(&self.text[slot.start as usize..][..spelling.len()], spelling)
            };
            if slot.symbol == Symbol::END || slot.hash == hash && is_match() {
                return (index, slot.symbol);
            }
            index = (index + 1) & mask;
        }
    }

    #[inline(never)]
    fn insert(&mut self, slot: usize, hash: u32, spelling: &[u8], kind: Kind) -> Symbol {
        let symbol = self.add(spelling, kind);
        self.slots[slot] = Slot { hash, symbol, start: self[symbol].start };
        if self.entries.len() * 2 > self.slots.len() {
            self.grow();
        }
        symbol
    }

    fn add(&mut self, spelling: &[u8], kind: Kind) -> Symbol {
        let (start, len) = (self.text.len() as u32, spelling.len() as u32);
        self.text.extend_from_slice(spelling);
        self.entries.push(Entry { start, len, definition: 0, parameter: 0, kind, is_off: false });
        Symbol(self.entries.len() as u32 - 1)
    }

    fn grow(&mut self) {
        let mut slots = vec![Slot::default(); self.slots.len() * 2];
        let mask = slots.len() - 1;
        for slot in self.slots.iter().filter(|slot| slot.symbol != Symbol::END) {
            let mut index = slot.hash as usize & mask;
            while slots[index].symbol != Symbol::END {
                index = (index + 1) & mask;
            }
            slots[index] = *slot;
        }
        self.slots = slots;
    }

    #[inline]
    pub fn text(&self, symbol: Symbol) -> &[u8] {
        let Entry { start, len, .. } = self[symbol];
        &self.text[start as usize..start as usize + len as usize]
    }

    #[inline]
    pub fn spelling(&self, token: Token) -> &[u8] {
        self.text(token.symbol())
    }

    #[inline]
    pub fn kind(&self, token: Token) -> Kind {
        self[token.symbol()].kind
    }

    #[inline]
    pub fn is_macro(&self, token: Token) -> bool {
        self[token.symbol()].definition != 0
    }

    /// The text that the token was read or made from.
    pub fn span(&self, token: Token, sources: &Sources) -> Span {
        if !token.is_made() {
            return Span::new(token.position, self.spelling(token).len());
        }
        const LONGEST_SCAN: usize = 64;
        let Some(at) = sources.locate(Span::new(token.position, LONGEST_SCAN)) else {
            return Span::default();
        };
        let text = &at.source.text()[at.range];
        Span::new(token.position, lexer::scan_spliced(text, 0).1.min(text.len()))
    }

    /// The bytes that the tokens take when written with a space each.
    pub fn spelled_len(&self, tokens: &[Token]) -> usize {
        tokens.iter().fold(0, |len, &token| len.saturating_add(self.spelling(token).len() + 1))
    }

    /// All that is held, or the greatest amount once the 32-bit numbering is nearly used up.
    pub fn cost(&self) -> usize {
        if self.entries.len() > Symbol::MOST / 2 || self.text.len() > i32::MAX as usize {
            return usize::MAX;
        }
        self.text.capacity()
            + self.entries.capacity() * size_of::<Entry>()
            + self.slots.len() * size_of::<Slot>()
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }
}

impl Index<Symbol> for Symbols {
    type Output = Entry;

    #[inline]
    fn index(&self, symbol: Symbol) -> &Entry {
        &self.entries[symbol.0 as usize]
    }
}

impl IndexMut<Symbol> for Symbols {
    #[inline]
    fn index_mut(&mut self, symbol: Symbol) -> &mut Entry {
        &mut self.entries[symbol.0 as usize]
    }
}

/// For slices of one length, at least 2. Most are short, and a call to compare them would cost more
/// than these overlapping words.
#[inline(always)]
fn are_equal(left: &[u8], right: &[u8]) -> bool {
    fn ends_match<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        (left.first_chunk::<N>() == right.first_chunk())
            & (left.last_chunk::<N>() == right.last_chunk())
    }
    match right.len() {
        ..4 => ends_match::<2>(left, right),
        4..8 => ends_match::<4>(left, right),
        8..16 => ends_match::<8>(left, right),
        16..=32 => ends_match::<16>(left, right),
        _ => left == right,
    }
}

#[inline(always)]
fn hash(spelling: &[u8]) -> u32 {
    let mut hasher = FastHasher::default();
    hasher.write_usize(spelling.len());
    hasher.write(spelling);
    hasher.finish() as u32
}
