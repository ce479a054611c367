//! A step as text or as JSON.

use macrolens::{Details, Location, MarkedText, Rewrite, Step, printable};

const WIDEST_TEXT: usize = 200;
const DEEPEST_INDENT: usize = 16;

#[derive(Clone, Copy)]
pub enum TraceFormat {
    Text,
    Json,
}

impl TraceFormat {
    pub fn render(self, number: usize, step: &Step, details: &Details) -> String {
        let place = details.sources().locate(step.call);
        match self {
            Self::Text => text(number, step, place, &details.rewrite()),
            Self::Json => json(number, step, place, &details.rewrite()),
        }
    }
}

fn text(number: usize, step: &Step, place: Option<Location>, rewrite: &Rewrite) -> String {
    let indent = "  ".repeat(DEEPEST_INDENT.min(step.depth as usize));
    let place = place.map(|place| format!("{place}: ")).unwrap_or_default();
    let heading = printable(&format!("{place}{}", rewrite.explanation));
    let mut lines = format!("{number:>4}  {indent}{heading}\n");
    for (sign, marked) in [(' ', &rewrite.call), ('→', &rewrite.replacement)] {
        let line = one_line(marked);
        if !line.is_empty() {
            lines += &format!("      {indent}{sign} {line}\n");
        }
    }
    lines
}

fn one_line(marked: &MarkedText) -> String {
    let bytes = marked.to_vec();
    let text = String::from_utf8_lossy(&bytes);
    match text.char_indices().nth(WIDEST_TEXT) {
        Some((cut, _)) => printable(&text[..cut]) + "…",
        None => printable(&text),
    }
}

fn json(number: usize, step: &Step, place: Option<Location>, rewrite: &Rewrite) -> String {
    let args: Vec<String> = rewrite.args.iter().map(|argument| json_string(argument)).collect();
    let (file, line, column) = match place {
        Some(at) => {
            (json_string(at.source.path().as_os_str().as_encoded_bytes()), at.line(), at.column())
        }
        None => (json_string(b"<built-in>"), 1, 1),
    };
    let fields = [
        ("step", number.to_string()),
        ("kind", json_string(step.kind.name().as_bytes())),
        ("name", json_string(step.name)),
        ("args", format!("[{}]", args.join(","))),
        ("replacement", json_string(&rewrite.replacement.to_vec())),
        ("depth", step.depth.to_string()),
        ("file", file),
        ("line", line.to_string()),
        ("column", column.to_string()),
        ("explanation", json_string(rewrite.explanation.as_bytes())),
    ];
    format!("{{{}}}\n", fields.map(|(key, value)| format!("\"{key}\":{value}")).join(","))
}

fn json_string(bytes: &[u8]) -> String {
    let mut quoted = String::from('"');
    for character in String::from_utf8_lossy(bytes).chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            _ if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') => {
                quoted.push_str(&format!("\\u{:04x}", u32::from(character)));
            }
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
