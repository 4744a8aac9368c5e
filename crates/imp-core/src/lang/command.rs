//! Commands: their constructors, and the table of their spellings.

use super::spelling::{Level, Template};
use super::{ComId, ExprId, Language, NodeId, Signals, Tree, Var};

/// Imp's `com`, and the `stmt` of CSE 505.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Com {
    Skip,
    Asgn(Var, ExprId),
    Seq(ComId, ComId),
    If(ExprId, ComId, ComId),
    Cond(ExprId, ComId),
    While(ExprId, ComId),
    Break,
    /// A derived form, which holds what it unfolds to: `c1; while b do c3; c2 end`.
    For(ComId),
    Repeat(ComId, ExprId),
    If1(ExprId, ComId),
    Havoc(Var),
    Assert(ExprId),
    Assume(ExprId),
    Par(ComId, ComId),
}

/// A constructor of [`Com`], without its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Command {
    Skip,
    Asgn,
    Seq,
    If,
    Cond,
    While,
    Break,
    For,
    Repeat,
    If1,
    Havoc,
    Assert,
    Assume,
    Par,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Variable(Var),
    Expr(ExprId),
    Com(ComId),
}

/// CSE 505 has no conditions, so there a `Bexp` is any expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PartSort {
    Variable,
    Aexp,
    Bexp,
    Com,
}

/// The moments at which a machine's clock may move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// A command or an expression starts. A loop starts anew at each test.
    Enter,
    /// The guard of an `if` or a loop, or the left side of a short-circuit `&&`, is decided.
    True,
    False,
    /// A sequence's first command, a `then` branch, or a loop's body has ended without a `break`.
    FirstDone,
}

/// Where a command comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The language itself.
    Core,
    /// An exercise or a later chapter adds it.
    Extension,
    /// The book asks for it and leaves the syntax open, so ours is marked †.
    Ours,
}

/// All that is said of a command but its rules. A name or a spelling is empty where a language lacks it.
pub(crate) struct CommandRow {
    pub origin: Origin,
    pub parts: &'static [PartSort],
    /// In Imp and in CSE 505.
    pub constructors: [&'static str; 2],
    /// Today, in 2019, up to 2018, and in CSE 505. The holes are the parts, in order.
    pub spellings: [&'static str; 4],
    pub noun: &'static str,
    /// What each node that it holds is to it, unless its own noun says more.
    pub roles: &'static [&'static str],
    /// Whether its rules have it as one of their own premises. A derived form leaves that to its parts.
    pub repeats: bool,
    /// For a loop, its short name in a derivation.
    pub loop_name: Option<&'static str>,
    /// Whether it takes one of the user's choices.
    pub chooses: bool,
    /// Whether it can leave a run with no rule to apply.
    pub can_stick: bool,
    /// The signals that a program needs if it has this command.
    pub signals: Signals,
    pub meaning: &'static str,
}

const PLAIN: CommandRow = CommandRow {
    origin: Origin::Core,
    parts: &[],
    constructors: [""; 2],
    spellings: [""; 4],
    noun: "a command",
    roles: &[],
    repeats: false,
    loop_name: None,
    chooses: false,
    can_stick: false,
    signals: Signals::None,
    meaning: "",
};

// Tables are built from the list, and looked up by a command's number.
const _: () = {
    let mut at = 0;
    while at < Command::ALL.len() {
        assert!(Command::ALL[at] as usize == at);
        at += 1;
    }
};

impl Command {
    pub const ALL: &[Self] = &[
        Self::Skip,
        Self::Asgn,
        Self::Seq,
        Self::If,
        Self::Cond,
        Self::While,
        Self::Break,
        Self::For,
        Self::Repeat,
        Self::If1,
        Self::Havoc,
        Self::Assert,
        Self::Assume,
        Self::Par,
    ];

    pub fn row(self) -> &'static CommandRow {
        use PartSort::{Aexp, Bexp, Com, Variable};
        match self {
            Self::Skip => &CommandRow {
                constructors: ["CSkip", "Nop"],
                spellings: ["skip", "SKIP", "SKIP", "nop"],
                meaning: "Does nothing.",
                ..PLAIN
            },
            Self::Asgn => &CommandRow {
                parts: &[Variable, Aexp],
                constructors: ["CAsgn", "Assign"],
                spellings: ["@X := $a", "@X ::= $a", "@X ::= $a", "@x <- $e"],
                noun: "an assignment",
                roles: &["the value to assign"],
                meaning: "Gives a variable the value of an expression.",
                ..PLAIN
            },
            Self::Seq => &CommandRow {
                parts: &[Com, Com],
                constructors: ["CSeq", "Seq"],
                spellings: ["$c1; #c2", "$c1;; #c2", "$c1;; #c2", "#s1;; $s2"],
                noun: "a sequence of commands",
                meaning: "One command, then the other.",
                ..PLAIN
            },
            Self::If => &CommandRow {
                parts: &[Bexp, Com, Com],
                constructors: ["CIf", ""],
                spellings: [
                    "if $b then #c1 else #c2 end",
                    "TEST $b THEN #c1 ELSE #c2 FI",
                    "IFB $b THEN #c1 ELSE #c2 FI",
                    "",
                ],
                noun: "a conditional",
                roles: &["the guard", "the then branch", "the else branch"],
                meaning: "Both branches are required, even if one does nothing.",
                ..PLAIN
            },
            Self::Cond => &CommandRow {
                parts: &[Bexp, Com],
                constructors: ["", "Cond"],
                spellings: ["", "", "", "if @e {{ #s }}"],
                noun: "a conditional",
                roles: &["the guard", "its body"],
                meaning: "Runs `s` unless `e` is 0.",
                ..PLAIN
            },
            Self::While => &CommandRow {
                parts: &[Bexp, Com],
                constructors: ["CWhile", "While"],
                spellings: [
                    "while $b do #c end",
                    "WHILE $b DO #c END",
                    "WHILE $b DO #c END",
                    "while @e {{ #s }}",
                ],
                noun: "a while loop",
                roles: &["the guard", "its body"],
                repeats: true,
                loop_name: Some("loop"),
                meaning: "Repeats for as long as the guard is true.",
                ..PLAIN
            },
            Self::Break => &CommandRow {
                origin: Origin::Extension,
                constructors: ["CBreak", ""],
                spellings: ["break", "BREAK", "BREAK", ""],
                signals: Signals::Break,
                meaning: "Leaves the innermost loop.",
                ..PLAIN
            },
            Self::For => &CommandRow {
                origin: Origin::Ours,
                parts: &[Com, Bexp, Com, Com],
                constructors: ["CFor", ""],
                spellings: [
                    "for ($c1; $b; $c2) do #c3 end",
                    "for ($c1; $b; $c2) DO #c3 END",
                    "for ($c1; $b; $c2) DO #c3 END",
                    "",
                ],
                noun: "a for loop",
                roles: &["the for loop, unfolded"],
                loop_name: Some("for_loop"),
                meaning: "Runs `c1`, and then `c3` and `c2` for as long as `b` is true.",
                ..PLAIN
            },
            Self::Repeat => &CommandRow {
                origin: Origin::Extension,
                parts: &[Com, Bexp],
                constructors: ["CRepeat", ""],
                spellings: ["repeat #c until $b end", "REPEAT #c UNTIL $b END", "REPEAT #c UNTIL $b END", ""],
                noun: "a repeat loop",
                roles: &["its body", "the guard"],
                repeats: true,
                loop_name: Some("loop"),
                meaning: "Runs `c`, and then again for as long as `b` is false.",
                ..PLAIN
            },
            Self::If1 => &CommandRow {
                origin: Origin::Extension,
                parts: &[Bexp, Com],
                constructors: ["CIf1", ""],
                spellings: ["if1 $b then #c end", "IF1 $b THEN #c FI", "IF1 $b THEN #c FI", ""],
                noun: "a one-sided conditional",
                roles: &["the guard", "its body"],
                meaning: "Runs `c` if `b` is true, and else does nothing.",
                ..PLAIN
            },
            Self::Havoc => &CommandRow {
                origin: Origin::Extension,
                parts: &[Variable],
                constructors: ["CHavoc", ""],
                spellings: ["havoc @X", "HAVOC @X", "HAVOC @X", ""],
                noun: "a havoc command",
                chooses: true,
                meaning: "Gives a variable any number. You give the choices, as for `ANY`.",
                ..PLAIN
            },
            Self::Assert => &CommandRow {
                origin: Origin::Extension,
                parts: &[Bexp],
                constructors: ["CAssert", ""],
                spellings: ["assert ($b)", "ASSERT ($b)", "ASSERT ($b)", ""],
                noun: "an assertion",
                roles: &["the guard"],
                signals: Signals::Result,
                meaning: "Ends the whole run in `RError` unless `b` is true.",
                ..PLAIN
            },
            Self::Assume => &CommandRow {
                can_stick: true,
                origin: Origin::Extension,
                parts: &[Bexp],
                constructors: ["CAssume", ""],
                spellings: ["assume ($b)", "ASSUME ($b)", "ASSUME ($b)", ""],
                noun: "an assumption",
                roles: &["the guard"],
                signals: Signals::Result,
                meaning: "Has no run unless `b` is true.",
                ..PLAIN
            },
            Self::Par => &CommandRow {
                origin: Origin::Extension,
                parts: &[Com, Com],
                constructors: ["CPar", ""],
                spellings: ["$c1 || $c2", "PAR #c1 WITH #c2 END", "PAR #c1 WITH #c2 END", ""],
                noun: "a parallel composition",
                roles: &["the left thread", "the right thread"],
                chooses: true,
                meaning: "Runs both, with their small steps in any order. It has no big steps.",
                ..PLAIN
            },
        }
    }

    /// The commands of a language.
    pub fn of(language: Language) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |command| !command.constructor(language).is_empty())
    }

    pub fn constructor(self, language: Language) -> &'static str {
        self.row().constructors[language as usize]
    }

    /// How tightly it holds together.
    pub fn level(self) -> Level {
        match self.row().parts {
            [] => Level::Atom,
            _ if self == Self::Seq => Level::Sequence,
            // Editions disagree on how it binds beside `;`, so there it gets brackets.
            _ if self == Self::Par => Level::Parallel,
            _ => Level::Command,
        }
    }

    /// The first word or symbol of today's spelling: `while`.
    pub fn keyword(self) -> &'static str {
        let spelling = Template(self.row().spellings[0]);
        Some(spelling.first_word()).filter(|word| !word.is_empty()).unwrap_or_else(|| spelling.word_before(0))
    }
}

impl Com {
    /// The constructor, and what the node holds.
    fn open(self) -> (Command, [Option<Part>; 3]) {
        let (x, e, c) = (|x| Some(Part::Variable(x)), |e| Some(Part::Expr(e)), |c| Some(Part::Com(c)));
        match self {
            Self::Skip => (Command::Skip, [None; 3]),
            Self::Asgn(target, a) => (Command::Asgn, [x(target), e(a), None]),
            Self::Seq(c1, c2) => (Command::Seq, [c(c1), c(c2), None]),
            Self::If(b, c1, c2) => (Command::If, [e(b), c(c1), c(c2)]),
            Self::Cond(b, body) => (Command::Cond, [e(b), c(body), None]),
            Self::While(b, body) => (Command::While, [e(b), c(body), None]),
            Self::Break => (Command::Break, [None; 3]),
            Self::For(unfolded) => (Command::For, [c(unfolded), None, None]),
            Self::Repeat(body, b) => (Command::Repeat, [c(body), e(b), None]),
            Self::If1(b, body) => (Command::If1, [e(b), c(body), None]),
            Self::Havoc(target) => (Command::Havoc, [x(target), None, None]),
            Self::Assert(b) => (Command::Assert, [e(b), None, None]),
            Self::Assume(b) => (Command::Assume, [e(b), None, None]),
            Self::Par(c1, c2) => (Command::Par, [c(c1), c(c2), None]),
        }
    }

    /// The inverse of [`Self::open`].
    fn close(command: Command, held: [Option<Part>; 3]) -> Option<Self> {
        let x = |at: usize| if let Part::Variable(x) = held[at]? { Some(x) } else { None };
        let e = |at: usize| if let Part::Expr(e) = held[at]? { Some(e) } else { None };
        let c = |at: usize| if let Part::Com(c) = held[at]? { Some(c) } else { None };
        Some(match command {
            Command::Skip => Self::Skip,
            Command::Asgn => Self::Asgn(x(0)?, e(1)?),
            Command::Seq => Self::Seq(c(0)?, c(1)?),
            Command::If => Self::If(e(0)?, c(1)?, c(2)?),
            Command::Cond => Self::Cond(e(0)?, c(1)?),
            Command::While => Self::While(e(0)?, c(1)?),
            Command::Break => Self::Break,
            Command::For => Self::For(c(0)?),
            Command::Repeat => Self::Repeat(c(0)?, e(1)?),
            Command::If1 => Self::If1(e(0)?, c(1)?),
            Command::Havoc => Self::Havoc(x(0)?),
            Command::Assert => Self::Assert(e(0)?),
            Command::Assume => Self::Assume(e(0)?),
            Command::Par => Self::Par(c(0)?, c(1)?),
        })
    }

    /// A command from its parts as they are written. A derived form is unfolded, through `add`.
    pub fn build(command: Command, parts: &[Part], mut add: impl FnMut(Self) -> ComId) -> Option<Self> {
        if command != Command::For {
            let fits = parts.len() == command.row().parts.len();
            return Self::close(command, [0, 1, 2].map(|at| parts.get(at).copied())).filter(|_| fits);
        }
        let &[Part::Com(c1), Part::Expr(b), Part::Com(c2), Part::Com(c3)] = parts else { return None };
        let body = add(Self::Seq(c3, c2));
        let looped = add(Self::While(b, body));
        Some(Self::For(add(Self::Seq(c1, looped))))
    }

    /// The inverse of [`Self::build`].
    pub(super) fn parts(self, tree: &Tree) -> Vec<Part> {
        if let Self::For(unfolded) = self
            && let Self::Seq(c1, looped) = tree[unfolded]
            && let Self::While(b, body) = tree[looped]
            && let Self::Seq(c3, c2) = tree[body]
        {
            return vec![Part::Com(c1), Part::Expr(b), Part::Com(c2), Part::Com(c3)];
        }
        self.held().into_iter().flatten().collect()
    }

    pub fn command(self) -> Command {
        self.open().0
    }

    /// Its parts; for a derived form, what it unfolds to.
    pub fn held(self) -> [Option<Part>; 3] {
        self.open().1
    }

    /// The same constructor over other parts, each of the sort of the one that it replaces.
    pub fn map(self, mut f: impl FnMut(Part) -> Part) -> Self {
        let (command, held) = self.open();
        Self::close(command, held.map(|part| part.map(&mut f))).unwrap_or(self)
    }

    /// What it stands for, if it is a derived form.
    pub fn unfolded(self) -> Option<ComId> {
        if let Self::For(unfolded) = self { Some(unfolded) } else { None }
    }

    pub fn is_loop(self) -> bool {
        self.command().row().repeats
    }

    /// The variable that it sets.
    pub fn assigned(self) -> Option<Var> {
        if let Part::Variable(x) = self.held()[0]? { Some(x) } else { None }
    }

    /// The guard that it tests, or the value that it assigns. No command has two.
    pub fn expression(self) -> Option<ExprId> {
        self.held().into_iter().find_map(|part| if let Part::Expr(e) = part? { Some(e) } else { None })
    }

    /// The commands that it holds.
    pub fn commands(self) -> impl Iterator<Item = ComId> {
        self.held().into_iter().filter_map(|part| if let Part::Com(c) = part? { Some(c) } else { None })
    }
}

impl Part {
    pub fn node(self) -> Option<NodeId> {
        match self {
            Self::Variable(_) => None,
            Self::Expr(e) => Some(e.node()),
            Self::Com(c) => Some(c.node()),
        }
    }
}
