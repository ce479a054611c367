//! The fix that moves an argument to a variable just before its statement.

use std::ops::Range;

use super::reading::{Level, Text};
use super::recording::{Expansion, Insertion};
use super::review::Review;
use crate::collections::hash::FastMap;
use crate::finding::{Edit, Fix};
use crate::text::span::Span;

/// The most tokens from the start of a statement to the call.
const LONGEST_START: usize = 100;

#[derive(Default)]
pub struct Hoisting {
    /// How often each block has been given a variable of each name. One patch may hold all the fixes.
    counts: FastMap<(usize, String), usize>,
}

impl Hoisting {
    /// `copies` are the places where one argument went. `None` unless it would surely have run.
    pub fn fix(
        &mut self,
        review: &Review,
        expansion: &Expansion,
        copies: &[Insertion],
    ) -> Option<Fix> {
        let (text, call) = (&review.text, expansion.call);
        let mut earlier = (0..=expansion.range().start).rev().take(LONGEST_START);
        let start = earlier.find(|&at| text.is_among(at.wrapping_sub(1), "; { }"))?;
        let block = text.enclosing(start).filter(|&open| {
            text.word(open) == b"{" && (text.before(open) == b")" || text.begins_statement(open))
        })?;
        let is_guard = |at| text.is_among(at, "&& || ? : , if else for while do switch static");
        let copies_apart = || copies.iter().map(|copy| with_parentheses(text, copy.range()));
        if !call.is_written
            || (start..copies[0].range().start).any(is_guard)
            || copies_apart().any(|copy| is_changed(text, copy))
            || text.is_cpp && has_label(text, start..text.past(block))
        {
            return None;
        }
        let argument = review.argument_span(call, copies[0].parameter)?;
        let position = review.written_start(start)?;
        let stem =
            format!("{}_{}", review.name(call), review.parameter_name(call, copies[0].parameter));
        let name = review.fresh_name(self.numbered(block, stem.to_lowercase()));
        let kind = match text.is_cpp {
            true if copies_apart().any(|copy| may_be_referred_to(text, copy)) => "auto &&",
            true => "auto ",
            false => "__auto_type ",
        };
        let head = format!("{kind}{name} = ");
        let declaration =
            [head.as_bytes(), review.written(argument), b";", &gap_before(review, position)];
        Some(Fix::new(
            "Evaluate the argument once, before the statement",
            [Edit::insert(position, declaration.concat()), Edit::replace(argument, name)],
        ))
    }

    fn numbered(&mut self, block: usize, stem: String) -> String {
        let count = self.counts.entry((block, stem.clone())).or_default();
        *count += 1;
        if *count == 1 { stem } else { format!("{stem}_{count}") }
    }
}

fn with_parentheses(text: &Text, mut range: Range<usize>) -> Range<usize> {
    while text.before(range.start) == b"(" && text.word(range.end) == b")" {
        range = range.start - 1..range.end + 1;
    }
    range
}

/// Whether the operand may be written to, so that a copy of its value would not do.
fn is_changed(text: &Text, operand: Range<usize>) -> bool {
    text.is_among(operand.end, "++ -- .")
        || text.binary_level(operand.end) == Some(Level::Assignment)
        || text.is_among(operand.start.wrapping_sub(1), "& ++ --")
}

/// Whether C++ may write to the operand out of sight: through `operator[]`, or a function's reference.
fn may_be_referred_to(text: &Text, operand: Range<usize>) -> bool {
    let is_only_argument =
        text.word(operand.start) == b"(" && text.is_identifier(operand.start - 1);
    let is_in_list = text.is_among(operand.start - 1, "( ,") && text.is_among(operand.end, ", )");
    text.word(operand.end) == b"[" || is_only_argument || is_in_list
}

/// Whether a statement in the range has a label. In C++, no jump may pass a variable's initialiser.
fn has_label(text: &Text, statements: Range<usize>) -> bool {
    text.outermost(statements).any(|at| {
        text.word(at) == b"case" || text.word(at + 1) == b":" && text.is_among(at - 1, "; { }")
    })
}

/// A line end and the indentation if the statement begins its line, and otherwise a space.
fn gap_before(review: &Review, position: u32) -> Vec<u8> {
    let gap = review.sources.locate(Span::new(position, 0)).and_then(|at| {
        let indent = &at.source.text()[at.source.line_range(at.line())?.start..at.range.start];
        indent.trim_ascii().is_empty().then(|| [review.line_end(position), indent].concat())
    });
    gap.unwrap_or(b" ".into())
}
