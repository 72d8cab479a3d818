//! Reads quoted Python.

mod elements;
mod function;
mod quoting;
mod stand_in;
