//! The table of notations. Whatever differs between two of them is a field of its rows.

use super::spelling::{Level, Template};
use super::{Command, Form, Head, Language, Notation, Op, Signal, Signals, Term};

/// A notation, in one language.
#[derive(Debug)]
pub(crate) struct Edition {
    pub language: Language,
    /// Which of a command's spellings it uses.
    column: usize,
    /// Whether it writes expressions, and commands, as constructor terms.
    pub spells_out_expressions: bool,
    pub spells_out_commands: bool,
    pub quotes_variables: bool,
    /// What Coq needs around a variable that no definition names.
    pub variable_constructor: Option<&'static str>,
    /// `;` nests to the right in Imp, and to the left in CSE 505.
    pub nests_left: bool,
    pub not: &'static str,
    /// What may stand without brackets under a negation, and beside `&&`.
    pub negated: Level,
    pub conjunct: Level,
    /// The comparisons that it has no symbol for, each with the one whose negation takes its place.
    pub lacks: &'static [(Op, Op)],
    /// The stem of a state's name, and what it calls a command.
    pub state: &'static str,
    pub command: &'static str,
    pub states: States,
    /// Whether the assertions around a branch or a loop must be equivalent to what their rules give.
    pub equates_decorations: bool,
    /// Its own names for today's rules and constructors.
    renamed: &'static [(&'static str, &'static str)],
    /// The holes are named as in [`Head::parameters`].
    update: &'static str,
    ceval: &'static str,
    /// With the signal of `break`.
    signalling: &'static str,
    /// With the result of `assert`: one that has a state, and one that has none.
    results: [&'static str; 2],
    aeval: [&'static str; 2],
    beval: [&'static str; 2],
    cstep: &'static str,
    astep: &'static str,
    bstep: &'static str,
}

/// How a chain of updates is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum States {
    /// `(Y !-> 4 ; X !-> 5)`, the newest first.
    Bindings,
    /// `{ X --> 5 ; Y --> 4 }`, the newest last.
    Braces,
    /// `update (update empty X 5) Y 4`
    Nested { update: &'static str, empty: &'static str },
}

const SF: Edition = Edition {
    language: Language::Imp,
    column: 0,
    spells_out_expressions: false,
    spells_out_commands: false,
    quotes_variables: false,
    variable_constructor: None,
    nests_left: false,
    not: "~",
    negated: Level::Application,
    conjunct: Level::Not,
    lacks: &[],
    state: "st",
    command: "command",
    states: States::Bindings,
    equates_decorations: false,
    renamed: &[],
    update: "(@x !-> $n ; $st)",
    ceval: "$st =[ #c ]=> $st'",
    signalling: "$st =[ #c ]=> $st' / $s",
    results: ["$st =[ #c ]=> $s @st'", "$st =[ #c ]=> $s"],
    aeval: ["aeval @st @a = $n", "#a ==> $n"],
    beval: ["beval @st @b = $v", "#b ==>b $v"],
    cstep: "$c / $st --> $c' / $st'",
    astep: "%a / $st -->a #a'",
    bstep: "%b / $st -->b #b'",
};

const SF2019: Edition = Edition {
    column: 1,
    negated: Level::Not,
    conjunct: Level::Application,
    lacks: &[(Op::Neq, Op::Eq), (Op::Gt, Op::Le)],
    renamed: &[("CAsgn", "CAss"), ("E_Asgn", "E_Ass"), ("CS_Asgn", "CS_Ass"), ("CS_AsgnStep", "CS_AssStep")],
    aeval: [SF.aeval[0], r"#a \\ $n"],
    beval: [SF.beval[0], r"#b \\ $v"],
    ..SF
};

const SF2018: Edition = Edition {
    column: 2,
    not: "!",
    negated: Level::Application,
    states: States::Braces,
    update: "@st & { @x --> $n }",
    ceval: r"$c / $st \\ $st'",
    signalling: r"$c / $st \\ $s / $st'",
    results: [r"$c / $st \\ $s @st'", r"$c / $st \\ $s"],
    cstep: "$c / $st ==> $c' / $st'",
    astep: "%a / $st ==>a #a'",
    bstep: "%b / $st ==>b #b'",
    ..SF2019
};

const SF2016: Edition = Edition {
    spells_out_expressions: true,
    variable_constructor: Some("Id"),
    equates_decorations: true,
    states: States::Nested { update: "t_update", empty: "empty_state" },
    renamed: &[
        ("CAsgn", "CAss"),
        ("E_Asgn", "E_Ass"),
        ("E_WhileFalse", "E_WhileEnd"),
        ("E_WhileTrue", "E_WhileLoop"),
        ("CS_Asgn", "CS_Ass"),
        ("CS_AsgnStep", "CS_AssStep"),
    ],
    update: "t_update @st @x @n",
    ..SF2018
};

const CSE505: Edition = Edition {
    language: Language::Cse505,
    column: 3,
    quotes_variables: true,
    nests_left: true,
    state: "h",
    command: "statement",
    states: States::Nested { update: "update", empty: "empty" },
    update: "update @st @x @n",
    aeval: ["eval @st @a @n"; 2],
    cstep: "step @st @c @st' @c'",
    ..SF
};

const fn constructors(of: Edition) -> Edition {
    Edition { spells_out_expressions: true, spells_out_commands: true, quotes_variables: true, ..of }
}

impl Notation {
    /// Its row. Only the constructor term needs the language, since it serves both.
    pub(crate) fn edition(self, language: Language) -> &'static Edition {
        match (self, language) {
            (Self::Sf, _) => &SF,
            (Self::Sf2019, _) => &SF2019,
            (Self::Sf2018, _) => &SF2018,
            (Self::Sf2016, _) => &SF2016,
            (Self::Cse505, _) => &CSE505,
            (Self::Constructors, Language::Imp) => const { &constructors(SF) },
            (Self::Constructors, Language::Cse505) => const { &constructors(CSE505) },
        }
    }
}

impl Edition {
    pub fn spelling(&self, command: Command) -> Template {
        Template(command.row().spellings[self.column])
    }

    /// Its name for a rule or a constructor.
    pub fn rename<'a>(&self, today: &'a str) -> &'a str {
        self.renamed.iter().find(|(name, _)| *name == today).map_or(today, |(_, own)| own)
    }

    /// How it writes a judgment or a computed value with these arguments. `None` for syntax.
    pub fn template(&self, head: Head, arguments: &[Term]) -> Option<Template> {
        let by_form = |forms: [&'static str; 2], form| forms[usize::from(form == Form::Relation)];
        Some(Template(match head {
            Head::Any | Head::Not | Head::Binary(_) | Head::Com(_) | Head::Marked => return None,
            Head::Update => self.update,
            Head::Lookup => "@st @x",
            Head::Compute(op) => op.row().computed.0,
            Head::Negb => "negb @v",
            Head::Succ => "S @n",
            Head::Ceval(Signals::None) => self.ceval,
            Head::Ceval(Signals::Break) => self.signalling,
            Head::Ceval(Signals::Result) => {
                let has_none = matches!(
                    arguments,
                    [.., Term::Signal(Signal::RError) | Term::Meta(_)] | [.., Term::Unknown, Term::Unknown]
                );
                self.results[usize::from(has_none)]
            }
            Head::Aeval(form) => by_form(self.aeval, form),
            Head::Beval(form) => by_form(self.beval, form),
            Head::Step => self.cstep,
            Head::AStep => self.astep,
            Head::BStep => self.bstep,
            Head::StepN => "step_n @st @c @n @st' @c'",
            Head::Triple => "{{ $P }} #c {{ $Q }}",
            Head::Entails => "$P ->> $Q",
            Head::Substitute => "$P [@x |-> $a]",
            Head::Whatever => "forall n, $P [@x |-> n]",
            Head::Given(true) => r"$P /\ $b",
            Head::Given(false) => r"$P /\ ~ $b",
            Head::Holds(Op::Gt) => "$n1 > $n2",
            Head::Holds(Op::Neq) => "$n1 <> $n2",
            Head::Holds(_) => "$n1 = $n2",
        }))
    }
}
