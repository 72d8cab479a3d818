//! Code that is added to the server's copy of a file, so that there is something to ask about.
//!
//! The server answers a hover over a range with the type of the smallest expression round it, and
//! the arguments of a macro are only tokens to it: within `assert_eq!` it says `()`. A hover over
//! one token does follow the macro's expansion, and at the parenthesis of a call it shows the
//! call's type. So an argument `x` is asked about as `Some(x).unwrap()`, which has the same type
//! and is dereferenced in the same way.

use crate::analyzer::OpenText;
use crate::term::Span;

/// Text to put round some code. It has no line break, so that declarations keep their lines.
pub struct Probe {
    pub span: Span,
    pub before: String,
    pub after: &'static str,
}

/// A file with probes in it.
pub struct Probed {
    pub text: OpenText,
    /// Where each probe is, from the start of `before` to the end of `after`.
    pub spans: Vec<Span>,
}

impl Probe {
    /// The question is about its last byte.
    pub fn of_type(span: Span) -> Self {
        Self {
            span,
            before: "core::option::Option::Some(".into(),
            after: ").unwrap()",
        }
    }
}

/// Two probes are apart, or one is within the other.
pub fn insert(probes: &[Probe], file: &OpenText) -> Probed {
    let mut order: Vec<_> = (0..probes.len()).collect();
    order.sort_by_key(|&index| {
        let span = probes[index].span;
        (span.start(), std::cmp::Reverse(span.end()))
    });

    let mut text = String::new();
    let mut spans = vec![Span::default(); probes.len()];
    let mut copied = 0;
    let mut copy_to = |offset: usize, text: &mut String| {
        text.push_str(file.text.get(copied..offset).unwrap_or_default());
        copied = copied.max(offset);
    };

    let mut open: Vec<usize> = Vec::new();
    for next in order.into_iter().map(Some).chain([None]) {
        let start = next.map_or(file.text.len(), |index| probes[index].span.start());
        while let Some(index) = open.pop_if(|index| probes[*index].span.end() <= start) {
            copy_to(probes[index].span.end(), &mut text);
            text.push_str(probes[index].after);
            spans[index] = spans[index].join(Span::at(text.len()));
        }

        copy_to(start, &mut text);
        if let Some(index) = next {
            // A keyword may stand right before the code, as in `in[1, 2]`.
            text.push(' ');
            spans[index] = Span::at(text.len());
            text.push_str(&probes[index].before);
            open.push(index);
        }
    }

    let text = OpenText::new(file.uri.clone(), text);
    Probed { text, spans }
}
