//! The names of warnings, by which a strategy file can silence them.

use strum::{EnumIter, EnumString, IntoStaticStr};

/// The names are part of the `.elv` format, and stay once they are released.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumIter, EnumString, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum WarningKind {
    // Of a strategy file.
    DeadPart,
    DeadRule,
    ShadowedArm,
    OnlyTheFile,
    UsedTwice,
    DollarInString,
    UnknownWarning,

    // Of the way in which its rules interact.
    EndlessLoop,
    PreemptedRule,
    NoChange,
    WrongSort,

    // Of a run.
    #[strum(serialize = "syntax-error")]
    Syntax,
    #[strum(serialize = "left-alone")]
    Refusal,
    #[strum(serialize = "import-clash")]
    Clash,
    Doubt,
    UnknownType,
    KeptImport,
    UnreadManifest,
    CopiedCode,
    DroppedCode,
    FormatString,
    #[strum(serialize = "captured-name")]
    Capture,
}

impl WarningKind {
    pub fn name(self) -> &'static str {
        self.into()
    }
}
