//! Pairs the brackets among some tokens.

/// For a bracket, the position of its other end. For any other token, its own.
pub fn bracket_partners<T>(
    tokens: &[T],
    opens: impl Fn(&T) -> bool,
    closes: impl Fn(&T) -> bool,
) -> Vec<usize> {
    let mut partners: Vec<_> = (0..tokens.len()).collect();
    let mut open = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        if opens(token) {
            open.push(position);
        } else if closes(token)
            && let Some(opening) = open.pop()
        {
            partners.swap(opening, position);
        }
    }
    partners
}
