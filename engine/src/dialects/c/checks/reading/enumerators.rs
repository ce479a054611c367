//! The values of enumerators (6.7.2.2).

use super::text::Text;
use super::values::Value;
use crate::collections::hash::FastMap;

/// Each enumerator's value, by the number of its name. It is `None` if the value could not be worked
/// out, or if two enumerations give the name different ones.
pub type Enumerators = FastMap<u32, Option<i64>>;

/// The most tokens from `enum` to its `{`, as in `enum class Mode : unsigned char {`.
const LONGEST_HEAD: usize = 7;

impl Text<'_> {
    /// The value of the name at `at`, if it is an enumerator's and no variable has it too.
    pub fn enumerator_value(&self, at: usize) -> Option<i64> {
        self.value_among(self.enumerators(), at)
    }

    pub(super) fn value_among(&self, enumerators: &Enumerators, at: usize) -> Option<i64> {
        let value = (*enumerators.get(&self.tokens.get(at)?.symbol().0)?)?;
        (!self.is_variable(at)).then_some(value)
    }

    pub(super) fn enumerators(&self) -> &Enumerators {
        self.enumerators.get_or_init(|| {
            let (keyword, mut known) = (self.symbols.find(b"enum"), Enumerators::default());
            for at in (0..self.tokens.len()).filter(|&at| self.tokens[at].is(keyword)) {
                let open = (at..at + LONGEST_HEAD).find(|&it| self.is_among(it, "{ ; = )"));
                if let Some(open) = open.filter(|&it| self.word(it) == b"{") {
                    self.read_enumerators(open, &mut known);
                }
            }
            known
        })
    }

    fn read_enumerators(&self, open: usize, known: &mut Enumerators) {
        let close = self.past(open) - 1;
        let (mut name, mut next) = (open + 1, Some(0));
        while name < close && self.is_identifier(name) {
            let end =
                self.outermost(name..close).find(|&at| self.word(at) == b",").unwrap_or(close);
            let value = match self.word(name + 1) {
                b"=" => self.constant_among(known, name + 2..end).and_then(Value::as_whole),
                _ => next.filter(|_| name + 1 == end),
            };
            let entry = known.entry(self.tokens[name].symbol().0).or_insert(value);
            *entry = entry.filter(|_| *entry == value);
            (name, next) = (end + 1, value.and_then(|it| it.checked_add(1)));
        }
    }

    pub fn is_enumerator(&self, at: usize) -> bool {
        let Some(open) = self.enclosing(at).filter(|&open| self.word(open) == b"{") else {
            return false;
        };
        let head = (0..open)
            .rev()
            .take(LONGEST_HEAD - 1)
            .take_while(|&at| !matches!(self.word(at), b";" | b"=" | b")" | b"{" | b"}"));
        matches!(self.before(at), b"{" | b",")
            && { head }.any(|at| self.word(at) == b"enum")
            && self.outermost(open + 1..at + 1).last() == Some(at)
    }
}
