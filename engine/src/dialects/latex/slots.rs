//! What a command that stays in the output takes as arguments, one letter for each.

/// `*`
pub(super) const STAR: u8 = b's';
/// `[...]`
pub(super) const OPTION: u8 = b'o';
/// `{...}`, if it is there.
pub(super) const GROUP: u8 = b'g';
/// `[...]`, which is looked at without being expanded.
pub(super) const PATTERN: u8 = b'O';
/// `(...)`, if it is there.
pub(super) const PARENTHESES: u8 = b'q';
pub(super) const ARGUMENT: u8 = b'm';
/// An argument whose mode is not known.
pub(super) const UNSURE: u8 = b'M';
/// A list, whose items a comma ends.
pub(super) const LIST: u8 = b'K';
/// Set as text, in a group.
pub(super) const TEXT: u8 = b't';
/// Set as math.
pub(super) const MATH: u8 = b'e';
/// Stored, to be used later.
pub(super) const STORED: u8 = b'd';
/// Text that is also written to a file.
pub(super) const MOVING: u8 = b'w';
/// The same, and some classes put it in capitals in a running head.
pub(super) const HEADING: u8 = b'h';
/// Text that is cut into words without being expanded, but for its formulas.
pub(super) const WORDS: u8 = b'W';
/// Expanded, but for robust commands, and then put in capitals.
pub(super) const CASED: u8 = b'c';
/// Put in capitals without being expanded.
pub(super) const CAPITALS: u8 = b'U';
/// Units, among which siunitx gives its own names their meanings.
pub(super) const UNITS: u8 = b'N';
/// `key=value, ...`
pub(super) const KEYS: u8 = b'k';
/// An index entry.
pub(super) const INDEX: u8 = b'i';
/// The name of a command or an environment, without a backslash.
pub(super) const NAME: u8 = b'n';
/// A math field, for which TeX expands a macro and takes what comes first.
pub(super) const FIELD: u8 = b'a';
/// A box: its size, then a group of text.
pub(super) const BOX: u8 = b'b';
/// A token register: its number and `=`, then a group that is stored.
pub(super) const TOKENS: u8 = b'B';
/// No argument, and the spaces right after the command are skipped.
pub(super) const SKIPS: u8 = b'Z';
/// An Xy-pic matrix: its options, then a group of math.
pub(super) const DIAGRAM: u8 = b'x';
/// An Xy-pic arrow, whose labels are arguments.
pub(super) const ARROW: u8 = b'X';
/// Looked at without being expanded, so macros in it stay as they are.
pub(super) const LOOKED_AT: u8 = b'l';
/// Any number of those.
pub(super) const ALL_LOOKED_AT: u8 = b'L';
/// May give a new meaning to the macros in it.
pub(super) const DEFINED: u8 = b'f';
/// The same, for everything up to the end of the next group.
pub(super) const DEFINITION: u8 = b'F';
/// The variables of `\foreach`.
pub(super) const VARIABLES: u8 = b'r';
/// Its body: a group, or all up to a `;` that a macro may hide.
pub(super) const BODY: u8 = b'R';
pub(super) const URL: u8 = b'u';
pub(super) const VERBATIM: u8 = b'v';
/// No argument, but the command looks for a full stop or comma after it.
pub(super) const PEEK: u8 = b'p';
/// No argument, but the command looks for an operator after it.
pub(super) const DOTS: u8 = b'P';
/// No argument, and spaces after the command do not matter.
pub(super) const VERTICAL: u8 = b'z';
/// No argument, and spaces after the command matter only if they did before it.
pub(super) const SILENT: u8 = b'y';
/// Any number of arguments, or none.
pub(super) const UNKNOWN: u8 = b'?';

/// Up to sixteen letters, the first in the lowest byte.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Signature(u128);

impl Signature {
    pub fn new(letters: &[u8]) -> Self {
        Self(
            letters
                .iter()
                .take(16)
                .rev()
                .fold(0, |packed, &letter| packed << 8 | u128::from(letter)),
        )
    }

    /// 0 when nothing is left.
    #[inline]
    pub fn first(self) -> u8 {
        self.0 as u8
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.first() == 0
    }

    pub fn rest(self) -> Self {
        if matches!(self.first(), UNKNOWN | ALL_LOOKED_AT) { self } else { Self(self.0 >> 8) }
    }

    pub fn has(self, letter: u8) -> bool {
        self.0.to_le_bytes().contains(&letter)
    }

    /// The first letter that is not a star or an option.
    pub fn first_required(self) -> u8 {
        self.0
            .to_le_bytes()
            .into_iter()
            .find(|&letter| !matches!(letter, STAR | OPTION | GROUP | PATTERN | PARENTHESES))
            .unwrap_or(0)
    }

    pub fn required_count(self) -> usize {
        self.0.to_le_bytes().iter().filter(|&&letter| Self::new(&[letter]).needs_argument()).count()
    }

    pub fn needs_argument(self) -> bool {
        !matches!(
            self.first_required(),
            0 | BODY
                | PEEK
                | DOTS
                | SKIPS
                | TOKENS
                | VERTICAL
                | SILENT
                | UNKNOWN
                | ALL_LOOKED_AT
                | ARROW
        )
    }
}
