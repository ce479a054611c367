//! The user's definitions.

use std::rc::Rc;

use super::syntax::unescaped;
use super::text::Slice;
use crate::hash::FastMap;
use crate::scan::find_any;
use crate::span::Span;

const DEFINITION_OVERHEAD: usize = 192;

pub(super) struct Definition {
    pub name: Rc<[u8]>,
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
        DEFINITION_OVERHEAD + self.name.len() + size_of_val(&*self.holes)
    }
}

#[derive(Default)]
pub(super) struct Macros {
    by_name: FastMap<Rc<[u8]>, Rc<Definition>>,
    pub cost: usize,
}

impl Macros {
    #[inline(always)]
    pub fn get(&self, name: &[u8]) -> Option<&Rc<Definition>> {
        self.by_name.get(name)
    }

    /// The name must be free.
    pub fn insert(&mut self, definition: Definition) {
        self.cost += definition.cost();
        self.by_name.insert(Rc::clone(&definition.name), Rc::new(definition));
    }

    pub fn remove(&mut self, name: &[u8]) -> Option<Rc<Definition>> {
        self.by_name.remove(name).inspect(|removed| self.cost -= removed.cost())
    }

    pub fn iter(&self) -> impl Iterator<Item = &Definition> {
        self.by_name.values().map(|definition| &**definition)
    }
}
