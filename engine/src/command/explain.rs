//! A diagnostic with its source line, a caret, and the chain of expansions.

use std::io::IsTerminal;

use macrolens::stepper::{Chain, StepRecord};
use macrolens::{Diagnostic, Dialect, Location, Severity, Sources, StepKind, printable};

/// How much of a long line is shown on each side of the fault's start, in bytes.
const REACH: usize = 70;

const RED: &str = "1;31";
const YELLOW: &str = "1;33";
const BLUE: &str = "1;34";
const BOLD: &str = "1";

pub fn render(
    diagnostic: &Diagnostic,
    chain: Option<&Chain>,
    sources: &Sources,
    dialect: &Dialect,
) -> String {
    let colour = if diagnostic.severity == Severity::Error { RED } else { YELLOW };
    let mut lines = vec![paint(BOLD, &diagnostic.render(sources))];
    lines.extend(sources.locate(diagnostic.span).map(|at| excerpt(&at, colour)));
    let Some(Chain { steps, omitted, .. }) = chain else { return lines.join("\n") };
    let mut omitted = *omitted;
    let mut inner_depth = None;
    for step in steps.iter().rev() {
        if omitted > 0 && inner_depth.is_some_and(|inner| inner > step.depth + 1) {
            lines.push(format!("  … through {} more", std::mem::take(&mut omitted)));
        }
        inner_depth = Some(step.depth);
        let place = sources.locate(step.call);
        let at = place.as_ref().map(|at| format!(" at {at}")).unwrap_or_default();
        lines.push(printable(&format!("  {}{at}", role(step, dialect))));
        lines.extend(place.map(|at| excerpt(&at, BLUE)));
    }
    lines.join("\n")
}

fn role(step: &StepRecord, dialect: &Dialect) -> String {
    let name = format!("{}{}", dialect.sigil, String::from_utf8_lossy(&step.name));
    match step.kind {
        StepKind::Include => format!("in the file brought in by `{name}`"),
        StepKind::Branch => format!("in the branch taken by `{name}`"),
        StepKind::Enter => format!("inside `{name}`"),
        _ => format!("in the expansion of `{name}`"),
    }
}

fn excerpt(at: &Location, colour: &str) -> String {
    let (text, start) = (at.source.text(), at.range.start);
    let line = at.source.line_range(at.line()).unwrap_or(start..start);
    let start = start.min(line.end);
    let on_character = |offset: usize| {
        (offset..line.end.min(offset + 4)).find(|&at| text[at] & 0xC0 != 0x80).unwrap_or(offset)
    };
    let from = on_character(line.start.max(start.saturating_sub(REACH))).min(start);
    let to = on_character(line.end.min(start + REACH));
    let end = at.range.end.clamp(start, to);
    let show = |bytes| printable(&String::from_utf8_lossy(bytes).replace('\t', "    "));
    let ellipsis = |is_cut| if is_cut { "…" } else { "" };
    let before = format!("{}{}", ellipsis(from > line.start), show(&text[from..start]));
    let marked = show(&text[start..end]);
    let after = format!("{}{}", show(&text[end..to]), ellipsis(to < line.end));
    let number = format!("{:>5}", at.line());
    let [margin, blank] =
        [&number, &" ".repeat(number.len())].map(|left| paint(BLUE, &format!("{left} |")));
    let carets = paint(colour, &"^".repeat(width(&marked).max(1)));
    format!("{margin} {before}{marked}{after}\n{blank} {}{carets}", " ".repeat(width(&before)))
}

/// Terminal cells: two for East Asian characters and emoji, none for combining marks.
fn width(text: &str) -> usize {
    let cells = |character| match u32::from(character) {
        0x300..=0x36F | 0x200B..=0x200D | 0xFE00..=0xFE0F => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF => 2,
        0xFF01..=0xFF60 | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    };
    text.chars().map(cells).sum()
}

fn paint(style: &str, text: &str) -> String {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if refused || !std::io::stderr().is_terminal() {
        return text.into();
    }
    format!("\x1b[{style}m{text}\x1b[0m")
}
