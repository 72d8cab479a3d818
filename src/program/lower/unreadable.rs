//! The error for a quote that cannot be read.

use super::lowerer::Lowerer;
use crate::diagnostic::Diagnostic;
use crate::lang::{ReadError, Sort};
use crate::syntax::NESTING_LIMIT;
use crate::syntax::ast::Quote;
use crate::term::Span;

const EVERY_SORT: &str = "not an expression, statements, an item, a type or a pattern";
const HELP: &str = "a match arm or a field needs a prefix, as in arm`_ => 0`, \
                    and `$xs...` can only stand in a list";

impl Lowerer<'_> {
    /// `errors` came of reading `quote` as each of `sorts`.
    pub(super) fn unreadable(
        &self,
        quote: &Quote,
        span: Span,
        sorts: &[Sort],
        errors: &[ReadError],
    ) -> Diagnostic {
        let language = self.language.name();
        let is_too_deep = |error: &ReadError| matches!(error, ReadError::TooDeep(_));
        let error = if errors.iter().any(is_too_deep) {
            let message = format!("this quote is past the nesting limit of {NESTING_LIMIT} levels");
            self.error(message, span, "")
        } else if let [sort] = sorts {
            let message = format!("this quote is not {} in {language}", sort.description());
            self.error(message, span, "")
        } else {
            let message = format!("this quote is not {language}");
            self.error(message, span, EVERY_SORT).help(HELP)
        };

        let is_unusual_space = |c: &char| c.is_whitespace() && !c.is_ascii();
        let Some(space) = quote.code.text.chars().find(is_unusual_space) else {
            return error;
        };
        let space = space.escape_unicode();
        error.note(format!("it holds the unusual space {space}"))
    }
}
