//! `#` makes a string of a macro's name, where its value was wanted.

use std::collections::BTreeSet;

use super::recording::{Called, Joined};
use super::review::Review;
use crate::collections::hash::FastMap;
use crate::diagnostic::excerpt;
use crate::dialects::c::lexing::Kind;
use crate::dialects::c::macros::{Action, Piece};
use crate::finding::{Check, Finding};

pub static CHECK: Check = Check {
    code: "stringized-name",
    dialect: "c",
    options: &[],
    title: "`#` applied to a macro's name",
    reason: "`#` takes its argument as it was written, so a macro there gives its name and not its \
        value. Pass the argument through a second macro, which expands it first.",
    example: "#define MAJOR 7\n\
        #define TEXT(t) #t\n\
        const char *version = TEXT(MAJOR);\n",
    mended: "#define MAJOR 7\n\
        #define TEXT_(t) #t\n\
        #define TEXT(t) TEXT_(t)\n\
        const char *version = TEXT(MAJOR);\n",
};

/// A macro that makes strings of more names than this is there to list names.
const MOST_NAMES: usize = 2;
/// The same, if its strings are joined to others, as the parts of a version are.
const MOST_JOINED_NAMES: usize = 4;
const MOST_CALLS: usize = 200;

pub fn find(review: &Review, findings: &mut Vec<Finding>) {
    let suspects = Vec::from_iter(review.notes.strings.iter().filter(|it| wants_value(review, it)));
    let mut strings: FastMap<u32, BTreeSet<&[u8]>> = FastMap::default();
    for joined in &suspects {
        strings.entry(joined.call.definition).or_default().insert(review.spelling(joined.made));
    }
    let mut verdicts = FastMap::default();
    for joined in suspects {
        let (definition, count) = (joined.call.definition, strings[&joined.call.definition].len());
        if *verdicts.entry(definition).or_insert_with(|| is_for_names(review, joined.call, count)) {
            continue;
        }
        let (call, string) = (joined.call, excerpt(review.spelling(joined.made)));
        let message = format!(
            "`#` in `{}` does not expand its argument, so this is the string `{string}`",
            review.name(call)
        );
        let finding = review
            .finding_with(&CHECK, call, joined.operands[0].0, message)
            .hint("for the value, pass the argument through a second macro");
        findings.push(finding.propose(review.add_expanding_level(call)));
    }
}

/// Whether the calls show that the macro is there for names: it is given `count` of them, it makes each
/// a part of a longer name, or its strings are only measured.
fn is_for_names(review: &Review, call: Called, count: usize) -> bool {
    let text = &review.text;
    let results = || review.expansions_like(call).take(MOST_CALLS).map(|it| it.range());
    let is_string = |at: usize| text.kind(at) == Some(Kind::String);
    let is_joined = results().any(|it| is_string(it.start.wrapping_sub(1)) || is_string(it.end));
    let is_affix = |piece: &Piece| {
        let word = review.spelling(piece.token);
        word.starts_with(b"\"_") || word.ends_with(b"_\"")
    };
    count > if is_joined { MOST_JOINED_NAMES } else { MOST_NAMES }
        || review.body(call).iter().any(is_affix)
        || results().next().is_some() && results().all(|it| !text.is_evaluated(it.start, 0))
}

/// Whether the argument of `#` was meant to be expanded first. It was not if the macro does more
/// than make a string, as `assert` does, or if the same statement also uses the value.
fn wants_value(review: &Review, joined: &Joined) -> bool {
    let makes_string = |piece: &Piece| match piece.action {
        Action::Plain => {
            review.symbols.kind(piece.token) == Kind::String
                || matches!(review.spelling(piece.token), b"(" | b")")
        }
        action => matches!(action, Action::Stringize | Action::Written(_)),
    };
    let is_value = |&(token, definition): &(_, u32)| match definition {
        0 => review.symbols.kind(token) != Kind::Name,
        _ => {
            review.is_changing_builtin(definition)
                || review.is_constant(definition)
                    && !review.is_expanded_near(definition, joined.call.site)
        }
    };
    let is_place = matches!(joined.operands[..], [(_, only)] if review.is_changing_builtin(only));
    let is_used_expanded =
        review.body(joined.call).iter().any(|it| matches!(it.action, Action::Expanded(_)));
    joined.operands.iter().any(|(token, _)| review.is_own(token.position))
        && (is_place && !is_used_expanded
            || review.body(joined.call).iter().all(makes_string)
                && joined.operands.iter().all(is_value))
}
