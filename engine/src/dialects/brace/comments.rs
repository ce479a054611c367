//! Comments are removed once, as a file is read.

use super::syntax::unescaped;
use super::text::{Composer, Meter, Slice};
use crate::scan::find_any;
use crate::source::Source;

pub(super) fn without_comments(source: &Source, meter: &Meter) -> Slice {
    let text = source.text();
    let mut kept = Composer::default();
    let mut from = 0;
    while let Some(percent) = unescaped(&text[from..], b'%').next() {
        let percent = from + percent;
        if from == 0 {
            kept.reserve(text.len());
        }
        kept.push(&text[from..percent], source.span(from..percent).start);
        from = comment_end(text, percent);
    }
    if from == 0 {
        return Slice::of_source(source, meter);
    }
    kept.push(&text[from..], source.span(from..text.len()).start);
    kept.finish(meter)
}

/// A comment takes one line end, then the spaces and tabs that follow it.
fn comment_end(text: &[u8], percent: usize) -> usize {
    let Some(len) = find_any(&text[percent..], *b"\r\n") else { return text.len() };
    let line_end = percent + len;
    let next_line = line_end + if text[line_end..].starts_with(b"\r\n") { 2 } else { 1 };
    next_line + text[next_line..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}
