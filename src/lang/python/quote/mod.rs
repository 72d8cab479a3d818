//! Reads quoted Python.

mod elements;
mod forms;
mod function;
mod quoting;
mod stand_in;
