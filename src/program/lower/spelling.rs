//! A name is the same value with or without the escape that a keyword needs. But a rule that has it
//! on one side and not on the other is about the escape, so there the spelling counts.

use crate::lang::Language;
use crate::term::{Form, Label, Pattern};

/// One side of a rule, and its text in the strategy file.
pub struct WrittenSide<'s> {
    pub pattern: &'s mut Pattern,
    pub text: &'s str,
}

pub fn mark_respelled_names(left: WrittenSide, right: WrittenSide, language: &dyn Language) {
    let on_right = names(right.pattern);
    for name in names(left.pattern)
        .iter()
        .filter(|name| on_right.contains(name))
    {
        let escaped = language.escaped_name(name);
        let spelling_in = |text: &str| match memchr::memmem::find(text.as_bytes(), &escaped) {
            Some(_) => &escaped[..],
            None => &name[..],
        };

        let (old, new) = (spelling_in(left.text), spelling_in(right.text));
        if old != new {
            set_spelling(left.pattern, name, old);
            set_spelling(right.pattern, name, new);
        }
    }
}

fn names(pattern: &Pattern) -> Vec<Box<[u8]>> {
    let mut names = Vec::new();
    pattern.walk(&mut |part| {
        if let Some(node) = part.node().filter(|node| node.label == Label::Name) {
            names.push(node.text.clone());
        }
    });
    names
}

fn set_spelling(pattern: &mut Pattern, name: &[u8], spelling: &[u8]) {
    pattern.walk_mut(&mut |part| {
        if let Form::Node(node) = &mut part.form
            && node.label == Label::Name
            && *node.text == *name
        {
            node.layout.get_or_insert_default().spelling = Some(spelling.into());
        }
    });
}
