//! Repairs of items, attributes and `where` clauses.

use super::repairer::Repairer;
use crate::lang::rust::parse::patch::Action;
use crate::lang::rust::parse::stand_in::NAME;

impl Repairer<'_> {
    pub fn item(&mut self, index: usize) {
        let tokens = self.tokens;
        match (tokens.text(index), tokens.text(index + 1)) {
            (b"safe" | b"unsafe", b"static") | (b"unsafe", b"mod") => {
                self.patch(index, Action::OmitToken);
            }
            (b"type", _) => self.type_alias(index),
            (b"#", b"[" | b"!") => self.attribute(index),
            (b"where", _) => self.predicates(index + 1),
            _ => {}
        }
    }

    fn type_alias(&mut self, keyword: usize) {
        let tokens = self.tokens;
        let end_of = |start| self.find(start, &[":", "=", ";", "where"]);
        let Some(end) = end_of(keyword) else {
            return;
        };
        match tokens.text(end) {
            // `pub type T;`.
            b";" if matches!(tokens.text_before(keyword), b"pub" | b")") => {
                self.patch(end, Action::FillBefore("=id"));
            }
            // `type T: Bound = Default;`.
            b":" if end_of(end + 1).is_some_and(|next| tokens.text(next) == b"=") => {
                self.patch(end, Action::FillBefore("where id"));
            }
            _ => {}
        }
    }

    /// The grammar allows none on a pattern's field, a closure's parameter or a tuple's later
    /// elements, and only one on a function's parameter.
    fn attribute(&mut self, hash: usize) {
        let tokens = self.tokens;
        if !matches!(tokens.text_before(hash), b"(" | b"{" | b"," | b"|" | b"<") {
            return;
        }

        let is_inner = tokens.text(hash + 1) == b"!";
        let to_bracket = if is_inner { "#!".len() } else { "#".len() };
        let mut attributes = Vec::new();
        let mut end = hash;
        while tokens.text(end) == b"#" && tokens.text(end + to_bracket) == b"[" {
            attributes.push(end..tokens.after_tree(end + to_bracket));
            end = tokens.after_tree(end + to_bracket);
        }

        match (tokens.text(end), tokens.text(end + 1)) {
            (b"", _) => return,
            // It allows an inner one anywhere but in `match x { #![a] }`.
            (next, _) if is_inner && next != b"}" => return,
            ([b'0'..=b'9', ..], b":") => self.patch(end, Action::StandIn(NAME)),
            _ => {}
        }
        for attribute in attributes {
            self.patch_all(attribute, Action::OmitAttribute);
        }
    }

    /// The grammar allows only some types before the colon, and `()` or `fn()` are not among them.
    fn predicates(&mut self, mut start: usize) {
        const ENDS: [&str; 6] = [":", ",", ";", "{", "=", "where"];
        let tokens = self.tokens;
        while let Some(colon) = self.find(start, &ENDS)
            && tokens.text(colon) == b":"
            && colon > start
        {
            let binder_end = match tokens.text(start) {
                b"for" => self.end_of_generics(start + 1),
                _ => None,
            };
            let bounded = binder_end.unwrap_or(start)..colon;
            if bounded.len() > 1 || tokens.text(bounded.start) == b"!" {
                self.wrap(bounded, "(", ")");
            }

            match self.find(colon + 1, &ENDS) {
                Some(comma) if tokens.text(comma) == b"," => start = comma + 1,
                _ => return,
            }
        }
    }
}
