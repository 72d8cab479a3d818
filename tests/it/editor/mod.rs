//! `rewrite lsp`, as an editor sees it.

mod client;
mod half_typed;
mod protocol;
mod sources;
mod strategies;
