//! Keeps text that users wrote from steering a terminal, or a log that takes commands.

use std::borrow::Cow;

/// On one line, with a picture or an escape in the place of each control character but a tab.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }

    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            _ if !is_hidden(character) => shown.push(character),
            '\0'..='\x1f' => shown.extend(char::from_u32('␀' as u32 + character as u32)),
            '\x7f' => shown.push('␡'),
            _ => shown.extend(character.escape_unicode()),
        }
    }
    shown.into()
}

/// The characters that change the direction of text count too, since they reorder what follows.
pub fn is_hidden(character: char) -> bool {
    (character.is_control() && character != '\t')
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Like `printable`, with its line breaks. But a line that starts with `::`, which would be a
/// command to GitHub Actions, joins the one before.
pub fn printable_lines(text: &str) -> String {
    let mut shown = String::new();
    for (number, line) in text.lines().enumerate() {
        if number > 0 {
            let is_command = line.trim_start().starts_with("::");
            shown.push(if is_command { '␊' } else { '\n' });
        }
        shown += &printable(line);
    }
    shown
}
