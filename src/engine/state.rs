//! What the engine keeps while it runs a strategy.

use rustc_hash::FxHashMap;

use super::fresh_names::FreshNames;
use super::host::{Host, NoOp};
use super::limits::{Limits, Meter, Stopped};
use super::markers::Markers;
use super::matcher::Purpose;
use super::plan::Plan;
use super::remark::Remarks;
use super::setback::{Cause, NearestSetback, Setback};
use super::step::{Bans, Step};
use super::unknown::{LeftAlone, UnknownType};
use crate::program::{Program, RuleId, StrategyId};
use crate::term::{Arena, Node, Span, Term, equal};

/// What `assume` does with its test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Assumptions {
    #[default]
    Trusted,
    Checked,
}

#[derive(Clone, Copy)]
pub struct Settings<'s> {
    pub limits: Limits,
    pub enters_macros: bool,
    pub assumptions: Assumptions,
    pub bans: &'s Bans,
    pub markers: &'s Markers,
    /// Each `match` that succeeds, outside tests and conditions, makes a remark.
    pub logs_matches: bool,
}

/// How long the logs were at some time.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    steps: usize,
    remarks: usize,
}

/// A strategy's result, or `None` if it fails.
pub(super) type Applied<'a> = Result<Option<Term<'a>>, Stopped>;

/// Takes one result, and says whether it accepts it. If not, the search goes on.
pub(super) type Continuation<'c, 'a, 'e> =
    &'c mut dyn FnMut(&mut Engine<'a, 'e>, Term<'a>) -> Result<bool, Stopped>;

/// A strategy and the address of a term.
pub(super) type MemoKey<'a> = (StrategyId, *const Node<'a>);

/// A rule whose conditions are running. Rules in them may use its captures.
pub(super) struct EnclosingRule<'a> {
    pub id: RuleId,
    pub first_slot: usize,
    pub matched: Term<'a>,
}

pub struct Engine<'a, 'e> {
    pub(super) program: &'a Program,
    pub(super) plan: &'a Plan,
    pub(super) host: &'e dyn Host<'a>,
    pub(super) arena: &'a Arena,
    pub(super) settings: Settings<'e>,
    pub steps: Vec<Step<'a>>,
    pub remarks: Remarks<'a>,
    /// Each `ensure_use` that failed because another import, at this span, has the name.
    pub clashes: Vec<(StrategyId, Span)>,
    /// The types that were needed and are not known, with repeats.
    pub unknown_types: Vec<UnknownType<'a>>,
    pub(super) left_alone: LeftAlone,
    /// Some capture or result has held an inferred type.
    pub(super) may_write_types: bool,
    /// The slots of every rule that is being tried, one after another.
    pub(super) slots: Vec<Option<Term<'a>>>,
    pub(super) enclosing_rules: Vec<EnclosingRule<'a>>,
    pub(super) fresh: FreshNames<'a>,
    /// What loops have already found unchanged, so that they do not look again.
    pub(super) memo: FxHashMap<MemoKey<'a>, NoOp>,
    /// What tests have found of large nodes, which `parent` leads to again and again.
    pub(super) tested: FxHashMap<MemoKey<'a>, bool>,
    pub(super) purpose: Purpose,
    /// Within `test` or `not`, where a finding does not count.
    pub(super) is_testing: bool,
    pub(super) nearest: NearestSetback,
    pub(super) meter: Meter<'a>,
}

impl<'a, 'e> Engine<'a, 'e> {
    pub fn new(
        program: &'a Program,
        plan: &'a Plan,
        host: &'e dyn Host<'a>,
        arena: &'a Arena,
        settings: Settings<'e>,
    ) -> Self {
        Self {
            program,
            plan,
            host,
            arena,
            settings,
            steps: Vec::new(),
            remarks: Remarks::default(),
            clashes: Vec::new(),
            unknown_types: Vec::new(),
            left_alone: LeftAlone::default(),
            may_write_types: false,
            slots: Vec::new(),
            enclosing_rules: Vec::new(),
            fresh: FreshNames::default(),
            memo: FxHashMap::default(),
            tested: FxHashMap::default(),
            purpose: Purpose::Rewrite,
            is_testing: false,
            nearest: NearestSetback::default(),
            meter: Meter::new(settings.limits, arena),
        }
    }

    #[inline]
    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            steps: self.steps.len(),
            remarks: self.remarks.logged.len(),
        }
    }

    /// Forgets a path that has failed.
    #[inline]
    pub(super) fn undo_to(&mut self, checkpoint: Checkpoint) {
        self.steps.truncate(checkpoint.steps);
        self.remarks.logged.truncate(checkpoint.remarks);
    }

    #[inline]
    pub(super) fn stays_out_of(&self, term: Term) -> bool {
        term.protected && self.purpose == Purpose::Rewrite && self.settings.markers.close(term)
    }

    /// Whether a marker keeps the step `by` from this code.
    #[inline]
    pub(super) fn is_silenced(&self, by: StrategyId, span: Span) -> bool {
        self.purpose == Purpose::Rewrite && self.settings.markers.stop(self.program, by, span)
    }

    /// Logs a step, unless it is banned. A result equal to the match is the match.
    pub(super) fn take(&mut self, step: Step<'a>) -> Applied<'a> {
        let is_left_alone = self.left_alone.covers(step.span) && self.is_acting();
        if is_left_alone || self.is_silenced(step.by, step.span) {
            return Ok(None);
        }
        let Some(step) = self.with_types_spelled(step) else {
            return Ok(None);
        };

        let setback = |cause| Setback {
            rule: step.by,
            span: step.span,
            cause,
            failure: None,
        };
        if self.settings.bans.contains(&(step.by, step.span)) {
            self.note_setback(setback(Cause::Unwritable));
            return Ok(None);
        }

        self.meter.count_step(&step)?;
        if equal(self.host, step.before, step.after) {
            self.note_setback(setback(Cause::SameCode));
            return Ok(Some(step.before));
        }

        self.steps.push(step);
        Ok(Some(step.after))
    }

    /// Whether `apply` succeeds. Its steps are forgotten, but not its remarks.
    pub(super) fn look(
        &mut self,
        apply: impl FnOnce(&mut Self) -> Applied<'a>,
    ) -> Result<bool, Stopped> {
        let logged = self.steps.len();
        let outer_purpose = std::mem::replace(&mut self.purpose, Purpose::Look);

        let result = apply(self)?;

        self.steps.truncate(logged);
        self.purpose = outer_purpose;
        Ok(result.is_some())
    }
}
