//! What the unit tests, the integration tests and the examples of `rewrite` share.

pub mod oracle;
pub mod seeded;
