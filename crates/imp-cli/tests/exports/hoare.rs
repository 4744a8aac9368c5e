//! Coq checks the proofs of triples.

use std::fs;

use imp_core::report::{Command, Format, Request};

use crate::{export, folder, run, succeed};

const IMPORT: &str = "From PLF Require Import Maps Imp Hoare.\n";
const DECORATED: &str = include_str!("../../../../examples/decorated.imp");

fn proof(source: &str, standalone: bool) -> Result<String, String> {
    let mut request = Request::default();
    (request.command, request.format, request.standalone) = (Command::Check, Some(Format::Coq), standalone);
    request.input.source = source.into();
    export(&request)
}

#[test]
fn coq_accepts_the_proofs_of_triples() {
    let sources = [
        DECORATED,
        include_str!("../../../../examples/triple-true.imp"),
        include_str!("../../../../examples/decorate-me.imp"),
        "{{ True }} skip {{ True }}",
        "{{ True }} X := m; Y := X + n {{ Y >= m /\\ (n = 0 -> X = Y) }}",
        "{{ X = m }} if X > Y && ~ Y = 0 then Z := X else Z := Y; skip end; W := Z {{ W >= min X Y }}",
        "{{ X <= 7 }} while X <= 6 do X := X + 1 end; if X = 7 then Y := 1 else Y := 2 end {{ Y = 1 }}",
        "{{ parity X = 0 }} X := X + 2 {{ fun st => st X mod 2 = 0 /\\ st X / 2 > 0 }}",
        "{{ Y = X * X }} Y := Y + 2 * X + 1; X := X + 1 {{ Y = X * X }}",
        "{{ True }} A1 := 1; Sum := A1 + 1; \"a b\" := 2 {{ Sum = 2 <-> A1 <> 0 }}",
        "{{ fun st => st X <= 3 }} WHILE X <= 2 DO X ::= X + 1 END {{ fun st => st X = 3 }}",
    ];
    let own = proof(sources[3], false).unwrap().replace(IMPORT, "");
    let mut file = proof(sources[3], true).unwrap().strip_suffix(&own).unwrap().to_owned();
    file += "From Coq Require Import Lia ZifyBool ZifyNat.\n";
    for (at, source) in sources.iter().enumerate() {
        let proof = proof(source, false).unwrap_or_else(|why| panic!("{source}: {why}"));
        let proof = proof.split_once("ZifyNat.\n").unwrap().1;
        file += &format!("Module M{at}.\n{proof}End M{at}.\nPrint Assumptions M{at}.derivation.\n");
    }
    let folder = folder("hoare");
    fs::write(folder.join("all.v"), file).unwrap();
    assert_eq!(
        succeed(&folder, "coqc", &["all.v"]),
        "Closed under the global context\n".repeat(sources.len())
    );
}

#[test]
fn coq_rejects_an_altered_postcondition() {
    let folder = folder("hoare-altered");
    fs::write(folder.join("proof.v"), proof(DECORATED, true).unwrap().replace("+ 3.", "+ 2.")).unwrap();
    let error = run(&folder, "coqc", &["proof.v"]).unwrap_err();
    assert!(error.contains("Cannot find witness"), "{error}");
}

#[test]
fn a_refusal_says_why() {
    assert!(proof("{{ True }} X := 1 {{ X = 2 }}", true).unwrap().starts_with("line 1: refuted"));
    for (source, why) in [
        ("cequiv <{ skip }> <{ skip }>", "Only a triple"),
        ("{{ True }} X := 2 * Y {{ fun st => exists k, st X = 2 * k }}", "a quantifier"),
        ("{{ Y = fact X }} X := X + 1; Y := Y * X {{ Y = fact X }}", "`fact X`"),
        ("{{ True }} if1 X > 9 then X := 9 end {{ X < 10 }}", "uses `if1`"),
        ("{{ True }} X := 70000 {{ X > 1 }}", "the number 70000"),
    ] {
        let refusal = proof(source, true).unwrap_err();
        assert!(refusal.contains(why), "{source}: {refusal}");
    }
}
