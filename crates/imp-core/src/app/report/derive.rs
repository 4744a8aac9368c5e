//! `imp derive`.

use std::ops::Range;

use serde_json::{Value, json};

use super::{Body, Format, Job, export, run, state_json};
use crate::app::protocol::derivation::NodeRef;
use crate::engine::Machine;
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
        let nodes = match job.session.expression() {
            Ok(expression) => expression_nodes(&expression.0, &printer, window),
            Err(_) => command_nodes(job, &printer, window)?,
        };
        body.set("nodes", nodes);
    }
    Some(body)
}

fn command_nodes(job: &Job, printer: &Printer, window: Range<u64>) -> Option<Vec<Value>> {
    let deriver = job.session.deriver(job.request.expressions).ok()?;
    let mut cursor = deriver.run.timeline.at(window.start);
    let mut nodes = Vec::new();
    for index in window {
        let inference = deriver.goal_at(cursor.clone()).inference();
        let mut node = node_json(index, cursor.depth(), &inference, printer);
        if let Some(expression) =
            inference.premises.first().filter(|premise| job.request.expressions && premise.is_inference())
        {
            node["expression"] = expression_nodes(expression, printer, 0..u64::MAX).into();
        }
        nodes.push(node);
        if cursor.advance().is_err() {
            break;
        }
    }
    Some(nodes)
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
