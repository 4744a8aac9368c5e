//! Random problems, held to z3 and to brute force.

use std::io::Write;
use std::ops::Range;
use std::process::{Command, Stdio};

use super::problem::{FREE, Family, Formula, Generator, PRELUDE};
use super::{FUEL, answer};
use crate::solver::{Answer, Fuel, Unknown, omega, solve};

/// What z3 says of each script: satisfiable or not, or `None` if it gives up.
fn z3(scripts: &[String]) -> Vec<Option<bool>> {
    let check = |script: &String| {
        let tactic =
            if script.contains("exists") || script.contains("forall") { "(or-else qsat smt)" } else { "smt" };
        format!("(push)\n{script}\n(check-sat-using (then simplify {tactic}))\n(pop)\n")
    };
    let input: String = scripts.iter().map(check).collect();
    let mut z3 = Command::new("z3")
        .args(["-in", "-t:1000"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("z3 is on PATH: scripts/test installs it");
    let mut stdin = z3.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()).unwrap());
        String::from_utf8(z3.wait_with_output().unwrap().stdout).unwrap()
    });
    let verdict = |line| match line {
        "sat" => Some(true),
        "unsat" => Some(false),
        "unknown" => None,
        _ => panic!("z3 said {line}"),
    };
    let verdicts: Vec<_> = output.lines().map(verdict).collect();
    assert_eq!(verdicts.len(), scripts.len());
    verdicts
}

fn script(problem: &Formula) -> String {
    format!("{PRELUDE}(assert {})", problem.text())
}

#[derive(Debug, Default)]
struct Tally {
    sat: usize,
    unsat: usize,
    unknown: usize,
    /// Answers that neither z3 nor evaluation could check.
    unchecked: usize,
}

fn campaign(family: Family, seeds: Range<u64>) -> Tally {
    let (mut tally, mut questions) = (Tally::default(), Vec::new());
    for seed in seeds {
        let problem = Generator::problem(family, seed);
        match solve(&problem.build(), &mut { FUEL }) {
            Answer::Sat(model) => {
                tally.sat += 1;
                let values: Vec<_> = (0..FREE).map(|x| model.value(Unknown(x)).to_string()).collect();
                let numbers: Option<Vec<_>> = values.iter().map(|n| n.parse().ok()).collect();
                if let Some(truth) = numbers.and_then(|numbers| problem.truth(&numbers)) {
                    assert!(truth, "{family:?} {seed}: {values:?} is no model of {}", problem.text());
                } else {
                    let fix = |(x, n): (usize, &String)| match n.strip_prefix('-') {
                        Some(size) => format!("(assert (= x{x} (- {size})))"),
                        None => format!("(assert (= x{x} {n}))"),
                    };
                    let fixed: String = values.iter().enumerate().map(fix).collect();
                    questions.push(((seed, true), script(&problem) + &fixed));
                }
            }
            Answer::Unsat => {
                tally.unsat += 1;
                for i in 0..343 {
                    let values = [i % 7 - 3, i / 7 % 7 - 3, i / 49 - 3];
                    assert_ne!(problem.truth(&values), Some(true), "{family:?} {seed}: {}", problem.text());
                }
                questions.push(((seed, false), script(&problem)));
            }
            Answer::Unknown => tally.unknown += 1,
        }
    }
    let (ours, scripts): (Vec<_>, Vec<_>) = questions.into_iter().unzip();
    for (((seed, ours), theirs), script) in ours.into_iter().zip(z3(&scripts)).zip(&scripts) {
        assert_ne!(theirs, Some(!ours), "{family:?} {seed}: {script}");
        tally.unchecked += usize::from(theirs.is_none());
    }
    tally
}

#[track_caller]
fn agrees(family: Family, most_unknown: usize) {
    let tally = campaign(family, 0..150);
    assert!(tally.sat >= 10 && tally.unsat >= 10 && tally.unknown <= most_unknown, "{tally:?}");
}

#[test]
fn linear_problems_are_decided() {
    agrees(Family::Linear, 0);
}

#[test]
fn narrow_bands_are_decided() {
    agrees(Family::Bands, 0);
}

#[test]
fn alternating_quantifiers_are_decided() {
    agrees(Family::Quantified, 0);
}

#[test]
fn calls_are_decided() {
    agrees(Family::Calls, 0);
}

#[test]
fn products_are_mostly_decided() {
    agrees(Family::Products, 8);
}

/// Branching settles most problems before the Omega test sees them, so here it has them to itself.
#[test]
fn the_omega_test_gives_solutions_and_true_causes() {
    let mut refuted = Vec::new();
    for seed in 0..200 {
        let terms = super::conjuncts(&Generator::problem(Family::Bands, seed).build());
        let sums: Vec<_> = terms.iter().filter_map(|p| p.as_inequality()).collect();
        match omega::solve(&sums, &mut Fuel(FUEL)).unwrap() {
            Ok(point) => assert!(sums.iter().all(|sum| sum.at(&point) >= 0.into()), "{seed}"),
            Err(core) => refuted.push(super::Prop::all(core.iter().map(|&i| terms[i].clone())).to_smtlib()),
        }
    }
    assert!(refuted.len() > 20);
    assert!(!z3(&refuted).contains(&Some(true)));
}

#[test]
fn the_smtlib_form_means_the_same() {
    let families = [Family::Linear, Family::Quantified, Family::Calls, Family::Products];
    let problems =
        families.into_iter().flat_map(|family| (0..15).map(move |seed| Generator::problem(family, seed)));
    let (props, scripts): (Vec<_>, Vec<_>) = problems.map(|p| (p.build(), p.build().to_smtlib())).unzip();
    let both = props.iter().zip(z3(&scripts)).filter_map(|(p, theirs)| Some((p, answer(p)?, theirs?)));
    assert!(both.inspect(|(p, ours, theirs)| assert_eq!(ours, theirs, "{p:?}")).count() > 50);
}

#[test]
#[ignore = "100,000 problems take many minutes"]
fn long_campaign() {
    for family in [Family::Linear, Family::Bands, Family::Quantified, Family::Calls, Family::Products] {
        println!("{family:?}: {:?}", campaign(family, 1000..21_000));
    }
}
