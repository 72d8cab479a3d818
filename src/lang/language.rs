//! A language is the sum of its four parts.

use super::queries::Queries;
use super::reading::Reading;
use super::vocabulary::Vocabulary;
use super::writing::Writing;

pub trait Language: Vocabulary + Reading + Writing + Queries + Sync {}

impl<L: Vocabulary + Reading + Writing + Queries + Sync> Language for L {}
