//! Go's part in reading quotes.

use super::language::Go;
use crate::lang::backend::Quoting;

impl Quoting for Go {}
