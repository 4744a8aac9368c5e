//! LaTeX and Typst set the exports, and nothing leaves the margins. Pictures are sound XML.

use std::fs;
use std::path::Path;

use imp_core::report::{Command, Format, Request};

use crate::programs::{self, AT_THE_LIMIT, FACTORIAL};
use crate::{derivation, export, folder, succeed};

/// The margins of a standalone file, in points.
const STANDALONE: [f32; 4] = [56.0, 50.0, 540.0, 825.0];

/// Each program's derivation, and for some their other forms and traces.
fn exports(format: Format, standalone: bool) -> Vec<String> {
    let own = [programs::examples(), programs::hostile(), programs::awkward()].concat();
    let mut texts = Vec::new();
    for (at, (source, state)) in own.iter().chain(&programs::random(8)).enumerate() {
        let mut whole = derivation(source, state, format);
        (whole.standalone, whole.input.fuel) = (standalone, Some(if standalone { 200 } else { 25 }));
        let mut other: Request = whole.clone();
        // The two settings give each program different forms.
        match (at + usize::from(standalone)) % 3 {
            0 => (other.folded, other.expressions) = (true, true),
            1 => (other.command, other.format, other.count) = (Command::Step, Some(format), Some(16)),
            _ => (other.command, other.format, other.count) = (Command::Stack, Some(format), Some(16)),
        }
        for request in [whole, other] {
            match export(&request) {
                Ok(text) => texts.push(text),
                Err(why) => {
                    let reasons = ["stack program", "`break`", "`||`"];
                    assert!(reasons.iter().any(|reason| why.contains(reason)), "{source}: {why}")
                }
            }
        }
    }
    let letters: Vec<char> = ('\u{a0}'..='\u{17f}').chain('α'..='ω').collect();
    let names = letters.chunks(20).map(|name| format!("\"{}\" := 1; ", String::from_iter(name)));
    let mut last = derivation(&(names.collect::<String>() + "skip"), "", format);
    last.standalone = standalone;
    texts.push(export(&last).unwrap());
    if standalone {
        last.input.source = AT_THE_LIMIT.into();
        texts.push(export(&last).unwrap());
    }
    texts
}

/// Every word of `all.pdf` lies within `[left, top, right, bottom]`, and awkward names are still text.
fn check_pdf(folder: &Path, [left, top, right, bottom]: [f32; 4]) -> String {
    let words = succeed(folder, "pdftotext", &["-bbox", "all.pdf", "-"]);
    let mut count = 0;
    for word in words.lines().filter(|line| line.trim_start().starts_with("<word")) {
        let edge: Vec<f32> = word.split('"').skip(1).step_by(2).take(4).map(|n| n.parse().unwrap()).collect();
        assert!(edge[0] >= left && edge[1] >= top && edge[2] <= right && edge[3] <= bottom, "{word}");
        count += 1;
    }
    assert!(count > 10_000);
    let text = succeed(folder, "pdftotext", &["all.pdf", "-"]);
    for name in ["a_b", "Größe", "%#$&{}~^\\<>*)", "\\end{document}", "#panic()", "-- << ,,"] {
        assert!(text.contains(name), "{name} is not in {}", folder.display());
    }
    text
}

fn pdflatex(name: &str, document: &str, margins: [f32; 4]) -> String {
    let folder = folder(name);
    fs::write(folder.join("all.tex"), document).unwrap();
    succeed(&folder, "pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "all.tex"]);
    let log = String::from_utf8_lossy(&fs::read(folder.join("all.log")).unwrap()).into_owned();
    let faults: Vec<_> =
        log.lines().filter(|line| line.contains("Overfull") || line.contains("Missing char")).collect();
    assert!(faults.is_empty(), "{faults:#?}");
    check_pdf(&folder, margins)
}

fn typst(name: &str, document: &str, margins: [f32; 4]) -> String {
    const COMPILE: &str = "import typst\n\
        _, warnings = typst.compile_with_warnings('all.typ', output='all.pdf', ignore_system_fonts=True)\n\
        assert not warnings, [str(warning) for warning in warnings]";
    let folder = folder(name);
    fs::write(folder.join("all.typ"), document).unwrap();
    succeed(&folder, "python3", &["-c", COMPILE]);
    check_pdf(&folder, margins)
}

#[test]
fn latex_files_compile() {
    let files = exports(Format::Latex, true);
    let (preamble, _) = files[0].split_once("\\begin{document}").unwrap();
    let body = |file: &String| {
        let rest = file.strip_prefix(preamble).and_then(|rest| rest.strip_prefix("\\begin{document}"));
        rest.and_then(|rest| rest.strip_suffix("\\end{document}\n")).unwrap().to_owned()
    };
    let bodies: String = files.iter().map(body).collect();
    let text =
        pdflatex("latex", &format!("{preamble}\\begin{{document}}{bodies}\\end{{document}}"), STANDALONE);
    assert!(text.contains("iteration 999 of 999"));
}

#[test]
fn latex_fragments_fit_a_plain_article() {
    let fragments = exports(Format::Latex, false).concat();
    let packages = fragments.lines().next().unwrap().strip_prefix("% The preamble needs: ").unwrap();
    let document =
        format!("\\documentclass{{article}}{packages}\\begin{{document}}\n{fragments}\\end{{document}}");
    pdflatex("latex-fragments", &document, [133.0, 115.0, 479.0, 710.0]);
}

#[test]
fn fragments_stay_on_beamers_slides() {
    let trace = |command, source, state| {
        let mut request = derivation(source, state, Format::Latex);
        (request.command, request.format) = (command, Some(Format::Latex));
        request
    };
    let fragments = [
        derivation(FACTORIAL, "X !-> 5", Format::Latex),
        // Its table of states is too narrow to be scaled down.
        derivation("while X <> 0 do X := X - 1 end", "X !-> 23", Format::Latex),
        trace(Command::Step, FACTORIAL, "X !-> 5"),
        trace(Command::Stack, FACTORIAL, "X !-> 5"),
    ]
    .map(|request| export(&request).unwrap());
    let advice =
        |start| fragments[0].lines().find_map(|line| line.strip_prefix(start)).unwrap().trim_end_matches('.');
    let (packages, options) = (advice("% The preamble needs: "), advice("% In beamer, the frame must be "));
    let frame = |fragment: &String| format!("\\begin{{frame}}{options}{{Title}}\n{fragment}\\end{{frame}}\n");
    let slides: String = fragments.iter().map(frame).collect();
    for ratio in [43, 169] {
        let folder = folder(&format!("beamer-{ratio}"));
        let class = format!("\\documentclass[aspectratio={ratio}]{{beamer}}");
        fs::write(
            folder.join("all.tex"),
            format!("{class}{packages}\\begin{{document}}\n{slides}\\end{{document}}"),
        )
        .unwrap();
        let log = succeed(&folder, "pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "all.tex"]);
        assert!(!log.contains("Overfull"), "{log}");
        let text = succeed(&folder, "pdftotext", &["all.pdf", "-"]);
        for (shown, written) in [("E_", "E\\_"), ("CS_", "CS\\_"), ("SLoad", "SLoad")] {
            assert_eq!(text.matches(shown).count(), slides.matches(written).count(), "{shown}");
        }
    }
}

#[test]
fn typst_files_compile() {
    assert!(
        typst("typst", &exports(Format::Typst, true).concat(), STANDALONE).contains("iteration 999 of 999")
    );
}

#[test]
fn typst_fragments_fit_a_small_page() {
    let document = format!(
        "#set page(width: 400pt, height: 600pt, margin: 50pt)\n{}",
        exports(Format::Typst, false).concat()
    );
    typst("typst-fragments", &document, [49.0, 44.0, 351.0, 556.0]);
}

#[test]
fn pictures_are_xml_with_all_text_inside() {
    const CHECK: &str = "import glob, xml.etree.ElementTree as xml\n\
        for name in glob.glob('*.svg'):\n \
          svg = xml.parse(name).getroot()\n \
          _, _, width, height = map(float, svg.get('viewBox').split())\n \
          for text in svg.iter('{http://www.w3.org/2000/svg}text'):\n  \
            x, y, length = (float(text.get(key, 0)) for key in ['x', 'y', 'textLength'])\n  \
            assert 0 < x and x + length < width and 0 < y < height, name\n  \
            print(''.join(text.itertext()))";
    let folder = folder("svg");
    let trees = programs::hostile().into_iter().map(|(source, state)| {
        let mut request = derivation(&source, &state, Format::Svg);
        (request.command, request.format) = (Command::Ast, Some(Format::Svg));
        export(&request).unwrap()
    });
    for (at, picture) in exports(Format::Svg, true).into_iter().chain(trees).enumerate() {
        fs::write(folder.join(format!("{at}.svg")), picture).unwrap();
    }
    let text = succeed(&folder, "python3", &["-X", "utf8", "-c", CHECK]);
    for expected in ["\"</text>\" :=", "CAsgn \"</text>\"", "%#$&{}~^\\<>*)", "iteration 999 of 999"] {
        assert!(text.contains(expected), "{expected}");
    }
}

#[test]
fn plain_text_can_stand_in_a_coq_comment() {
    let folder = folder("text");
    let comments: String =
        exports(Format::Text, false).iter().map(|text| format!("(*\n{text}*)\n")).collect();
    fs::write(folder.join("comments.v"), comments + "Check 0.").unwrap();
    assert!(succeed(&folder, "coqc", &["comments.v"]).contains(": nat"));
}

#[test]
fn past_the_limit_a_part_can_be_exported() {
    for format in [Format::Latex, Format::Typst, Format::Svg] {
        let mut request = derivation(FACTORIAL, "X !-> 500", format);
        assert!(export(&request).unwrap_err().contains("2,003 rule applications"));
        request.folded = true;
        assert!(export(&request).unwrap().contains("iterations 2 to 500"));
        (request.folded, request.subtree) = (false, Some(3));
        assert!(export(&request).unwrap().contains("the selected judgment"));
        (request.command, request.format, request.count) = (Command::Step, Some(format), Some(2_001));
        assert!(export(&request).unwrap_err().contains("2,001 steps"));
    }
}
