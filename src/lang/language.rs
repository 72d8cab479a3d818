//! A language is the sum of its parts.

use super::embedded::Embedded;
use super::naming::Naming;
use super::queries::Queries;
use super::reading::Reading;
use super::scoping::Scoping;
use super::sorting::Sorting;
use super::typing::Typing;
use super::vocabulary::Vocabulary;
use super::writing::Writing;

pub trait Language:
    Vocabulary + Reading + Writing + Queries + Scoping + Embedded + Naming + Sorting + Typing + Sync
{
}

impl<
    L: Vocabulary
        + Reading
        + Writing
        + Queries
        + Scoping
        + Embedded
        + Naming
        + Sorting
        + Typing
        + Sync,
> Language for L
{
}
