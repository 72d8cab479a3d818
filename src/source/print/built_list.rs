//! Writes a whole list anew, as its layout says.

use std::ops::Range;

use super::joint::JointSite;
use super::list_layout::{ListLayout, PrintedElement};
use super::printer::{ChildOf, Printer};
use super::source_map::ListMapping;
use crate::lang::{Context, Holds, ListStyle};
use crate::term::{Span, Term};

impl<'a, 'd> Printer<'a, 'd> {
    pub fn built_list(&mut self, list: Term<'a>, style: ListStyle, context: Context) {
        if style.holds == Holds::Lines {
            self.built_block(list, style);
            return;
        }
        let layout = ListLayout::of_list(self, list, style);
        let count = list.children.len();
        let site = |position| JointSite {
            parent: list,
            position,
            context,
        };

        self.out.token(style.open.as_bytes());
        let start = self.out.offset();
        if count == 0 {
            self.joint(layout.when_empty(self), site(0));
        } else {
            self.joint(layout.opening(self), site(0));
            self.elements(list, 0..count, &layout, context);
            self.joint(layout.closing(self), site(count));
        }

        if let Some(source) = list.layout_source().and_then(|old| old.source_span()) {
            let inside = Span::new(start, self.out.offset());
            self.out.map.lists.push(ListMapping {
                source,
                inside,
                is_indented: false,
            });
        }
        self.out.raw(style.close.as_bytes());
    }

    /// Writes some elements of a list, with the joints between them.
    pub fn elements(
        &mut self,
        list: Term<'a>,
        range: Range<usize>,
        layout: &ListLayout<'a, 'd>,
        context: Context,
    ) {
        let mut previous = None;
        for index in range {
            if let Some(previous) = previous {
                let site = JointSite {
                    parent: list,
                    position: index,
                    context,
                };
                self.joint(layout.between(self, previous), site);
            }

            previous = Some(PrintedElement {
                index,
                indent: self.out.indent(),
                starts_line: self.out.is_at_line_start(),
            });
            let child = ChildOf {
                parent: list,
                index,
            };
            // Without delimiters, the elements stand where the list does.
            let outer = match layout.style.open {
                "" => context,
                _ => Context::default(),
            };
            self.guard(list, index);
            self.child(child, layout.source_of(index), outer);
        }
    }
}
