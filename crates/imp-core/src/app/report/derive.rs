//! `imp derive`.

use std::ops::Range;
use std::rc::Rc;

use serde_json::{Value, json};

use super::job::{Body, Job, state_json};
use super::{Format, export, run};
use crate::app::protocol::derivation::NodeRef;
use crate::engine::goal::Deriver;
use crate::engine::{Cursor, Machine};
use crate::lang::Term;
use crate::semantics::Derivation;
use crate::syntax::print::Printer;

/// Columns of a node's command. The commands of a long sequence's nodes would add up to its square.
const COMMAND_COLUMNS: usize = 2_000;

pub(super) fn derive(job: &mut Job, format: Format) -> Option<Body> {
    let program = job.session.program().ok()?;
    if program.root().is_none() {
        return job.refuse("A stack program has no derivation. `imp stack` shows its trace.");
    }
    let mut body = run::run(job)?;
    if !job.request.json || format != Format::Text {
        body.text = export::export(job, format)?;
        body.set("text", body.text.clone());
    }
    if job.request.json {
        let root = job.wait(|session| session.goal(NodeRef::default(), false))?;
        let window = job.window(root.size, "nodes");
        let printer = Printer {
            columns: COMMAND_COLUMNS,
            ..Printer::for_source(&program.tree, job.session.notation())
        };
        match job.session.expression() {
            Ok(expression) => job.write_list(
                "nodes",
                window.start,
                expression_nodes(&expression.0, &printer, window).into_iter(),
            ),
            Err(_) => {
                let deriver = job.session.deriver(job.request.expressions).ok()?;
                job.write_list("nodes", window.start, command_nodes(deriver, &printer, window));
            }
        }
    }
    Some(body)
}

fn command_nodes(deriver: Rc<Deriver>, printer: &Printer, window: Range<u64>) -> impl Iterator<Item = Value> {
    let next = |cursor: &Cursor| Some(cursor.clone()).and_then(|mut next| next.advance().ok().map(|_| next));
    let cursors = std::iter::successors(Some(deriver.run.timeline.at(window.start)), next);
    window.zip(cursors).map(move |(index, cursor)| {
        let (depth, inference) = (cursor.depth(), deriver.goal_at(cursor).inference());
        let mut node = node_json(index, depth, &inference, printer);
        if let Some(expression) =
            inference.premises.iter().find(|premise| deriver.expressions && premise.is_inference())
        {
            node["expression"] = expression_nodes(expression, printer, 0..u64::MAX).into();
        }
        node
    })
}

fn expression_nodes(derivation: &Derivation, printer: &Printer, window: Range<u64>) -> Vec<Value> {
    let nodes = (0..window.end).zip(derivation.nodes().filter(|(_, node)| node.is_inference()));
    nodes
        .skip(window.start as usize)
        .map(|(index, (depth, node))| node_json(index, depth as u64, node, printer))
        .collect()
}

/// Both `ceval` and an expression's judgment have a state, a phrase and a result, in that order.
fn node_json(index: u64, depth: u64, node: &Derivation, printer: &Printer) -> Value {
    let state = |term: &Term| {
        if let Term::State(_, state) = term { state_json(printer.tree, state) } else { Value::Null }
    };
    let [before, phrase, result, rest @ ..] = node.conclusion.arguments() else { return Value::Null };
    let (rule, command) = (node.rule().map(|rule| rule.name), printer.line(phrase).text());
    let mut fields = json!({ "index": index, "depth": depth, "rule": rule, "command": command, "before": state(before), "after": state(result) });
    if let Term::Num(_) | Term::Bool(_) = result {
        fields["after"] = state(before);
        fields["value"] = printer.value(result).text().into();
    }
    if let [signal @ Term::Signal(_)] = rest {
        fields["signal"] = printer.value(signal).text().into();
    }
    fields
}
