//! The main loop: copy text up to a backslash, expand the call there, and read on.

use std::ops::Range;
use std::rc::Rc;

use super::builtins::{Builtin, Wait};
use super::call::{Call, MOST_PIECES, copy_cost};
use super::describe;
use super::macros::{Definition, Macros};
use super::pending::Pending;
use super::syntax::{is_escapable, name_len};
use super::text::{Buffer, Composer, Meter, Slice};
use crate::context::Context;
use crate::diagnostic::Fallible;
use crate::hash::FastMap;
use crate::observer::StepKind;
use crate::scan::find_any;

pub(super) const STEP_WORK: usize = 48;
pub(super) const PIECE_WORK: usize = 12;
/// Making and freeing a buffer, whatever its size.
pub(super) const BUFFER_WORK: usize = 200;

pub(super) struct Expander<'c, 'a, const OBSERVED: bool> {
    pub context: &'c mut Context<'a, OBSERVED>,
    pub pending: Pending,
    pub call: Call,
    pub macros: Macros,
    /// Each file without its comments, by the position of its first byte.
    pub files: FastMap<u32, Slice>,
    /// The `\expandafter` calls whose second argument is being expanded, outermost first.
    pub waits: Vec<Wait>,
    /// What the runs inside those calls have written, one after another.
    pub inner_output: Composer,
    pub meter: Meter,
    /// The suspects if the budget runs out.
    pub last_macro: Option<Rc<Definition>>,
    pub last_include: Option<(std::path::PathBuf, Slice)>,
}

pub(super) fn run<const OBSERVED: bool>(context: &mut Context<OBSERVED>) -> Fallible {
    let meter = Meter::default();
    let mut expander = Expander {
        context,
        pending: Pending::default(),
        call: Call::new(Composer::default().finish(&meter)),
        macros: Macros::default(),
        files: FastMap::default(),
        waits: Vec::new(),
        inner_output: Composer::default(),
        meter,
        last_macro: None,
        last_include: None,
    };
    let result = expander.load_request().and_then(|()| expander.expand_all());
    let depth = expander.call.head.depth;
    expander.context.finish(result, depth, || expander.failed_call(), || expander.scene())
}

impl<const OBSERVED: bool> Expander<'_, '_, OBSERVED> {
    fn expand_all(&mut self) -> Fallible {
        loop {
            while let Some(top) = self.pending.top() {
                let text = top.bytes();
                let plain = find_any(text, *b"\\").unwrap_or(text.len());
                let has_backslash = plain < text.len();
                if plain > 0 {
                    self.copy_to_output(plain);
                }
                if has_backslash {
                    self.read_backslash()?;
                }
                self.spend(plain + PIECE_WORK, 0)?;
            }
            match self.waits.pop() {
                Some(wait) => self.resume(wait)?,
                None => return Ok(()),
            }
        }
    }

    #[inline(always)]
    fn read_backslash(&mut self) -> Fallible {
        let Some(top) = self.pending.top() else { return Ok(()) };
        let head = top.part(top.start..top.start + 1 + name_len(&top.bytes()[1..]));
        let reaches_seam = head.end == top.end;
        self.pending.advance(head.len());
        self.context.add_work(head.len());
        self.call.begin(head);
        if reaches_seam {
            self.read_name_across_seams()?;
        }
        let name = self.call.name();
        if name.is_empty() {
            self.write_escape();
            return Ok(());
        }
        self.context.add_work(STEP_WORK);
        match self.macros.get(name) {
            Some(definition) => self.expand_macro(Rc::clone(definition)),
            None => match Builtin::named(name) {
                Some(builtin) => self.expand_builtin(builtin),
                None => Err(self.undefined_macro().into()),
            },
        }
    }

    /// A backslash goes if it escapes the next character, and is text if it does not.
    fn write_escape(&mut self) {
        let next = self.pending.peek().filter(|&next| is_escapable(next));
        if next.is_some() {
            self.copy_to_output(1);
        } else {
            let head = &self.call.head;
            let mut sink = Sink::new(self.context, &self.waits, &mut self.inner_output);
            sink.write(&head.buffer, head.start..head.end, head.depth);
        }
        if let (None | Some(b'\\'), Some(wait)) = (next, self.waits.last_mut()) {
            wait.wrote_backslash = true;
        }
    }

    #[inline(always)]
    fn expand_macro(&mut self, definition: Rc<Definition>) -> Fallible {
        self.read_arguments(1)?;
        self.report(StepKind::Expand, definition.span, || {
            describe::expand(&self.call, &definition)
        })?;
        let argument = self.call.argument(0);
        let piece_count = definition.holes.len().saturating_mul(argument.len() + 1);
        let is_short_and_plain =
            |piece: &Slice| piece.len() <= 256 && find_any(piece.bytes(), *b"\\").is_none();
        let definition = self.last_macro.insert(definition);
        if piece_count > 2 * MOST_PIECES {
            let definition = Rc::clone(definition);
            return self.push_joined_replacement(&definition);
        }
        self.context.add_work(piece_count * PIECE_WORK);
        let depth = child_depth::<OBSERVED>(&self.call);
        if definition.is_plain && argument.iter().all(is_short_and_plain) {
            let mut sink = Sink::new(self.context, &self.waits, &mut self.inner_output);
            for_each_piece(definition, argument, |buffer, range| sink.write(buffer, range, depth));
            self.context.add_work(definition.body.len());
            return Ok(());
        }
        for hole in (0..=definition.holes.len()).rev() {
            self.pending.push(definition.body.part(definition.literal(hole)), depth);
            if hole > 0 {
                argument.iter().rev().for_each(|piece| self.pending.push(piece.clone(), depth));
            }
        }
        Ok(())
    }

    /// A body with many holes would otherwise flood the stack with slices.
    #[inline(never)]
    fn push_joined_replacement(&mut self, definition: &Definition) -> Fallible {
        let per_hole = copy_cost(self.call.argument(0)).saturating_add(2 * PIECE_WORK);
        let body = copy_cost(std::slice::from_ref(&definition.body));
        self.spend_on_copy(per_hole.saturating_mul(definition.holes.len()).saturating_add(body))?;
        let mut joined = Composer::default();
        for_each_piece(definition, self.call.argument(0), |buffer, range| {
            joined.copy(buffer, range)
        });
        self.pending.push(joined.finish(&self.meter), child_depth::<OBSERVED>(&self.call));
        Ok(())
    }

    /// Moves the first `len` bytes of the top slice to the output.
    #[inline(always)]
    fn copy_to_output(&mut self, len: usize) {
        if let Some(top) = self.pending.top() {
            let mut sink = Sink::new(self.context, &self.waits, &mut self.inner_output);
            sink.write(&top.buffer, top.start..top.start + len, top.depth);
            self.pending.advance(len);
        }
    }

    /// Counts `work`, and checks that `extra_bytes` more could be held.
    #[inline(always)]
    pub(super) fn spend(&mut self, work: usize, extra_bytes: usize) -> Fallible {
        self.context.add_work(work);
        let held = self.meter.get()
            + self.macros.cost
            + self.inner_output.cost()
            + self.pending.height() * size_of::<Slice>()
            + self.waits.len() * size_of::<Wait>();
        let depth = self.pending.height().max(self.waits.len());
        let checked = self.context.check_budget(held.saturating_add(extra_bytes), depth);
        checked.map_err(|limit| self.runaway(limit).into())
    }

    /// Memory is checked first: it is the better explanation when one copy passes both limits.
    pub(super) fn spend_on_copy(&mut self, bytes: usize) -> Fallible {
        self.spend(0, bytes)?;
        self.spend(bytes.saturating_add(BUFFER_WORK), 0)
    }
}

/// The depth of the text that replaces `call`.
#[inline(always)]
pub(super) fn child_depth<const OBSERVED: bool>(call: &Call) -> u32 {
    if OBSERVED { call.head.depth.saturating_add(1) } else { 0 }
}

/// The replacement, from first piece to last.
#[inline(always)]
fn for_each_piece(
    definition: &Definition,
    argument: &[Slice],
    mut visit: impl FnMut(&Buffer, Range<usize>),
) {
    visit(&definition.body.buffer, definition.literal(0));
    for hole in 1..=definition.holes.len() {
        argument.iter().for_each(|piece| visit(&piece.buffer, piece.start..piece.end));
        visit(&definition.body.buffer, definition.literal(hole));
    }
}

/// Where finished text goes: the output, or the result of a waiting `\expandafter`.
struct Sink<'s, 'a, const OBSERVED: bool> {
    context: &'s mut Context<'a, OBSERVED>,
    inner: Option<&'s mut Composer>,
}

impl<'s, 'a, const OBSERVED: bool> Sink<'s, 'a, OBSERVED> {
    #[inline(always)]
    fn new(
        context: &'s mut Context<'a, OBSERVED>,
        waits: &[Wait],
        inner: &'s mut Composer,
    ) -> Self {
        Self { context, inner: (!waits.is_empty()).then_some(inner) }
    }

    #[inline(always)]
    fn write(&mut self, buffer: &Buffer, range: Range<usize>, depth: u32) {
        if let Some(inner) = &mut self.inner {
            self.context.add_work(Composer::cost_of(buffer, range.clone()));
            inner.copy(buffer, range);
        } else {
            self.context
                .write_shared(&buffer.bytes, range.clone(), depth, || buffer.stretches(range));
        }
    }
}
