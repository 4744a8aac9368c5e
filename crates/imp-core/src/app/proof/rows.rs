//! A decorated program, a line to each assertion and each command.

use crate::Span;
use crate::lang::claim::{Block, Dcom, Decoration, Formula, Statement};
use crate::lang::spelling::Segment;
use crate::lang::{Com, ComId, Command, ExprId, Term};
use crate::syntax::print::Printer;

pub(super) struct Row<'a> {
    pub indent: u32,
    pub text: String,
    pub span: Span,
    pub kind: Kind<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Assertion(&'a Formula, ProgramPoint),
    /// A command, or the first line of one.
    Start(ComId),
    Else(ComId),
    End(ComId),
}

/// Where a run starts that shows a counterexample to an assertion.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ProgramPoint {
    Before(ComId),
    After(ComId),
}

impl Row<'_> {
    pub fn assertion(&self) -> Option<&Formula> {
        if let Kind::Assertion(assertion, _) = self.kind { Some(assertion) } else { None }
    }
}

/// They read back as the same program. `is_whole` abridges nothing.
pub(super) fn rows<'a>(
    statement: &'a Statement,
    block: &'a Block,
    root: ComId,
    is_whole: bool,
) -> Vec<Row<'a>> {
    let printer = if is_whole { Printer::for_source } else { Printer::for_view };
    let notation = statement.shown_notation();
    let mut writer = Writer { statement, printer: printer(&statement.tree, notation), rows: Vec::new() };
    writer.block(block, 0, ProgramPoint::Before(root));
    writer.rows
}

pub(super) fn command_of(step: &Dcom) -> Option<ComId> {
    match *step {
        Dcom::Implies(_) => None,
        Dcom::Plain { command, .. } | Dcom::If { command, .. } | Dcom::While { command, .. } => Some(command),
    }
}

struct Writer<'a> {
    statement: &'a Statement,
    printer: Printer<'a>,
    rows: Vec<Row<'a>>,
}

impl<'a> Writer<'a> {
    fn block(&mut self, block: &'a Block, indent: u32, mut place: ProgramPoint) {
        self.assertion(block.pre.as_ref(), indent, place);
        let mut is_first = true;
        for step in &block.steps {
            let Some(command) = command_of(step) else {
                self.append(" ->>");
                self.assertion(step.post(), indent, place);
                continue;
            };
            if !std::mem::take(&mut is_first) {
                self.append(self.words(Command::Seq)[0].trim_end());
            }
            place = ProgramPoint::Before(command);
            match step {
                Dcom::If { guard, branches, .. } => self.compound(command, *guard, branches, indent + 1),
                Dcom::While { guard, body, .. } => {
                    self.compound(command, *guard, std::slice::from_ref(body), indent + 1)
                }
                Dcom::Plain { .. } | Dcom::Implies(_) => {
                    let text = self.printer.line(&Term::node(command)).text();
                    self.code(text, indent + 1, command, Kind::Start);
                }
            }
            // What a loop leaves is shown by its last test.
            let after =
                if self.statement.tree[command].is_loop() { place } else { ProgramPoint::After(command) };
            self.assertion(step.post(), indent, if matches!(step, Dcom::If { .. }) { after } else { place });
            place = after;
        }
    }

    fn compound(&mut self, command: ComId, guard: ExprId, blocks: &'a [Block], indent: u32) {
        let words = self.words(self.statement.tree[command].command());
        let guard = self.printer.line(&Term::node(guard)).text();
        self.code(format!("{}{guard}{}", words[0], words[1].trim_end()), indent, command, Kind::Start);
        for (at, block) in blocks.iter().enumerate() {
            self.block(
                block,
                indent + u32::from(block.post().is_some() || block.pre.is_some()),
                ProgramPoint::Before(command),
            );
            let kind = if at + 1 < blocks.len() { Kind::Else } else { Kind::End };
            self.code(words.get(at + 2).map_or("", |word| word.trim()).into(), indent, command, kind);
        }
    }

    /// A command's spelling without its parts.
    fn words(&self, command: Command) -> Vec<&'static str> {
        let segments = self.printer.edition().spelling(command).segments();
        segments
            .filter_map(|segment| if let Segment::Text(text) = segment { Some(text) } else { None })
            .collect()
    }

    fn code(&mut self, text: String, indent: u32, command: ComId, kind: fn(ComId) -> Kind<'a>) {
        self.rows.push(Row { indent, text, span: self.statement.tree.span(command), kind: kind(command) });
    }

    fn assertion(&mut self, decoration: Option<&'a Decoration>, indent: u32, place: ProgramPoint) {
        let Some(Decoration { assertion, span }) = decoration else { return };
        let shown = if *span == Span::default() { &assertion.expanded(self.statement) } else { assertion };
        let text = format!("{{{{ {} }}}}", self.statement.text(shown));
        self.rows.push(Row { indent, text, span: *span, kind: Kind::Assertion(assertion, place) });
    }

    fn append(&mut self, text: &str) {
        if let Some(last) = self.rows.last_mut() {
            last.text += text;
        }
    }
}

/// The commands that are still to run at a place.
pub(super) fn rest(statement: &Statement, root: ComId, place: ProgramPoint) -> Vec<ComId> {
    let tree = &statement.tree;
    let (ProgramPoint::Before(target) | ProgramPoint::After(target)) = place;
    let (mut reversed, mut at) = (Vec::new(), root);
    while let Some(inner) =
        tree[at].commands().find(|&c| at != target && tree.descendants(c).any(|id| id == target.node()))
    {
        match tree[at] {
            Com::Seq(first, second) if first == inner => reversed.push(second),
            around => reversed.extend(around.is_loop().then_some(at)),
        }
        at = inner;
    }
    reversed.extend((place == ProgramPoint::Before(target)).then_some(target));
    reversed.reverse();
    reversed
}
