//! What is known of LaTeX and its packages. The head of curated.txt describes the data.

use std::sync::LazyLock;

use super::names::{Entry, Names};
use super::slots::{Signature, UNKNOWN};
use super::token::Name;

struct Section {
    title: &'static str,
    /// The packages that it loads, each after a space.
    needs: &'static str,
    lines: &'static str,
    is_curated: bool,
}

static SECTIONS: LazyLock<Vec<Section>> = LazyLock::new(|| {
    let mut sections = Vec::new();
    for (table, is_curated) in
        [(include_str!("generated.txt"), false), (include_str!("curated.txt"), true)]
    {
        for section in table.split("\n[").skip(1) {
            let (head, lines) = section.split_once('\n').unwrap_or((section, ""));
            let (title, needs) = head.split_once(']').unwrap_or_default();
            sections.push(Section { title, needs, lines, is_curated });
        }
    }
    sections
});

#[derive(Clone, Copy)]
pub(super) struct Facts {
    pub signature: Signature,
    marks: u32,
}

impl Default for Facts {
    fn default() -> Self {
        Self { signature: Signature::new(&[UNKNOWN]), marks: 0 }
    }
}

impl Facts {
    pub const DEFINED: u32 = 1;
    pub const READ: u32 = 1 << 1;
    pub const UNREAD: u32 = 1 << 2;
    pub const ROBUST: u32 = 1 << 3;
    pub const VOLATILE: u32 = 1 << 4;
    pub const MATH: u32 = 1 << 5;
    pub const CELLS: u32 = 1 << 6;
    pub const TEXT: u32 = 1 << 7;
    pub const VERBATIM: u32 = 1 << 8;
    pub const PICTURE: u32 = 1 << 9;
    pub const CATEGORIES: u32 = 1 << 10;
    pub const CALLABLE: u32 = 1 << 11;
    pub const ENDS_VERTICAL: u32 = 1 << 12;
    pub const CONDITIONAL: u32 = 1 << 13;
    pub const MATH_SYMBOL: u32 = 1 << 14;
    pub const LETTER: u32 = 1 << 15;
    pub const LISTS: u32 = 1 << 16;
    pub const STORES: u32 = 1 << 17;
    /// Named in a package or class of the author's own.
    pub const LOCAL: u32 = 1 << 20;
    /// Given a meaning there.
    pub const ASSIGNED: u32 = 1 << 21;
    /// Its signature is from curated.txt, so generated.txt cannot improve on it.
    const CURATED: u32 = 1 << 22;
    /// To use it, a document must have loaded a certain package.
    const TELLTALE: u32 = 1 << 23;
    /// In the order of the bits above, from `READ`.
    const MARKS: &[u8] = b"!+~^$&\"|/#@_I*:,;";

    #[inline]
    pub fn has(self, marks: u32) -> bool {
        self.marks & marks != 0
    }

    pub fn mark(&mut self, marks: u32) {
        self.marks |= marks;
    }

    pub fn is_read(self) -> bool {
        self.has(Self::ASSIGNED) || (self.has(Self::READ) && !self.has(Self::UNREAD))
    }

    /// Adds what a class from the table says.
    pub fn learn(&mut self, class: &[u8]) {
        self.learn_from(class, true);
    }

    pub fn learn_from(&mut self, class: &[u8], is_curated: bool) {
        let len = class
            .iter()
            .take_while(|byte| byte.is_ascii_alphabetic() || b"?-=".contains(byte))
            .count();
        match &class[..len] {
            _ if self.has(Self::CURATED) && !is_curated => {}
            b"=" => {}
            b"-" | b"I" => self.signature = Signature::default(),
            letters => self.signature = Signature::new(letters),
        }
        for byte in class {
            self.mark(Self::MARKS.iter().position(|mark| mark == byte).map_or(0, |bit| 2 << bit));
        }
        if is_curated && !class.starts_with(b"=") {
            self.mark(Self::CURATED);
        }
        if !class.contains(&b'0') {
            self.mark(Self::DEFINED);
        }
    }
}

/// The packages that a document has loaded so far.
#[derive(Default)]
pub(super) struct Packages {
    loaded: Vec<&'static str>,
    /// A class, and a name with `...` at one end.
    patterns: Vec<(&'static str, &'static str)>,
    /// A class, and a command that gives it to what it defines.
    makers: Vec<(&'static str, &'static str)>,
    /// A package, and a name that gives it away.
    telltales: Vec<(&'static str, &'static str)>,
    /// Where in `loaded` the packages start that were only given away.
    first_inferred: Option<usize>,
    /// The names of some of the packages that the tables lack.
    unknown: Vec<Vec<u8>>,
    /// Some package may define or read anything.
    pub has_unknown: bool,
    pub has_unknown_class: bool,
    pub has_local: bool,
}

impl Packages {
    const MOST_UNKNOWN: usize = 64;
    /// A shorter name starts too many ordinary words.
    const SHORTEST_PREFIX: usize = 5;
    const LONGEST_PREFIX: usize = 32;

    pub fn has(&self, package: &str) -> bool {
        self.loaded.contains(&package)
    }

    /// False if the tables do not hold all that the package defines.
    pub fn load(&mut self, package: &[u8], names: &mut Names, work: &mut u64) -> bool {
        // Loaded in earnest, an inferred package may yet override what the author has defined.
        self.loaded.truncate(self.first_inferred.take().unwrap_or(usize::MAX));
        self.load_sections(package, names, work)
    }

    /// An unknown class loads packages unseen, and a chapter on its own has no preamble.
    #[inline]
    pub fn infer_from_use(&mut self, name: Name, names: &mut Names, work: &mut u64) {
        let Entry { facts, history, text, .. } = &names[name];
        if !facts.has(Facts::TELLTALE) || facts.has(Facts::DEFINED | Facts::ASSIGNED) {
            return;
        }
        *work += 4 * self.telltales.len() as u64;
        if history.last.is_none()
            && let Some(&(package, _)) =
                self.telltales.iter().find(|(_, known)| known.as_bytes() == &**text)
        {
            self.first_inferred.get_or_insert(self.loaded.len());
            self.load_sections(package.as_bytes(), names, work);
        }
    }

    pub fn note_unknown(&mut self, package: &[u8]) {
        self.has_unknown = true;
        if package.len() >= Self::SHORTEST_PREFIX && self.unknown.len() < Self::MOST_UNKNOWN {
            self.unknown.push(package[..package.len().min(Self::LONGEST_PREFIX)].to_vec());
        }
    }

    /// Whether a name starts like an unknown package's, as its settings often do.
    pub fn may_own(&self, name: &[u8]) -> bool {
        self.unknown.iter().any(|package| {
            let start = name.get(..package.len()).filter(|start| start.len() < name.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(package))
        })
    }

    fn load_sections(&mut self, package: &[u8], names: &mut Names, work: &mut u64) -> bool {
        *work += 4 * SECTIONS.len() as u64;
        let sections = SECTIONS.iter().filter(|section| section.title.as_bytes() == package);
        let Some(first) = sections.clone().next() else { return false };
        if !self.has(first.title) {
            self.loaded.push(first.title);
            for need in sections.clone().flat_map(|section| section.needs.split(' ').skip(1)) {
                self.load_sections(need.as_bytes(), names, work);
            }
            for section in sections {
                *work += 8 * section.lines.len() as u64;
                section
                    .lines
                    .lines()
                    .for_each(|line| self.load_line(line, section.is_curated, names));
            }
        }
        !first.is_curated
    }

    fn load_line(&mut self, line: &'static str, is_curated: bool, names: &mut Names) {
        let Some((class, members)) = line.split_once(' ') else { return };
        for member in members.split(' ') {
            if let Some(class) = class.strip_prefix('>') {
                self.makers.push((class, member));
            } else if let Some(package) = class.strip_prefix('<') {
                self.telltales.push((package, member));
                let name = names.intern(member.as_bytes());
                names[name].facts.mark(Facts::TELLTALE);
            } else if member.len() > 3 && (member.starts_with("...") || member.ends_with("...")) {
                self.patterns.push((class, member));
            } else {
                let name = names.intern(member.as_bytes());
                names.touch(name).learn_from(class.as_bytes(), is_curated);
            }
        }
    }

    /// Notes that `maker` has defined `name`.
    pub fn learn_made(&self, maker: Name, name: Name, names: &mut Names) {
        let maker = &*names[maker].text;
        if let Some((class, _)) = self.makers.iter().find(|(_, known)| known.as_bytes() == maker) {
            names[name].facts.learn(class.as_bytes());
        }
    }

    /// What the patterns say of a name.
    pub fn family(&self, name: &[u8]) -> Facts {
        let mut facts = Facts::default();
        for (class, pattern) in &self.patterns {
            let starts = pattern.strip_suffix("...").is_some_and(|start| {
                // A short word such as `\lstm` is more likely the author's.
                name.starts_with(start.as_bytes()) && (name.len() > 5 || start.contains('@'))
            });
            if starts
                || pattern.strip_prefix("...").is_some_and(|end| name.ends_with(end.as_bytes()))
            {
                facts.learn(class.as_bytes());
            }
        }
        facts
    }
}
