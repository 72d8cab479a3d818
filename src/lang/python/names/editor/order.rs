//! The order of imports: isort's by default, or the file's own where it shows another.

use crate::lang::python::names::imports::Spelling;
use crate::lang::python::names::standard::is_standard;
use crate::lang::{Import, Name, PathRoot};

/// Whether the project itself has a package of this name.
pub type IsOwn<'o> = &'o dyn Fn(&Name) -> bool;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Future,
    Standard,
    ThirdParty,
    Own,
    Relative,
}

pub struct Key {
    pub section: Section,
    has_origin: bool,
    /// In lower case. Those with more dots come first.
    module: String,
    entry: EntryKey,
}

/// Constants come first, and then classes.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct EntryKey(u8, String);

impl EntryKey {
    pub fn of(entry: &str) -> Self {
        let name = entry.split(' ').next().unwrap_or_default();
        let is_constant =
            name.len() > 1 && name == name.to_uppercase() && name != name.to_lowercase();
        let rank = match name.starts_with(char::is_uppercase) {
            _ if is_constant => 0,
            true => 1,
            false => 2,
        };
        Self(rank, entry.to_lowercase())
    }
}

impl Key {
    pub fn of(import: &Import, is_own: IsOwn) -> Self {
        let section = match (import.path.root, import.path.segments.first()) {
            (PathRoot::Ancestor(_), _) | (_, None) => Section::Relative,
            (_, Some(first)) if first.as_str() == "__future__" => Section::Future,
            (_, Some(first)) if is_standard(first) => Section::Standard,
            (_, Some(first)) if is_own(first) => Section::Own,
            _ => Section::ThirdParty,
        };
        let Spelling { origin, entry } = Spelling::of(import);
        Self {
            section,
            has_origin: origin.is_some(),
            entry: EntryKey::of(&entry),
            module: origin.unwrap_or(entry).to_lowercase(),
        }
    }
}

/// Next to one of the statements that are there.
#[derive(Clone, Copy)]
pub enum Place {
    After(usize),
    Before(usize),
}

impl Place {
    /// `None` if there are no `others`.
    pub fn among(others: &[Key], new: &Key) -> Option<Self> {
        let mixes_forms = others.windows(2).any(|pair| {
            pair[0].section == pair[1].section && pair[0].has_origin && !pair[1].has_origin
        });
        let is_earlier = |other: &Key| {
            let form = |key: &Key| key.has_origin && !mixes_forms;
            (form(other), &other.module, &other.entry) <= (form(new), &new.module, &new.entry)
        };
        let is_akin = |other: &Key| other.section == new.section;

        let earlier = others.iter().rposition(|it| is_akin(it) && is_earlier(it));
        let first_akin = || others.iter().position(is_akin).map(Self::Before);
        let earlier_section = || others.iter().rposition(|it| it.section < new.section);
        (earlier.map(Self::After))
            .or_else(first_akin)
            .or_else(|| earlier_section().map(Self::After))
            .or_else(|| (!others.is_empty()).then_some(Self::Before(0)))
    }

    pub fn neighbour(self) -> usize {
        match self {
            Self::After(index) | Self::Before(index) => index,
        }
    }
}
