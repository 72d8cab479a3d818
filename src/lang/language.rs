//! A language is the sum of its parts.

use super::embedded::Embedded;
use super::queries::Queries;
use super::reading::Reading;
use super::scoping::Scoping;
use super::vocabulary::Vocabulary;
use super::writing::Writing;

pub trait Language: Vocabulary + Reading + Writing + Queries + Scoping + Embedded + Sync {}

impl<L: Vocabulary + Reading + Writing + Queries + Scoping + Embedded + Sync> Language for L {}
