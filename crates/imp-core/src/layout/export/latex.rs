//! LaTeX, with `ebproof` for the trees.

use super::paper::{Block, Paper, label, labelled, premises};
use crate::layout::derivation::NO_RULE;
use crate::layout::derivation::sheet::{Above, Figure};
use crate::layout::table::Table;
use crate::syntax::print::{Line, Role};

const PACKAGES: &str = r"\usepackage[T1]{fontenc} \usepackage{lmodern,ebproof,graphicx,xcolor}";
/// The commands for α to ω.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
    varsigma sigma tau upsilon phi chi psi omega";

pub(crate) fn write(paper: &Paper, standalone: bool) -> String {
    let mut out = if standalone {
        format!(
            "\\documentclass{{article}}\n\\usepackage[a4paper,margin=2cm]{{geometry}}\n{PACKAGES}\n\\begin{{document}}\n\\begingroup\\small\n"
        )
    } else {
        format!(
            "% The preamble needs: {PACKAGES}\n% It cannot also load bussproofs, which defines prooftree too.\n% In beamer, the frame must be [fragile,allowframebreaks].\n\\begingroup\\footnotesize\n"
        )
    };
    out += include_str!("preludes/macros.tex");
    for block in &paper.blocks {
        out += &match block {
            Block::Heading { indent, name, title, is_gap } => format!(
                "\n\\imptitle{{{indent}}}{{{}{}}}{{{}}}{}",
                spell(name),
                if name.pieces.is_empty() { "" } else { " " },
                escaped(title),
                if *is_gap { "" } else { "\\nopagebreak" }
            ),
            Block::Figure { indent, figure } => format!(
                "\\impblock{{{indent}}}{{\\begin{{prooftree}}\n{}\\end{{prooftree}}}}",
                inference(figure, 0)
            ),
            Block::Line { indent, line } => format!("\\impline{{{indent}}}{{{}}}", spell(line)),
            Block::Table { table, widths } => tabular(table, widths),
        };
        out.push('\n');
    }
    out + "\\endgroup\n" + if standalone { "\\end{document}\n" } else { "" }
}

/// Premises come before their conclusion.
fn inference(figure: &Figure, at: usize) -> String {
    let judgment = &figure.judgments[at];
    let (indent, line) = ("  ".repeat(judgment.depth as usize + 1), spell(&judgment.line));
    let Above::Bar { rule, stacked, .. } = &judgment.above else {
        return match label(judgment).as_ref().map(spell) {
            None => format!("{indent}\\hypo{{{line}}}\n"),
            Some(label) => format!("{indent}\\hypo{{{label}}} \\infer[no rule]1{{{line}}}\n"),
        };
    };
    let premises = premises(figure, at);
    let (mut out, mut count) = (String::new(), premises.len());
    if *stacked {
        out += &format!("{indent}  \\hypo{{\\begin{{tabular}}[b]{{@{{}}c@{{}}}}\n");
        for premise in premises {
            out += &format!("{indent}    {} \\\\\n", spell(&labelled(&figure.judgments[premise])));
        }
        out += &format!("{indent}  \\end{{tabular}}}}\n");
        count = 1;
    } else {
        out.extend(premises.into_iter().map(|premise| inference(figure, premise)));
    }
    out + &format!("{indent}\\infer{count}[{}]{{{line}}}\n", escaped(rule.as_deref().unwrap_or(NO_RULE)))
}

fn tabular(table: &Table, widths: &[usize]) -> String {
    let heading = |(text, width): (&String, _)| format!("\\impcolumn{{{width}}}{{{}}}", escaped(text));
    let mut out = format!(
        "\\smallskip\\impline{{0}}{{\\begin{{tabular}}[b]{{@{{}}{}@{{}}}}\n  {} \\\\ \\hline\n",
        "l".repeat(widths.len()),
        table.headings.iter().zip(widths).map(heading).collect::<Vec<_>>().join(" & ")
    );
    for row in &table.rows {
        out += &format!("  {} \\\\\n", row.iter().map(spell).collect::<Vec<_>>().join(" & "));
    }
    out + "\\end{tabular}}\\medskip"
}

fn spell(line: &Line) -> String {
    let mut out = String::new();
    for run in line.pieces.chunk_by(|a, b| a.marked == b.marked) {
        let mut spelled = String::new();
        for piece in run {
            let (text, sub) = (escaped(&piece.text), &piece.sub);
            spelled += &match piece.role {
                Role::State(_) => format!("\\impstate{{{text}}}{{{sub}}}"),
                Role::Name(_) => format!("\\impname{{{text}}}{{{sub}}}"),
                Role::Part => format!("\\imppart{{{sub}}}"),
                Role::Keyword => format!("\\impkey{{{text}}}"),
                _ => text,
            };
        }
        out += &if run[0].marked { format!("\\impmark{{{spelled}}}") } else { spelled };
    }
    out
}

fn escaped(text: &str) -> String {
    let (mut out, mut before) = (String::new(), '\0');
    for c in text.chars() {
        // The font joins these pairs into dashes and quotes, and TeX reads two spaces as one.
        if c == before && "-<>,' ".contains(c) {
            out += "{}";
        }
        before = c;
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out += r"\textbackslash{}",
            '~' => out += r"\textasciitilde{}",
            '^' => out += r"\textasciicircum{}",
            '`' | 'ˋ' => out += r"\textasciigrave{}",
            '…' => out += r"\impdots{}",
            '⋮' => out += r"$\vdots$",
            '†' => out += r"\dag{}",
            'α'..='ω' => {
                out.extend(["$\\", GREEK.split(' ').nth(c as usize - 'α' as usize).unwrap_or(""), "$"])
            }
            ' '..='~' | '¡'..='ž' if !"\u{ad}ĦħĲĳĸĿŀŉŦŧ".contains(c) => out.push(c),
            _ => out += &format!("\\impchar{{{:04X}}}", c as u32),
        }
    }
    out
}
