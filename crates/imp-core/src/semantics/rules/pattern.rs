//! Reads a line of a rule by the templates that print it, so that the two cannot drift apart.

use std::collections::HashMap;

use crate::lang::spelling::{Segment, Template};
use crate::lang::{Command, Edition, Form, Head, Language, Num, Op, Range, Signal, Signals, Term};

type Tokens<'a> = &'a [&'static str];

/// What may stand in a hole.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Syntax,
    State,
    Value,
}

/// A way to write a head. Its pieces are tokens, and holes that each fill an argument.
struct Spelling {
    head: Head,
    pieces: Vec<Result<&'static str, (usize, Kind)>>,
    arguments: usize,
}

pub(super) struct Reader {
    edition: &'static Edition,
    judgments: Vec<Spelling>,
    syntax: Vec<Spelling>,
    states: Vec<Spelling>,
    values: Vec<Spelling>,
    pub ranges: HashMap<&'static str, Range>,
}

impl Reader {
    pub fn new(language: Language) -> Self {
        let edition = language.notation().edition(language);
        let by_name = |head: Head| Some(Spelling::of_parameters(head, edition.template(head, &[])?));
        let failing = Term::app(
            Head::Ceval(Signals::Result),
            [Term::Unknown, Term::Unknown, Term::Unknown, Term::Unknown],
        );
        let failing = failing.head().and_then(|head| {
            Some(Spelling::of_parameters(head, edition.template(head, failing.arguments())?))
        });
        let forms = [Form::Relation, Form::Equation];
        let judgments = [Signals::None, Signals::Break, Signals::Result].map(Head::Ceval).into_iter();
        let judgments = judgments
            .chain(forms.map(Head::Aeval))
            .chain(forms.map(Head::Beval))
            .chain([Head::Step, Head::AStep, Head::BStep, Head::StepN, Head::Triple, Head::Entails])
            .chain([Op::Eq, Op::Neq, Op::Gt].map(Head::Holds));
        let commands = Command::of(language).map(|c| Spelling::in_order(Head::Com(c), edition.spelling(c)));
        let operators = language.operators().map(Spelling::infix);
        let others = [(Head::Not, "~ #b"), (Head::Any, "ANY")];
        let others = others.map(|(head, text)| Spelling::in_order(head, Template(text)));
        let assertions = [Head::Whatever, Head::Substitute, Head::Given(false), Head::Given(true)];
        let values = assertions.into_iter().chain(language.operators().map(Head::Compute));
        Self {
            edition,
            judgments: judgments.filter_map(by_name).chain(failing).collect(),
            syntax: commands.chain(operators).chain(others).collect(),
            states: by_name(Head::Update).into_iter().collect(),
            values: values.chain([Head::Negb, Head::Succ, Head::Lookup]).filter_map(by_name).collect(),
            ranges: HashMap::new(),
        }
    }

    pub fn judgment(&self, line: &'static str) -> Option<Term> {
        self.by_any(&self.judgments, &tokens(line))
    }

    fn by_any(&self, spellings: &[Spelling], tokens: Tokens) -> Option<Term> {
        spellings.iter().find_map(|spelling| {
            // A judgment that does not show its start is about the state at hand.
            let unshown =
                |at| if at == 0 { Term::meta(self.edition.state, Range::Anything) } else { Term::UNSHOWN };
            let mut arguments: Vec<Term> = (0..spelling.arguments).map(unshown).collect();
            self.fill(&spelling.pieces, tokens, &mut arguments)
                .then(|| Term::App(spelling.head, arguments.into()))
        })
    }

    fn fill(&self, pieces: &[Result<&str, (usize, Kind)>], tokens: Tokens, arguments: &mut [Term]) -> bool {
        match pieces {
            [] => tokens.is_empty(),
            [Ok(token), rest @ ..] => {
                tokens.first() == Some(token) && self.fill(rest, &tokens[1..], arguments)
            }
            // The rest first, since it fails at once at most of the ends.
            &[Err((at, kind)), ref rest @ ..] => (1..=tokens.len()).any(|end| {
                self.fill(rest, &tokens[end..], arguments)
                    && self.term(kind, &tokens[..end]).map(|term| arguments[at] = term).is_some()
            }),
        }
    }

    fn term(&self, kind: Kind, tokens: Tokens) -> Option<Term> {
        let spellings = match kind {
            Kind::Syntax => &self.syntax,
            Kind::State => &self.states,
            Kind::Value => &self.values,
        };
        self.by_any(spellings, tokens).or_else(|| match *tokens {
            ["(", ref inner @ .., ")"] => self.term(kind, inner),
            ["$", "(", ref inner @ .., ")"] => self.term(Kind::Value, inner),
            [word] => self.word(kind, word),
            _ => None,
        })
    }

    fn word(&self, kind: Kind, word: &'static str) -> Option<Term> {
        let is_name = word.starts_with(char::is_alphabetic);
        let fits = (kind == Kind::State) == word.starts_with(self.edition.state);
        let meta = Term::meta(word, self.ranges.get(word).copied().unwrap_or(Range::Anything));
        (word.parse().ok().map(Term::Bool))
            .or_else(|| Num::parse(word).map(Term::Num))
            .or_else(|| Signal::named(word).map(Term::Signal))
            .or_else(|| is_name.then_some(meta))
            .filter(|_| fits)
    }
}

impl Spelling {
    /// A judgment or a computed value, whose holes are named.
    fn of_parameters(head: Head, template: Template) -> Self {
        let hole = |name: &str| {
            let kind = match name {
                _ if Head::is_syntax(name) => Kind::Syntax,
                _ if name.starts_with("st") => Kind::State,
                _ => Kind::Value,
            };
            (head.parameters().iter().position(|known| *known == name).expect("a hole is a parameter"), kind)
        };
        Self { head, pieces: pieces(template, hole), arguments: head.parameters().len() }
    }

    /// Syntax, whose holes are its parts in order.
    fn in_order(head: Head, template: Template) -> Self {
        let mut arguments = 0;
        let pieces = pieces(template, |_| {
            arguments += 1;
            (arguments - 1, Kind::Syntax)
        });
        Self { head, pieces, arguments }
    }

    fn infix(op: Op) -> Self {
        let symbol = tokens(op.row().symbol).into_iter().map(Ok);
        let pieces = [Err((0, Kind::Syntax))].into_iter().chain(symbol).chain([Err((1, Kind::Syntax))]);
        Self { head: Head::Binary(op), pieces: pieces.collect(), arguments: 2 }
    }
}

fn pieces<T>(template: Template, mut hole: impl FnMut(&str) -> T) -> Vec<Result<&'static str, T>> {
    let expand = |segment| match segment {
        Segment::Text(text) => tokens(text).into_iter().map(Ok).collect(),
        Segment::Hole(name, _) => vec![Err(hole(name))],
    };
    template.segments().flat_map(expand).collect()
}

/// Words, and every other character alone.
fn tokens(text: &'static str) -> Vec<&'static str> {
    let is_in_word = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()).max(first.len_utf8());
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}
