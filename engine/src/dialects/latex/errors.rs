//! Errors, put into words.

use super::expander::Expander;
use super::names::Meaning;
use super::reader::Miss;
use super::token::{Kind, NOBODY, Name};
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::observer::Scene;

/// Bounds on the search for a loop, which runs when the budget is already spent.
const MOST_SUSPECTS: usize = 32;
const MOST_VISITED: usize = 200;

impl Expander<'_, '_> {
    pub fn failed_call(&self) -> Vec<u8> {
        let head = (self.call.head.kind == Kind::Control).then_some(&self.call.head);
        self.input.show_up_to(&mut head.into_iter().chain(&self.call.log), Scene::WINDOW)
    }

    pub fn bad_call(&self, miss: Miss) -> Diagnostic {
        let (name, number) = (self.quote_head(), self.call.arguments.len() + 1);
        let (message, hint) = match miss {
            Miss::Unclosed(open) => (
                format!("argument {number} of {name} is never closed"),
                if open.kind == Kind::Open {
                    "add the missing `}`"
                } else {
                    "add the missing closing bracket"
                },
            ),
            Miss::Expected(token) => {
                let wanted = if token.kind == Kind::Space {
                    "a space".into()
                } else {
                    format!("`{}`", self.quote(&[token]))
                };
                (
                    format!(
                        "this use of {name} does not match its definition: {wanted} is missing"
                    ),
                    "write the delimiters that the definition has",
                )
            }
            Miss::Paragraph => (
                format!("a paragraph ends inside an argument of {name}"),
                "add the missing `}` or delimiter, or allow paragraphs with `\\long\\def`",
            ),
            _ => (
                format!("{name} is missing argument {number}"),
                "give it in braces, empty if need be",
            ),
        };
        Diagnostic::error(self.span_of(self.call.head), message).hint(hint)
    }

    pub fn bad_definition(&self, miss: Miss) -> Diagnostic {
        let Miss::Parameter(token) = miss else {
            let message =
                format!("the definition that {} starts is never closed", self.quote_head());
            return Diagnostic::error(self.span_of(self.call.head), message)
                .hint("add the missing `}` or `]`");
        };
        let shown: String = self.quote(&[token]).chars().take(1).collect();
        let message = format!("`#{shown}` is not a parameter that this macro can have here");
        let hint = "declare parameters from 1 to 9 in order, and write `##` for an inner macro's \
                    or `\\#` for the sign";
        Diagnostic::error(self.span_of(token), message).hint(hint)
    }

    /// The macro at hand is often an innocent helper, so the blame goes to the nearest one whose
    /// body leads back to itself.
    #[cold]
    pub fn runaway(&self, limit: Limit, limits: Limits) -> Diagnostic {
        let ahead = self
            .input
            .pending
            .iter()
            .rev()
            .take(Scene::WINDOW)
            .flat_map(|token| [token.name(), token.owner]);
        let suspects = [self.last_macro, self.call.head.owner]
            .into_iter()
            .chain(ahead)
            .filter(|&name| name != NOBODY);
        let looping = suspects.take(MOST_SUSPECTS).find(|&name| self.is_recursive(name));
        let (culprit, span) = match (looping, self.files.last_input) {
            (None, Some(head)) if self.input.open_files() > 0 => {
                (self.input.names.quote(head.value), self.span_of(head))
            }
            (None, _) if self.last_macro == NOBODY => {
                ("the input".into(), self.span_of(self.writer.last))
            }
            _ => {
                let name = looping.unwrap_or(self.last_macro);
                (self.input.names.title(name), self.input.names[name].history.first_definition)
            }
        };
        limit.refusal(&limits, &culprit, span)
    }

    fn is_recursive(&self, suspect: Name) -> bool {
        let mut reached = vec![suspect];
        for index in 0..MOST_VISITED {
            let Some(&caller) = reached.get(index) else { break };
            let Meaning::Macro(definition) = &self.input.names[caller].meaning else { continue };
            for called in definition.body.iter().take(Scene::WINDOW).map(|token| token.name()) {
                if called == suspect {
                    return true;
                } else if reached.len() < MOST_VISITED && !reached.contains(&called) {
                    reached.push(called);
                }
            }
        }
        false
    }
}
