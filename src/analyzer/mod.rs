//! A client of the Language Server Protocol, for asking a server what only a compiler knows.
//!
//! `connection` carries messages to and from the server's process, `client` pairs requests with
//! answers under a time limit, and `text` names files and places as the protocol does. What to ask
//! is up to a language.

mod client;
mod connection;
mod failure;
mod text;

pub use client::Client;
pub use connection::{MESSAGE_LIMIT, framed};
pub use failure::Failure;
pub use text::{OpenText, is_same_uri, unescaped, uri_of};
