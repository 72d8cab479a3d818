//! Spells a string whose value has been edited. What the edits leave keeps its spelling.

use super::value::{contents, escaped, push_unit, value_of};
use crate::lang::StringEdit;
use crate::lang::python::lex::Quoting;
use crate::term::Span;

/// `written` is one plain literal or several. `None` if they cannot hold the result.
pub fn edited(written: &[u8], edits: &[StringEdit]) -> Option<Vec<u8>> {
    let mut new = value_of(written)?;
    for edit in edits.iter().rev() {
        new.splice(edit.old.range(), edit.new.iter().copied());
    }

    // Raw text cannot hold everything, and an escape may run on into a digit that follows it.
    let has_new_value = |text: &Vec<u8>| value_of(text).as_ref() == Some(&new);
    let in_place = Some(spliced(written, edits)).filter(has_new_value);
    in_place.or_else(|| Some(respelled(written, &new)?).filter(has_new_value))
}

fn respelled(written: &[u8], value: &[u8]) -> Option<Vec<u8>> {
    let (quoting, _) = contents(written).next()?;
    let prefix: &[u8] = if quoting.is_bytes { b"b" } else { b"" };
    let content = escaped(value, quoting.is_bytes.into(), quoting.mark);
    Some([prefix, quoting.quotes(), &content, quoting.quotes()].concat())
}

fn spliced(written: &[u8], edits: &[StringEdit]) -> Vec<u8> {
    let mut text = Vec::new();
    let mut edits = edits.iter().peekable();
    // The old value so far, and how much of it the edits so far replace.
    let (mut value, mut replaced) = (Vec::new(), 0);
    let mut at = 0;

    let literals: Vec<(Quoting, Span)> = contents(written).collect();
    for (index, &(quoting, content)) in literals.iter().enumerate() {
        text.extend(&written[at..content.start()]);
        at = content.start();
        let is_last = index + 1 == literals.len();
        while at < content.end() || is_last {
            let start = value.len();
            while let Some(edit) = edits.next_if(|edit| edit.old.start() <= start) {
                text.extend(new_text(&edit.new, quoting));
                replaced = edit.old.end();
            }
            if at == content.end() {
                break;
            }

            let length = push_unit(&written[at..content.end()], quoting, &mut value);
            if start >= replaced {
                text.extend(&written[at..at + length]);
            }
            at += length;
        }
    }
    text.extend(&written[at..]);
    text
}

fn new_text(value: &[u8], quoting: Quoting) -> Vec<u8> {
    if quoting.is_raw && (value.is_ascii() || !quoting.is_bytes) {
        return value.to_vec();
    }
    let escape = |line| escaped(line, quoting.is_bytes.into(), quoting.mark);
    if !quoting.is_triple {
        return escape(value);
    }
    let lines: Vec<_> = value.split(|&byte| byte == b'\n').map(escape).collect();
    lines.join(&b'\n')
}
