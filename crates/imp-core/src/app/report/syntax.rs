//! `imp ast` and `imp fmt`.

use serde_json::json;

use super::job::{Body, Job};
use crate::lang::Notation;
use crate::layout::syntax_tree::{Drawing, NO_TREE, label};
use crate::syntax;
use crate::syntax::print::Printer;

pub(super) fn ast(job: &mut Job) -> Option<Body> {
    let session = job.session;
    let program = session.program().ok()?;
    let Some(root) = program.root() else { return job.refuse(NO_TREE) };
    let (tree, mut body) = (&program.tree, Body::default());
    let printer = Printer::for_source(tree, session.notation());
    if job.request.json {
        let mut pending = vec![(root, 0)];
        let preorder: Vec<_> = std::iter::from_fn(|| {
            let (id, depth) = pending.pop()?;
            pending.extend(tree.written_children(id).into_iter().rev().map(|child| (child, depth + 1)));
            Some((id, depth))
        })
        .collect();
        let node = |index: u64| {
            let (id, depth) = preorder[index as usize];
            let (constructor, held) = label(&printer, id);
            json!({ "index": index, "depth": depth, "constructor": constructor.trim_end_matches('†'), "argument": held })
        };
        body.set("nodes", job.window(preorder.len() as u64, "nodes").map(node).collect::<Vec<_>>());
        body.set("term", syntax::format(tree, root, Notation::Constructors));
        return Some(body);
    }
    let drawing = Drawing::new(&Printer::for_view(tree, session.notation()), root, 0, &[]);
    let window = job.window(drawing.nodes.len() as u64, "nodes");
    for (placed, guides) in
        drawing.nodes.iter().zip(drawing.guides()).take(window.end as usize).skip(window.start as usize)
    {
        let node = drawing.node(&printer, placed);
        let words: Vec<String> =
            [node.constructor, node.held, node.note].into_iter().filter(|word| !word.is_empty()).collect();
        body.text += &format!("{guides}{}\n", words.join(" "));
    }
    Some(body)
}

pub(super) fn fmt(job: &mut Job) -> Option<Body> {
    let input = &job.request.input;
    // Only the source is printed, so which entry can run does not matter.
    match syntax::reformat(input, input.show) {
        Ok(text) => {
            job.diagnostics.retain(|found| found.severity != crate::Severity::Error);
            let mut body = Body::default();
            body.set("text", text.as_str());
            Some(Body { text, ..body })
        }
        Err(errors) => {
            job.diagnostics = errors;
            None
        }
    }
}
