//! Repairs of expressions and patterns.

use super::repairer::{REACH, Repairer};
use crate::lang::rust::parse::patch::Action;
use crate::lang::rust::parse::stand_in::NAME;

impl Repairer<'_> {
    pub fn expression(&mut self, index: usize) {
        let tokens = self.tokens;
        match (tokens.text(index), tokens.text(index + 1)) {
            // `S { a, .. } = s`.
            (b"..", b"}") if matches!(tokens.text_before(index), b"," | b"{") => {
                self.patch(index, Action::OmitToken);
            }
            // `0..=<u8>::MAX`, whose usual stand-in makes it an expression.
            (b".." | b"..=", b"<" | b"<<") if self.is_in_pattern(index + 1) => {
                self.patch(index, Action::StandIn(".."));
            }
            (b"|", _) => self.closure_parameters(index),
            _ => {}
        }
    }

    /// `|x,| x`.
    fn closure_parameters(&mut self, bar: usize) {
        let tokens = self.tokens;
        let follows_closure = bar > 0 && self.closing_bar == Some(bar - 1);
        let ends_or = tokens.text_before(bar) == b"|" && !follows_closure;
        if self.closing_bar == Some(bar) || ends_or || tokens.follows_operand(bar) {
            return;
        }

        let mut trees = tokens.trees(bar + 1).take(REACH);
        let end = trees.find(|&index| matches!(tokens.text(index), b"|" | b"=>" | b"=" | b";"));
        if let Some(end) = end.filter(|&end| tokens.text(end) == b"|") {
            self.closing_bar = Some(end);
            if tokens.text_before(end) == b"," {
                self.patch(end, Action::FillBefore(NAME));
                // `(| A, | B)` is two or-patterns.
                if tokens.text_before(bar) == b"(" && self.is_in_pattern(bar - 1) {
                    self.patch(bar, Action::FillBefore(NAME));
                }
            }
        }
    }

    /// Whether what follows, here or after an enclosing group, can only follow a pattern.
    fn is_in_pattern(&self, mut index: usize) -> bool {
        let tokens = self.tokens;
        let mut depth = 0;
        let mut is_own_element = true;
        for _ in 0..REACH {
            match tokens.text(index) {
                b"=>" | b"if" | b"=" | b"in" if is_own_element => return true,
                b"" => return self.after.starts_with("=>"),
                b";" => return false,
                b"," if depth <= 0 => is_own_element = false,
                b")" | b"]" | b"}" => is_own_element = true,
                _ => depth += tokens.angles(index),
            }
            index = tokens.after_tree(index);
        }
        false
    }
}
