//! How a command ends, where it can end abruptly.

/// The signals that a program's judgments carry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Signals {
    #[default]
    None,
    Break,
    /// Those of `assert`.
    Result,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Signal {
    SContinue,
    SBreak,
    RNormal,
    RError,
}

impl Signals {
    pub fn signal(self, is_abrupt: bool) -> Signal {
        let pair = if self == Self::Result {
            [Signal::RNormal, Signal::RError]
        } else {
            [Signal::SContinue, Signal::SBreak]
        };
        pair[usize::from(is_abrupt)]
    }
}

impl Signal {
    pub fn named(name: &str) -> Option<Self> {
        [Self::SContinue, Self::SBreak, Self::RNormal, Self::RError]
            .into_iter()
            .find(|signal| signal.name() == name)
    }

    pub fn is_abrupt(self) -> bool {
        matches!(self, Self::SBreak | Self::RError)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::SContinue => "SContinue",
            Self::SBreak => "SBreak",
            Self::RNormal => "RNormal",
            Self::RError => "RError",
        }
    }
}
