//! From values to Python text, and what CPython would reject there.

mod arguments;
mod comprehensions;
mod docstring;
mod fields;
mod legalize;
mod parentheses;
mod place;
mod scopes;
mod spacing;
mod validity;
mod writing;
