//! The user's definitions.

use std::rc::Rc;

use super::syntax::unescaped;
use super::text::Slice;
use crate::hash::FastMap;
use crate::scan::find_any;
use crate::span::Span;

const DEFINITION_OVERHEAD: usize = 192;

pub(super) struct Definition {
    pub name: Box<[u8]>,
    pub body: Slice,
    /// The buffer offset of each unescaped `#`.
    pub holes: Box<[usize]>,
    /// The body has no backslash, so reading it again would change nothing.
    pub is_plain: bool,
    pub span: Span,
}

impl Definition {
    pub fn new(name: &[u8], body: Slice, span: Span) -> Self {
        let holes = unescaped(body.bytes(), b'#').map(|hole| body.start + hole).collect();
        let is_plain = find_any(body.bytes(), *b"\\").is_none();
        Self { name: name.into(), body, holes, is_plain, span }
    }

    /// The buffer range of the text before hole `index`, or after the last hole.
    #[inline(always)]
    pub fn literal(&self, index: usize) -> std::ops::Range<usize> {
        let start = index.checked_sub(1).map_or(self.body.start, |hole| self.holes[hole] + 1);
        start..self.holes.get(index).copied().unwrap_or(self.body.end)
    }

    fn cost(&self) -> usize {
        DEFINITION_OVERHEAD + 2 * self.name.len() + size_of_val(&*self.holes)
    }
}

/// A name of up to 15 bytes as one number, which is quick to hash and compare.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ShortName(u64, u64);

impl ShortName {
    /// The first and last bytes overlap in the middle, and the length says by how much.
    #[inline(always)]
    fn of(name: &[u8]) -> Option<Self> {
        let len = name.len() as u64;
        Some(match *name {
            [] => Self(0, 0),
            [a] | [a, _] | [a, _, _] => {
                let word = [a, name[name.len() / 2], name[name.len() - 1], 0];
                Self(u32::from_le_bytes(word).into(), len)
            }
            _ if len < 8 => {
                let [first, last] = [name.first_chunk()?, name.last_chunk()?];
                let [first, last] = [*first, *last].map(|half| u64::from(u32::from_le_bytes(half)));
                Self(first << 32 | last, len)
            }
            _ if len < 16 => {
                let [first, last] = [name.first_chunk()?, name.last_chunk()?];
                Self(u64::from_le_bytes(*first), u64::from_le_bytes(*last) & !0xFF | len)
            }
            _ => return None,
        })
    }
}

/// The maps hold indexes into `all`. Were they to own the definitions, a large table would be freed
/// in the order of its hashes, which takes longer than making it did.
#[derive(Default)]
pub(super) struct Macros {
    short: FastMap<ShortName, usize>,
    long: FastMap<Box<[u8]>, usize>,
    all: Vec<Rc<Definition>>,
    pub cost: usize,
}

impl Macros {
    #[inline(always)]
    pub fn get(&self, name: &[u8]) -> Option<&Rc<Definition>> {
        let index = match ShortName::of(name) {
            Some(short) => self.short.get(&short),
            None => self.long.get(name),
        };
        self.all.get(*index?)
    }

    /// The name must be free.
    pub fn insert(&mut self, definition: Definition) {
        self.cost += definition.cost();
        self.all.push(Rc::new(definition));
        self.file_under_name(self.all.len() - 1);
    }

    pub fn remove(&mut self, name: &[u8]) -> Option<Rc<Definition>> {
        let index = match ShortName::of(name) {
            Some(short) => self.short.remove(&short),
            None => self.long.remove(name),
        }?;
        let removed = self.all.swap_remove(index);
        self.cost -= removed.cost();
        if index < self.all.len() {
            self.file_under_name(index);
        }
        Some(removed)
    }

    fn file_under_name(&mut self, index: usize) {
        let name = &self.all[index].name;
        match ShortName::of(name) {
            Some(short) => self.short.insert(short, index),
            None => self.long.insert(name.clone(), index),
        };
    }

    pub fn iter(&self) -> impl Iterator<Item = &Definition> {
        self.all.iter().map(|definition| &**definition)
    }
}
