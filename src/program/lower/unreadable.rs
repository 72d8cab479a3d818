//! The error for a quote that cannot be read.

use super::lowerer::Lowerer;
use crate::diagnostic::Diagnostic;
use crate::lang::{Imbalance, ReadError, Sort};
use crate::syntax::NESTING_LIMIT;
use crate::syntax::ast::Quote;
use crate::term::Span;

const EVERY_SORT: &str = "not an expression, statements, an item, a type or a pattern";

impl Lowerer<'_> {
    /// `errors` came of reading `quote` as each of `sorts`.
    pub(super) fn unreadable(
        &self,
        quote: &Quote,
        span: Span,
        sorts: &[Sort],
        errors: &[ReadError],
    ) -> Diagnostic {
        let is_too_deep = |error: &ReadError| matches!(error, ReadError::TooDeep(_));
        if errors.iter().any(is_too_deep) {
            let message = format!("this quote is past the nesting limit of {NESTING_LIMIT} levels");
            return self.error(message, span, "");
        }

        let language = self.language.name();
        let (message, label) = match sorts {
            [sort] => (
                format!("this quote is not {} in {language}", sort.description()),
                "",
            ),
            _ => (format!("this quote is not {language}"), EVERY_SORT),
        };
        let error = Diagnostic::error(message);

        if let Some(imbalance) = self.language.imbalance(&quote.code.text) {
            self.unbalanced(error, quote, imbalance)
        } else if let Some(space) = unusual_space(&quote.code.text) {
            let code_point = quote.code.text[space.range()].escape_unicode();
            let error = self.within(error, quote, space, "");
            error.note(format!("it holds the unusual space {code_point}"))
        } else if let Some(help) = self.other_prefix(quote, sorts) {
            error.at(self.mark(span, label)).help(help)
        } else if let Some(body) = self.missing_body(quote, sorts) {
            error
                .at(self.mark(span, label))
                .help(format!("it needs a body: add `{body}`"))
        } else if let Some(dots) = self.misplaced_dots(quote, sorts) {
            self.within(error, quote, dots, "this is not in a list")
                .help("`$xs...` stands for elements of a list; for one node, leave out the dots")
        } else if let Some(place) = furthest_error(&quote.code.text, errors) {
            self.within(error, quote, place, "it cannot be read from here on")
        } else {
            error.at(self.mark(span, label))
        }
    }

    fn within(&self, error: Diagnostic, quote: &Quote, span: Span, label: &str) -> Diagnostic {
        error.at(self.mark(quote.span_in_file(span), label))
    }

    fn unbalanced(&self, error: Diagnostic, quote: &Quote, imbalance: Imbalance) -> Diagnostic {
        let at = |error, span, label| self.within(error, quote, span, label);
        match imbalance {
            Imbalance::Unclosed(span) => at(error, span, "this is never closed"),
            Imbalance::Unopened(span) => at(error, span, "this closes nothing"),
            Imbalance::Mismatched { opening, closing } => {
                let error = at(error, closing, "this is the wrong closing delimiter");
                at(error, opening, "this is still open")
            }
            Imbalance::UnclosedString(span) => at(error, span, "this string is never closed"),
            Imbalance::UnclosedComment(span) => at(error, span, "this comment is never closed"),
        }
    }

    /// Advice, if the quote can be read as a sort that was not tried.
    fn other_prefix(&self, quote: &Quote, tried: &[Sort]) -> Option<String> {
        // The argument of a primitive has a sort of its own, which no prefix changes.
        if let [Sort::Attribute | Sort::Import] = tried {
            return None;
        }

        let code = &quote.code.text;
        let (prefix, sort) = Sort::PREFIXES
            .into_iter()
            .find(|&(_, sort)| !tried.contains(&sort) && self.can_read(code, sort))?;
        let description = sort.description();
        Some(format!(
            "it is {description}, which takes the prefix `{prefix}`, as in {prefix}`…`"
        ))
    }

    /// What makes a statement of a header, in a language of indented blocks.
    fn missing_body(&self, quote: &Quote, sorts: &[Sort]) -> Option<&'static str> {
        self.language.offside()?;
        let completes = |body: &&str| {
            sorts
                .iter()
                .any(|&sort| self.can_read(&[&quote.code.text, *body].concat(), sort))
        };
        [": $...", " $..."].into_iter().find(completes)
    }

    /// The first `...` of a list capture without which the quote can be read.
    fn misplaced_dots(&self, quote: &Quote, sorts: &[Sort]) -> Option<Span> {
        const MOST_TRIED: usize = 16;
        let code = &quote.code.text;
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';

        let all_dots = code.match_indices("...");
        all_dots
            .map(|(start, dots)| Span::new(start, start + dots.len()))
            .filter(|dots| {
                code[..dots.start()]
                    .trim_end_matches(is_in_name)
                    .ends_with('$')
            })
            .take(MOST_TRIED)
            .find(|dots| {
                let without = [&code[..dots.start()], &code[dots.end()..]].concat();
                sorts.iter().any(|&sort| self.can_read(&without, sort))
            })
    }

    fn can_read(&self, code: &str, sort: Sort) -> bool {
        self.language.quote(code, sort, NESTING_LIMIT).is_ok()
    }
}

fn unusual_space(code: &str) -> Option<Span> {
    let (start, space) = code
        .char_indices()
        .find(|(_, c)| c.is_whitespace() && !c.is_ascii())?;
    Some(Span::new(start, start + space.len_utf8()))
}

/// The reading that came furthest is most likely the one that was meant.
fn furthest_error(code: &str, errors: &[ReadError]) -> Option<Span> {
    let offsets = errors.iter().filter_map(|error| match error {
        ReadError::Syntax(offset) => Some(*offset),
        ReadError::TooDeep(_) => None,
    });
    let offset = offsets.max().filter(|&offset| offset > 0)?;

    let rest = code.get(offset..)?.trim_start();
    let start = code.len() - rest.len();
    let first = rest.chars().next();
    Some(Span::new(start, start + first.map_or(0, char::len_utf8)))
}
