//! How a command ends, where it can end abruptly.

/// The signals that a program's judgments carry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Signals {
    #[default]
    None,
    Break,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Signal {
    SContinue,
    SBreak,
}

impl Signals {
    pub fn signal(self, is_abrupt: bool) -> Signal {
        if is_abrupt { Signal::SBreak } else { Signal::SContinue }
    }
}

impl Signal {
    pub fn named(name: &str) -> Option<Self> {
        [Self::SContinue, Self::SBreak].into_iter().find(|signal| signal.name() == name)
    }

    pub fn is_abrupt(self) -> bool {
        self == Self::SBreak
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::SContinue => "SContinue",
            Self::SBreak => "SBreak",
        }
    }
}
