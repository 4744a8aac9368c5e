//! Coq checks the proofs.

use std::fs;
use std::path::Path;

use imp_core::Notation;
use imp_core::report::Format;

use crate::programs::{self, AT_THE_LIMIT, FACTORIAL};
use crate::{derivation, export, folder, run, succeed};

const IMPORT: &str = "From LF Require Import Maps Imp.\n";

fn proof(source: &str, state: &str) -> Result<String, String> {
    export(&derivation(source, state, Format::Coq))
}

fn standalone(source: &str, state: &str) -> String {
    let mut request = derivation(source, state, Format::Coq);
    request.standalone = true;
    export(&request).unwrap()
}

/// The definitions that a standalone proof brings.
pub(crate) fn prelude() -> String {
    let own = proof("skip", "").unwrap().replace(IMPORT, "");
    standalone("skip", "").strip_suffix(&own).unwrap().to_owned()
}

/// Checks many proofs in one run, each in a module of its own.
fn check_all(folder: &Path, proofs: &[String]) {
    let mut file = prelude();
    for (at, proof) in proofs.iter().enumerate() {
        let name = if proof.contains("Example evaluation") { "evaluation" } else { "derivation" };
        let proof = proof.split_once(IMPORT).unwrap().1;
        file += &format!("Module M{at}.\n{proof}End M{at}.\nPrint Assumptions M{at}.{name}.\n");
    }
    fs::write(folder.join("all.v"), file).unwrap();
    assert_eq!(succeed(folder, "coqc", &["all.v"]), "Closed under the global context\n".repeat(proofs.len()));
}

#[test]
fn coq_accepts_the_examples_random_programs_and_any_name() {
    let mut proofs = Vec::new();
    for (source, state) in programs::examples() {
        match proof(&source, &state) {
            Ok(proof) => proofs.push(proof),
            Err(why) => {
                let reasons = ["without extensions", "CSE 505", "no final state", "no derivation"];
                assert!(reasons.iter().any(|reason| why.contains(reason)), "{source}\n{why}");
            }
        }
    }
    assert!(proofs.len() >= 10);
    let others = [programs::random(60), programs::hostile(), programs::awkward()[1..].to_vec()].concat();
    proofs.extend(others.iter().map(|(source, state)| proof(source, state).unwrap()));
    proofs.push(proof("~ (X <= 2) && true", "X !-> 1 ; X !-> 3").unwrap());
    for index in 0..13 {
        let mut request = derivation(FACTORIAL, "X !-> 3", Format::Coq);
        request.subtree = Some(index);
        request.input.show = Some(Notation::ALL[index as usize % 4]);
        request.expressions = true;
        proofs.push(export(&request).unwrap());
    }
    check_all(&folder("coq"), &proofs);
}

#[test]
fn coq_accepts_a_proof_at_each_limit() {
    let rules = proof(AT_THE_LIMIT, "").unwrap();
    assert_eq!(rules.matches("apply E_").count(), 2_000);
    let numbers = proof("X := 400 * 500; if X <= X then Y := X - 199999 else skip end", "").unwrap();
    // Only a long proof defines numbers, whose type this variable could hide.
    let long = proof("nat := 1; while X <= 250 do X := X + 1 end", "").unwrap();
    check_all(&folder("coq-limits"), &[rules, numbers, long]);
}

#[test]
fn coq_rejects_an_altered_final_state() {
    let folder = folder("coq-altered");
    let check = |text: &str| {
        fs::write(folder.join("derivation.v"), text).unwrap();
        run(&folder, "coqc", &["derivation.v"])
    };
    for (text, right, wrong) in [
        (standalone("X := 2; Y := X + 1", ""), "(Y !-> 3 ;", "(Y !-> 4 ;"),
        (standalone(FACTORIAL, "X !-> 3"), "(X !-> 0 ; st6)", "(X !-> 1 ; st6)"),
        (standalone("while X <> 260 do X := X + 1 end", ""), "!-> 260 ; st259", "!-> 261 ; st259"),
    ] {
        assert_eq!(check(&text), Ok(String::new()));
        let error = check(&text.replace(right, wrong)).unwrap_err();
        assert!(error.contains("Unable to unify") || error.contains("eq_refl"), "{error}");
    }
}

#[test]
fn a_proof_imports_either_volume() {
    for (plf, volume) in [(false, "LF"), (true, "PLF")] {
        let folder = folder(volume);
        let mut request = derivation(FACTORIAL, "X !-> 2", Format::Coq);
        request.plf = plf;
        let files = [
            ("Maps.v", "Require Export Coq.Strings.String.".into()),
            ("Imp.v", prelude() + "Export Imp."),
            ("derivation.v", export(&request).unwrap()),
        ];
        for (name, text) in files {
            fs::write(folder.join(name), text).unwrap();
            succeed(&folder, "coqc", &["-Q", ".", volume, name]);
        }
    }
}

#[test]
fn a_small_proof_reads_as_one_written_by_hand() {
    let expected = "
Example derivation :
  empty_st =[ X := 7; if X > 5 then Y := X else skip end ]=> (Y !-> 7 ; X !-> 7).
Proof.
  apply E_Seq with (X !-> 7).
  - apply E_Asgn. reflexivity.
  - apply E_IfTrue.
    + reflexivity.
    + apply E_Asgn. reflexivity.
Qed.
";
    let note = "(* For <> and >, this needs the book's edition of 2022 or later. *)\n";
    assert_eq!(
        proof("X := 7; if X > 5 then Y := X else skip end", ""),
        Ok([note, IMPORT, expected].concat())
    );
}

#[test]
fn a_refusal_says_why() {
    for (source, why) in [
        ("while true do break end", "uses `break`"),
        ("for (X := 0; X <= 1; X := X + 1) do skip end", "uses `for`"),
        ("X := 4 / 2", "uses `/`"),
        ("X := ANY", "uses `ANY`"),
        ("\"x\" <- 1", "CSE 505"),
        ("while true do skip end", "no final state"),
        ("X := 200001", "the number 200001"),
        ("X := 1000 * 1000 - 1000 * 1000", "the number 1000000"),
        ("while X <= 99 do X := X + 1; Y := 100000 end", "add up to"),
        (&format!("skip; {AT_THE_LIMIT}"), "at most 2,000"),
    ] {
        let refusal = proof(source, "").unwrap_err();
        assert!(refusal.contains(why), "{source}: {refusal}");
    }
}
