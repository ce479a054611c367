//! A variable that the macro declares hides the caller's of the same name.

use std::collections::BTreeMap;

use super::recording::{Called, Expansion, Insertion};
use super::review::Review;
use crate::collections::hash::FastMap;
use crate::dialects::c::lexing::{Kind, Symbol};
use crate::dialects::c::macros::Action;
use crate::finding::{Check, Edit, Finding, Fix};

pub static CHECK: Check = Check {
    code: "captured-name",
    dialect: "c",
    options: &[],
    title: "A local that captures an argument",
    reason: "An argument is put inside the macro's block, where the macro's own variables are in \
        scope. If it names a variable that the macro also declares, it gets the macro's. Give \
        the macro's variables names that no caller would use.",
    example: "#define SWAP(a, b) do { int t = a; a = b; b = t; } while (0)\n\
        int f(int s, int t) { SWAP(s, t); return s - t; }\n",
    mended: "#define SWAP(a, b) do { int swap_t_ = a; a = b; b = swap_t_; } while (0)\n\
        int f(int s, int t) { SWAP(s, t); return s - t; }\n",
};

const LONGEST_RESULT: usize = 3000;

pub fn find(review: &Review, findings: &mut Vec<Finding>) {
    let (text, mut may_declare) = (&review.text, FastMap::default());
    let mut by_local: BTreeMap<(u32, u32), Captures> = BTreeMap::new();
    for (expansion, insertions) in review.transcript.insertions() {
        let (call, range) = (expansion.call, expansion.range());
        let has_block = || {
            review.body(call).iter().any(|it| matches!(review.spelling(it.token), b"{" | b"for"))
        };
        if range.len() > LONGEST_RESULT
            || !*may_declare.entry(call.definition).or_insert_with(has_block)
        {
            continue;
        }
        let is_local = |&at: &usize| {
            text.kind(at) == Some(Kind::Name)
                && review.is_from_body(at, call)
                && text.declares_variable(at)
        };
        let captured = Vec::from_iter(range.filter(is_local).filter_map(|local| {
            let insertion = capture(review, expansion, insertions, local)?;
            let symbol = text.tokens[local].symbol();
            Some((local, insertion, text.declaration_in_scope(symbol, expansion.range().start)))
        }));
        // An argument that uses one offered local, as the `a` of `a < b`, means the others too.
        let uses_offered = |argument: &Insertion| {
            captured
                .iter()
                .any(|(_, it, outer)| outer.is_none() && it.parameter == argument.parameter)
        };
        for &(local, insertion, outer) in &captured {
            let symbol = text.tokens[local].symbol();
            let captures = by_local.entry((call.definition, symbol.0)).or_default();
            let Some(outer) = outer.filter(|_| !uses_offered(insertion)) else {
                captures.is_offered = true;
                continue;
            };
            let (name, variable) = (review.name(call), text.show(local..local + 1));
            let message = format!(
                "`{name}` declares a `{variable}` of its own, so the argument `{}` uses that one and not the caller's",
                text.show(insertion.range())
            );
            let finding = review.finding(&CHECK, call, message).related(
                review.span(text.tokens[outer]),
                format!("the caller's `{variable}` is declared here"),
            );
            let finding = finding.hint("rename one of them").propose(rename(review, call, symbol));
            captures.findings.push(finding);
        }
    }
    findings.extend(by_local.into_values().filter(|it| !it.is_offered).flat_map(|it| it.findings));
}

/// The calls whose arguments name one local of one macro.
#[derive(Default)]
struct Captures {
    findings: Vec<Finding>,
    /// One caller has no such name of its own, so the macro offers the local to its arguments.
    is_offered: bool,
}

/// Finds an argument that names the macro's `local` within its scope. `None` if the argument
/// is a statement handed to a loop: it then means the macro's variable.
fn capture<'i>(
    review: &Review,
    expansion: &Expansion,
    insertions: &'i [Insertion],
    local: usize,
) -> Option<&'i Insertion> {
    let (text, whole) = (&review.text, expansion.range());
    let (name, open) =
        (text.tokens[local].symbol(), text.enclosing(local).filter(|&open| open >= whole.start)?);
    let end = match (text.word(open), text.before(open)) {
        (b"(", b"for") => text.statement_end(open - 1).unwrap_or(text.past(open)),
        (b"{", _)
            if !text.is_among(open.wrapping_sub(1), "struct union")
                && !text.is_among(open.wrapping_sub(2), "struct union class") =>
        {
            text.past(open)
        }
        _ => return None,
    };
    let is_captured = |insertion: &&Insertion| {
        let range = insertion.range();
        let first = range.clone().find(|&at| text.tokens[at].is(name) && !text.is_member(at));
        first.is_some_and(|at| local < at && at < end && !text.declares_variable(at))
            && !text.stands_as_statement(range.start, range.end)
    };
    insertions.iter().find(is_captured)
}

fn rename(review: &Review, call: Called, name: Symbol) -> Option<Fix> {
    let body = review.body(call);
    let old = String::from_utf8_lossy(review.symbols.text(name));
    let fresh = review.fresh_name(format!(
        "{}_{}_",
        review.name(call).to_lowercase(),
        old.trim_matches('_')
    ));
    let is_member =
        |at: usize| at > 0 && matches!(review.spelling(body[at - 1].token), b"." | b"->" | b"::");
    let uses = (0..body.len()).filter(|&at| {
        body[at].action == Action::Plain && body[at].token.is(name) && !is_member(at)
    });
    let edits: Vec<_> =
        uses.map(|at| Edit::replace(review.span(body[at].token), fresh.clone())).collect();
    (review.is_editable(call) && !edits.is_empty())
        .then(|| Fix::new(format!("Rename the macro's `{old}` to `{fresh}`"), edits))
}
