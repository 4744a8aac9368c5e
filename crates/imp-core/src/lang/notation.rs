//! The languages, and the ways to spell them.

use serde::{Deserialize, Serialize};

use super::Op;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Language {
    /// *Software Foundations*: natural numbers, with conditions apart from numbers.
    #[default]
    Imp,
    /// The CSE 505 lecture: integers, where nonzero is true.
    Cse505,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Notation {
    #[default]
    Sf,
    Sf2019,
    Sf2018,
    Sf2016,
    Cse505,
    /// The constructor term, in either language.
    Constructors,
}

impl Language {
    /// The notation that it is shown in unless another is asked for.
    pub fn notation(self) -> Notation {
        match self {
            Self::Imp => Notation::Sf,
            Self::Cse505 => Notation::Cse505,
        }
    }

    pub fn operators(self) -> [Op; 9] {
        match self {
            Self::Imp => Op::IMP,
            Self::Cse505 => Op::CSE505,
        }
    }
}

impl Notation {
    pub const ALL: &[Self] =
        &[Self::Sf, Self::Sf2019, Self::Sf2018, Self::Sf2016, Self::Cse505, Self::Constructors];

    /// The name on the command line and in links.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sf => "sf",
            Self::Sf2019 => "sf2019",
            Self::Sf2018 => "sf2018",
            Self::Sf2016 => "sf2016",
            Self::Cse505 => "cse505",
            Self::Constructors => "constructors",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|notation| notation.name() == name)
    }

    /// An edition from before 2020.
    pub(crate) fn is_old(self) -> bool {
        matches!(self, Self::Sf2019 | Self::Sf2018 | Self::Sf2016)
    }

    pub(crate) fn can_spell(self, language: Language) -> bool {
        self.edition(language).language == language
    }
}
