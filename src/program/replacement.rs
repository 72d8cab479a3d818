//! The text that `replace` puts in.

use super::id::RuleId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Replacement {
    /// Templates, in which `$1` is a group. A capture stands between each and the next.
    pub templates: Vec<String>,
    /// The rule whose right side lists those captures, if there are any.
    pub captures: Option<RuleId>,
}

/// A replacement as it is written, cut at its captures.
pub struct Pieces<'t> {
    pub templates: Vec<String>,
    pub captures: Vec<&'t str>,
}

impl<'t> Pieces<'t> {
    /// Cuts at each `$name` or `${name}` for which `is_capture` holds.
    pub fn of(text: &'t str, is_capture: impl Fn(&str) -> bool) -> Self {
        let mut templates = Vec::new();
        let mut captures = Vec::new();

        let (mut start, mut at) = (0, 0);
        while let Some(distance) = text[at..].find('$') {
            let dollar = at + distance;
            let Reference { name, length } = Reference::at_start_of(&text[dollar + 1..]);
            at = dollar + 1 + length;
            if is_capture(name) {
                templates.push(text[start..dollar].to_owned());
                captures.push(name);
                start = at;
            }
        }

        templates.push(text[start..].to_owned());
        Self {
            templates,
            captures,
        }
    }
}

/// What follows a `$`, as the `regex` crate reads it.
struct Reference<'t> {
    name: &'t str,
    length: usize,
}

impl<'t> Reference<'t> {
    fn at_start_of(text: &'t str) -> Self {
        if let Some((name, _)) = text.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            let length = name.len() + "{}".len();
            return Self { name, length };
        }

        let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let length = if text.starts_with('$') {
            "$".len()
        } else {
            text.len() - rest.len()
        };
        let name = &text[..length];
        Self { name, length }
    }
}
