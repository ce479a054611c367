//! An argument with a side effect is evaluated twice on one path through the expansion.

use std::ops::Range;

use super::hoisting::Hoisting;
use super::reading::{Level, Text};
use super::recording::{Expansion, Insertion};
use super::review::Review;
use crate::collections::hash::FastMap;
use crate::finding::{Check, Finding};

pub static CHECK: Check = Check {
    code: "evaluated-twice",
    dialect: "c",
    options: &[],
    title: "A side effect that is evaluated twice",
    reason: "A macro copies its argument to each use of the parameter, so `i++`, an assignment or \
        a call that changes something runs once for each copy that is reached. Evaluate it \
        before the call, or write an inline function.",
    example: "#define LARGER(a, b) ((a) > (b) ? (a) : (b))\n\
        int next(int i) { return LARGER(i++, 5); }\n",
    mended: "#define LARGER(a, b) ((a) > (b) ? (a) : (b))\n\
        int next(int i) { __auto_type larger_a = i++; return LARGER(larger_a, 5); }\n",
};

/// Functions of the C library and of POSIX that give another answer, or do more, each time.
const CHANGING: &str = "getc getchar fgetc fgets getwc getwchar fgetwc scanf fscanf fread fwrite read write \
    recv send rand random drand48 lrand48 malloc calloc realloc strdup strtok fopen open printf fprintf \
    puts fputs putc fputc putchar va_arg __builtin_va_arg";
const LONGEST_ARGUMENT: usize = 300;
/// A function with more tokens than this may count only to fill a cache, and give the same each time.
const LONGEST_COUNTER: usize = 150;
const MOST_COPIES: usize = 16;

pub fn find(review: &Review, findings: &mut Vec<Finding>) {
    let (text, mut verdicts) = (&review.text, FastMap::default());
    let mut hoisting = Hoisting::default();
    for (expansion, insertions) in review.transcript.insertions() {
        for copies in insertions.chunk_by(|left, right| left.parameter == right.parameter) {
            let [first, _, ..] = copies else { continue };
            let Some(effect) = effect_in(review, first.range(), &mut verdicts) else { continue };
            // A statement that is handed to a macro is meant to be repeated.
            let is_statement =
                |it: &Insertion| text.stands_as_statement(it.range().start, it.range().end);
            if copies.iter().any(is_statement)
                || names_an_action(&review.parameter_name(expansion.call, first.parameter))
                || !review.is_own(text.tokens[effect].position)
                    && !review.involves_user(expansion.call, first.range())
            {
                continue;
            }
            if runs_twice(review, expansion, copies, effect - first.range().start) {
                let (call, argument) = (expansion.call, show_effect(text, first.range(), effect));
                let message = format!(
                    "`{}` uses its parameter `{}` more than once on one path, so `{argument}` can run twice",
                    review.name(call),
                    review.parameter_name(call, first.parameter)
                );
                let finding = review
                    .finding_with(&CHECK, call, text.tokens[effect], message)
                    .hint("evaluate it before the call, or make the macro an inline function");
                findings.push(finding.propose(hoisting.fix(review, expansion, copies)));
            }
        }
    }
}

/// The argument as text. If that would hide the effect, the nearest operand that has it.
fn show_effect(text: &Text, argument: Range<usize>, effect: usize) -> String {
    let whole = text.show(argument.clone());
    let part = match text.word(effect) {
        b"(" => text.operand_start(effect)..text.past(effect),
        b"++" | b"--" if text.ends_operand(effect - 1) => text.operand_start(effect)..effect + 1,
        b"++" | b"--" => effect..text.operand(effect..argument.end, &mut Vec::new()).unwrap_or(0),
        _ => text.enclosing(effect).map_or(0..0, |open| open + 1..text.past(open) - 1),
    };
    let is_inside = argument.start <= part.start && part.start < part.end;
    if whole.contains('…') && is_inside { text.show(part) } else { whole }
}

/// Whether a parameter's name says that it is there to be run again, as `next_char` and `loop_step` do.
fn names_an_action(parameter: &str) -> bool {
    let name = parameter.to_ascii_lowercase();
    let mut words = name.split('_');
    name.starts_with("next")
        || words.any(|word| matches!(word, "step" | "advance" | "action" | "stmt" | "statement"))
}

/// Whether two copies of the argument may both be evaluated. `offset` is the place of the side
/// effect in each copy.
fn runs_twice(review: &Review, expansion: &Expansion, copies: &[Insertion], offset: usize) -> bool {
    let (text, whole) = (&review.text, expansion.range());
    let places = copies
        .iter()
        .filter(|it| it.range().len() == copies[0].range().len())
        .map(|it| it.range().start + offset);
    let places: Vec<_> =
        places.take(MOST_COPIES).filter(|&at| text.is_evaluated(at, whole.start)).collect();
    let copy_at = |effect: usize| effect - offset..effect - offset + copies[0].range().len();
    let has_twin = |index: usize| {
        let mut later = places[index + 1..].iter().filter(|&&at| {
            !text.is_before_exit(at, &whole)
                && !text.is_in_message(at, &whole)
                && !is_retry(text, [places[index], at].map(copy_at))
        });
        later.any(|&later| text.share_a_path(places[index], later, whole.clone()))
    };
    whole.len() < 20 * LONGEST_ARGUMENT && (0..places.len()).any(has_twin)
}

/// Whether both copies are whole conditions of `if`s, and the second is tried where the first failed.
fn is_retry(text: &Text, copies: [Range<usize>; 2]) -> bool {
    let [first, second] = copies.map(|copy| {
        let open = (0..copy.start).rev().take(8).find(|&at| !text.is_among(at, "( !"))? + 1;
        let close = text.partner(open).filter(|&close| text.head(close).is_some())?;
        let is_negated = (open..copy.start).any(|at| text.word(at) == b"!");
        (is_negated && (copy.end..close).all(|at| text.word(at) == b")")).then_some(close)
    });
    first.zip(second).is_some_and(|(first, second)| text.statement_end(first + 1) > Some(second))
}

/// The token in `range` that has a side effect. Tokens inside braces are ignored.
fn effect_in(
    review: &Review,
    range: Range<usize>,
    verdicts: &mut FastMap<(u32, bool), bool>,
) -> Option<usize> {
    let (text, mut at) = (&review.text, range.start);
    while at < range.end && (2..LONGEST_ARGUMENT).contains(&range.len()) {
        let is_effect = match text.word(at) {
            b"++" | b"--" => true,
            b"=" | b"&=" | b"|=" | b"%=" => is_changing_assignment(review, at, range.clone()),
            b"(" if text.is_identifier(at.wrapping_sub(1))
                && at > range.start
                && (text.is_cpp || !text.is_member(at - 1)) =>
            {
                let (name, is_member) = (text.tokens[at - 1].symbol().0, text.is_member(at - 1));
                *verdicts.entry((name, is_member)).or_insert_with(|| match is_member {
                    true => member_counts(review, at - 1),
                    false => text.is_among(at - 1, CHANGING) || function_counts(review, at - 1),
                })
            }
            word => word.len() > 1 && text.binary_level(at) == Some(Level::Assignment),
        };
        if is_effect && text.before(at) != b"operator" && text.is_evaluated(at, range.start) {
            return text.shape(range).map(|_| at);
        }
        at = if text.word(at) == b"{" { text.past(at) } else { at + 1 };
    }
    None
}

/// Whether repeating the assignment at `at` gives another value, as `x = x * 2` does and
/// `x &= 7` does not.
fn is_changing_assignment(review: &Review, at: usize, range: Range<usize>) -> bool {
    let text = &review.text;
    let end = text.enclosing(at).map_or(range.end, |open| text.past(open).min(range.end));
    let target = text.operand_start(at).max(range.start)..at;
    let is_change = |later: usize| {
        let mut pairs = target.clone().zip(later..);
        !text.is_member(later) && pairs.all(|(one, other)| text.word(one) == text.word(other))
    };
    !target.is_empty() && !text.follows_type(at - 1) && (at + 1..end).any(is_change)
}

fn function_counts(review: &Review, name: usize) -> bool {
    let text = &review.text;
    let mut places = text.places_of(text.tokens[name].symbol());
    places.find_map(|at| text.function_at(at)).is_some_and(|function| counts(text, function))
}

/// Whether `counts` holds for the member function `name`. Its class is unknown, so that must hold
/// for every function of this name, and no system header may mention the name.
fn member_counts(review: &Review, name: usize) -> bool {
    let text = &review.text;
    let declarations =
        text.places_of(text.tokens[name].symbol()).filter(|&at| text.follows_type(at));
    let mut verdicts =
        declarations.map(|at| text.function_at(at).is_some_and(|it| counts(text, it)));
    verdicts.next() == Some(true)
        && verdicts.all(|counts| counts)
        && review.mentions(text.word(name)).all(|position| review.is_own(position))
}

/// Whether the function defined in this range increments or decrements a variable that outlives the
/// call.
fn counts(text: &Text, function: Range<usize>) -> bool {
    let is_lasting = |operand: usize| {
        let declaration = text.declaration_in_scope(text.tokens[operand].symbol(), operand);
        let is_static = |at: usize| (at.saturating_sub(4)..at).any(|it| text.word(it) == b"static");
        // A counter that the function first sets, as for a loop, keeps nothing from the last call.
        let uses = text.places_of(text.tokens[operand].symbol()).take(10 * LONGEST_ARGUMENT);
        let is_reset = uses.clone().any(|at| {
            (function.start..operand).contains(&at)
                && Some(at) != declaration
                && text.word(at + 1) == b"="
                && text.is_among(at - 1, "; { } (")
        });
        // Nor does one that it raises and lowers, as for the depth of a recursion.
        let is_balanced = ["++", "--"].iter().all(|step| {
            let mut inside = uses.clone().filter(|at| function.contains(at));
            inside.any(|at| text.is_among(at - 1, step) || text.is_among(at + 1, step))
        });
        text.word(operand + 1) == b"->"
            || !is_reset
                && !is_balanced
                && declaration.is_some_and(|at| at < function.start || is_static(at))
    };
    function.len() < LONGEST_COUNTER
        && function.clone().any(|at| {
            let operand = match text.word(at) {
                b"++" | b"--" if !text.ends_operand(at - 1) => at + 1,
                b"++" | b"--" | b"+=" | b"-=" => text.operand_start(at),
                _ => return false,
            };
            text.is_identifier(operand) && is_lasting(operand)
        })
}
