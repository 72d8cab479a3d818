//! How deep a line is indented, as CPython measures it.

use std::cmp::Ordering;

/// A line is deeper than another only if it is so whether a tab is eight columns wide or one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Column {
    with_wide_tabs: usize,
    with_narrow_tabs: usize,
}

impl Column {
    /// Of the white space that ends at `offset`.
    pub fn before(source: &[u8], offset: usize) -> Self {
        const TAB_WIDTH: usize = 8;
        // A form feed starts the count again.
        let start = crate::text::before_blanks(source, offset);

        let mut with_wide_tabs = 0;
        for &byte in &source[start..offset] {
            with_wide_tabs += match byte {
                b'\t' => TAB_WIDTH - with_wide_tabs % TAB_WIDTH,
                _ => 1,
            };
        }
        Self {
            with_wide_tabs,
            with_narrow_tabs: offset - start,
        }
    }
}

impl PartialOrd for Column {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let order = self.with_wide_tabs.cmp(&other.with_wide_tabs);
        (order == self.with_narrow_tabs.cmp(&other.with_narrow_tabs)).then_some(order)
    }
}
