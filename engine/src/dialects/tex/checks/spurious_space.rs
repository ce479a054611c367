//! A line end in a definition is set as a space.

use std::collections::{BTreeMap, BTreeSet};

use super::definitions::{Definition, Definitions};
use super::found::Found;
use super::here::{BLANKS, Here, count_blanks};
use super::layouts::Layouts;
use crate::collections::hash::FastMap;
use crate::dialects::tex::lists::Node;
use crate::dialects::tex::lists::nest::Mode;
use crate::dialects::tex::tables::command::{Action, Command};
use crate::dialects::tex::tables::macros::Macro;
use crate::dialects::tex::tokens::{SPACE, Token};
use crate::finding::{Check, Edit, Finding, Fix};
use crate::tex_syntax::Category;
use crate::text::span::Span;

pub static CHECK: Check = Check {
    code: "spurious-space",
    dialect: "tex",
    options: &[],
    title: "A space from a line end in a definition",
    reason: "A line end is a space, in a definition too, unless it follows a control word or `%`. \
        At the start or the end of a body, or beside another space, it shows as a gap that \
        nobody typed. End the line with `%`.",
    example: "\\def\\wrap#1{\n\
        (#1)\n\
        }\n\
        A\\wrap{b}C\n",
    mended: "\\def\\wrap#1{%\n\
        (#1)%\n\
        }\n\
        A\\wrap{b}C\n",
};

#[derive(Clone, Default)]
pub struct Gaps {
    /// The line ends in bodies that do not stand between words, and whether each is at the body's
    /// edge or just inside a parenthesis.
    line_ends: FastMap<u32, bool>,
    /// The spaces since the last character.
    gap: Option<Gap>,
    /// Where the file had been read to when that character was set, if it is in this paragraph.
    read_at_text: Option<u32>,
    /// By the start of a body: its first call that did harm, and the line ends that did any.
    harm: BTreeMap<u32, (Definition, BTreeSet<u32>)>,
    /// The line ends that somewhere gave the only space between two words.
    needed: BTreeSet<u32>,
}

#[derive(Clone)]
struct Gap {
    spaces: usize,
    line_ends: Vec<(u32, Definition)>,
    /// The list that it is in, and where in that.
    depth: usize,
    start: usize,
    /// Where the file had been read to at its last space.
    read: u32,
}

impl Gaps {
    pub fn define(&mut self, here: Here, definition: &Macro, written: Definition) {
        let body = &definition.body;
        let is_text = |at: usize| {
            body.get(at).is_some_and(|it| it.has(Category::Letter) || it.has(Category::Other))
        };
        let other = |at: usize| body.get(at).and_then(|it| it.other());
        for (at, token) in
            body.iter().enumerate().filter(|(_, it)| it.is(SPACE) && written.body.contains(it.at()))
        {
            let next = here.after(token.at()).iter().find(|it| !b" \t".contains(it));
            let opens = body.get(at.wrapping_sub(1)).is_none_or(|it| it.has(Category::BeginGroup));
            let closes = body.get(at + 1).is_none_or(|it| it.has(Category::EndGroup));
            let is_in_brackets =
                other(at.wrapping_sub(1)) == Some(b'(') || other(at + 1) == Some(b')');
            if matches!(next, Some(b'\r' | b'\n'))
                && (opens || closes || is_in_brackets || !is_text(at - 1) && !is_text(at + 1))
            {
                self.line_ends
                    .insert(token.at(), at == 0 || at + 1 == body.len() || is_in_brackets);
            }
        }
    }

    /// The stomach is about to obey a token.
    #[inline]
    pub fn obey(&mut self, here: Here, definitions: &Definitions, token: Token, command: Command) {
        let mode = here.state.nest.top.mode;
        match command {
            Command::Character(Category::Space, _) if mode == Mode::Horizontal => {
                self.space(here, definitions, token)
            }
            Command::Character(Category::Letter | Category::Other | Category::MathShift, _)
            | Command::CharDef(_)
            | Command::Action(Action::Char) => {
                let depth = here.state.nest.depth();
                if let Some(gap) =
                    self.gap.take_if(|gap| gap.depth >= depth).filter(|gap| gap.depth == depth)
                {
                    self.judge(here, gap, token);
                }
                self.read_at_text = Some(here.state.input.last_lexed.at());
            }
            Command::Action(Action::Par)
                if !here.state.nest.top.is_inner || mode == Mode::Vertical =>
            {
                (self.gap, self.read_at_text) = (None, None)
            }
            // The built-in format builds no lists, so any command that might remove a space is
            // assumed to.
            Command::Action(Action::Unskip) | Command::WrittenOut(..) | Command::Undefined
                if here.state.job.is_builtin =>
            {
                self.gap = None
            }
            _ => {}
        }
    }

    fn space(&mut self, here: Here, definitions: &Definitions, token: Token) {
        let (nest, read) = (&here.state.nest, here.state.input.last_lexed.at());
        let (depth, start) = (nest.depth(), nest.top.list.len());
        if let Some(gap) = self
            .gap
            .take_if(|gap| gap.depth != depth || !is_blank(nest.top.list.get(gap.start..)))
            .filter(|gap| gap.depth == depth)
        {
            self.judge(here, gap, token);
        }
        let gap =
            self.gap.get_or_insert(Gap { spaces: 0, line_ends: Vec::new(), depth, start, read });
        (gap.spaces, gap.read) = (gap.spaces + 1, read);
        if self.line_ends.contains_key(&token.at()) && gap.line_ends.len() < 100 {
            gap.line_ends
                .extend(definitions.around(token.at()).map(|definition| (token.at(), definition)));
        }
    }

    /// Called when text follows the gap, to decide whether its spaces did harm.
    fn judge(&mut self, here: Here, mut gap: Gap, next: Token) {
        if gap.line_ends.is_empty() || !here.state.job.is_builtin && !is_seen(here, &gap) {
            return;
        }
        // After `\name ` the author typed a space that was never set, and may be glad of this one.
        let read = here.state.input.last_lexed.at();
        let is_typed = |at| here.before(at).last().is_some_and(|it| BLANKS.contains(it));
        let is_at_start = self.read_at_text.is_none();
        let (begins_call, ends_call) = (self.read_at_text != Some(gap.read), read != gap.read);
        let is_at_edge =
            begins_call || ends_call || gap.line_ends.iter().any(|(at, _)| self.line_ends[at]);
        let was_typed = begins_call && is_typed(gap.read)
            || ends_call && is_typed(read)
            || gap.line_ends.iter().any(|(_, it)| is_typed_after_call(here, it, next));
        let is_one_wanted = !is_at_start && (!is_at_edge || was_typed);
        if is_one_wanted && gap.spaces == gap.line_ends.len() {
            self.needed.extend(gap.line_ends.pop().map(|(at, _)| at));
        }
        for (at, definition) in gap.line_ends {
            self.harm
                .entry(definition.body.start)
                .or_insert((definition, BTreeSet::new()))
                .1
                .insert(at);
        }
    }

    pub fn finish(self, here: Here, layouts: &Layouts, found: &mut Found) {
        for (definition, ends) in self.harm.into_values() {
            // A publisher's macro that relies on a line end elsewhere is laid out as it was meant.
            if !ends.is_disjoint(&self.needed) && layouts.hold(here, definition.body.start) {
                continue;
            }
            let Some((call, step)) = definition.call else { continue };
            let (name, lines) = (
                definition.quote(here),
                Vec::from_iter(ends.iter().map(|&at| here.line(at).to_string())),
            );
            let message = match &lines[..] {
                [line] => format!(
                    "the end of line {line}, in the definition of {name}, is set here as a space"
                ),
                _ => format!(
                    "the ends of lines {}, in the definition of {name}, are set here as spaces",
                    lines.join(", ")
                ),
            };
            let fix = |ends: &BTreeSet<u32>| {
                let edits = Vec::from_iter(ends.iter().map(|&at| Edit::insert(at, "%")));
                ends.is_disjoint(&self.needed).then(|| Fix::new("End the lines with `%`", edits))
            };
            // `\index` and its kin drop the space after them only while there is one before them.
            let all = self.line_ends.keys().copied().filter(|&at| definition.body.contains(at));
            let hint = match ends.is_disjoint(&self.needed) {
                true => "end such a line with `%`",
                false => "elsewhere it is the only space between two words, which `%` would join",
            };
            let finding = Finding::new(&CHECK, here.span(call), message)
                .hint(hint)
                .at_step(step)
                .propose(fix(&ends))
                .propose(fix(&all.collect()));
            let relate = |finding: Finding, &at| {
                finding.related(Span::new(at, 0), "this line end is a space")
            };
            found.add(&CHECK, definition.body.start, || ends.iter().fold(finding, relate));
        }
    }
}

/// Whether only blanks stand between the name of the latest call and `next`. This works for a call
/// inside an argument or a body too, where the file's read position would not show it.
fn is_typed_after_call(here: Here, definition: &Definition, next: Token) -> bool {
    definition.call.is_some_and(|(call, _)| {
        let end = here.span(call).end;
        let blanks = count_blanks(here.after(end));
        blanks > 0 && end + blanks as u32 == next.at()
    })
}

fn is_silent(node: &Node) -> bool {
    matches!(
        node,
        Node::Whatsit(_)
            | Node::Mark(..)
            | Node::Penalty(_)
            | Node::Kern(..)
            | Node::Insertion(_)
            | Node::Adjustment(_)
    )
}

fn is_blank(nodes: Option<&[Node]>) -> bool {
    nodes.is_some_and(|nodes| {
        nodes.iter().take(200).all(|node| is_silent(node) || matches!(node, Node::Glue(_)))
    })
}

/// Whether the list still has just these spaces there, each with a width. Beside other glue, or
/// after a line break, one more goes unnoticed.
fn is_seen(here: Here, gap: &Gap) -> bool {
    let list = &here.state.nest.top.list;
    let (before, after) = list.split_at(gap.start.min(list.len()));
    let glues = after.iter().filter(|node| !is_silent(node)).map_while(|node| match node {
        Node::Glue(glue) => Some(glue.width > 0 && glue.stretch.order == 0),
        _ => None,
    });
    let glues: Vec<_> = glues.take(200).collect();
    let last = before
        .iter()
        .rfind(|node| !matches!(node, Node::Whatsit(_) | Node::Mark(..) | Node::Kern(..)));
    glues.len() == gap.spaces
        && glues.iter().all(|&is_space| is_space)
        && !matches!(last, Some(Node::Glue(_) | Node::Penalty(_) | Node::Leaders(..)))
        && !here.state.nest.page.is_in_output
}
