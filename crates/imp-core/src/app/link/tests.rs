use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::{Input, Notation};

/// A link of the first release, with every field. It must open like this for ever.
const FROZEN: &str = "#v1=eNo9j0sKwkAMhq8yZl3BPrQPUXDlzrViReoY7WDpyEyqiHgWb-EFejEzljqr-T6SP8kTrJGQwUZkM7FYbaZiadpP-0bHa_DAUkHIBWsxGM7FuDPywmYbTqMdsyy1kmjZhF7MjDWZB9NZHoUfCD9hV2uOUbpmbU_ByE9dTqnvPScdG9pLZWSjCDIyDXpwarCCbDzqHxtdVa4x4v9N4S-C8Go5oeC2KEijdBIHaex4_69wO_MMJFL1mZd9wgGtOrrTcigs5QAvD64GLe_fTX99AWQtVU8z";

fn opened(address: &str) -> Document {
    open(address).expect("a sound link").expect("a link of ours")
}

fn packed_json(json: &str) -> String {
    format!("#v1={}", packed::pack(json))
}

#[test]
fn a_link_of_the_first_release_opens() {
    let input = Input {
        source: "Y := ANY; Größe := X".into(),
        state: "X !-> 5".into(),
        stack: "[3;4]".into(),
        choices: "3,7".into(),
        entry: "gcd 12 18".into(),
        notation: Some(Notation::Sf2019),
        show: Some(Notation::Sf2018),
        short_circuit: true,
        fuel: Some(5_000_000_000),
        follow: 40,
    };
    let position = Position { view: View::Stack, at: (1 << 32) + 1 };
    let settings = [("beside".into(), "\"ast\"".into())].into();
    let expected = Document { input, view: View::Steps, position, settings, present: true, embed: false };
    assert_eq!(opened(FROZEN), expected);
    assert_eq!(opened(&format!("https://example.org/imp/?utm=1&{}#top", &FROZEN[1..])), expected);
    assert_eq!(opened(&format!("{FROZEN}).")), expected);
}

/// An open tab of an earlier release may read what this one stores.
#[test]
fn the_stored_form_keeps_its_names() {
    let stored = concat!(
        r#"{"src":"Y := ANY; Größe := X","state":"X !-> 5","stack":"[3;4]","choices":"3,7","entry":"gcd 12 18","#,
        r#""notation":"sf2019","show":"sf2018","short_circuit":true,"fuel":5000000000,"follow":40,"view":"steps","#,
        r#""at":4294967297,"at_view":"stack","settings":{"beside":"\"ast\""},"present":true}"#
    );
    assert_eq!(opened(FROZEN).to_json(), stored);
    assert_eq!(Document::from_json(stored), Some(opened(FROZEN)));
    assert_eq!(Document::default().to_json(), r#"{"src":""}"#);
}

#[test]
fn what_a_later_release_adds_is_ignored() {
    let document = opened(&packed_json(r#"{"src":"skip","hoare":[{}],"view":"hoare","show":"sf2030"}"#));
    assert_eq!(
        (&*document.input.source, document.view, document.input.show),
        ("skip", View::Derivation, None)
    );
    assert_eq!(open("#v2=abc"), Err(Error::Newer));
}

#[test]
fn plain_links_keep_their_plus() {
    let document = opened("/imp/?src=X%20:=%201+2%26%26%23&at=3&view=steps&embed=1#state=X=5&present=1");
    assert_eq!((&*document.input.source, &*document.input.state), ("X := 1+2&&#", "X=5"));
    assert_eq!((document.view, document.position), (View::Steps, Position { view: View::Steps, at: 3 }));
    assert!(document.embed && document.present);
    assert_eq!(opened("#src=7%2 100%&at=-1").input.source, "7%2 100%");
}

#[test]
fn a_plus_is_a_space_where_only_that_reads() {
    for (address, source, state) in [
        ("?src=X+%3A%3D+Y+%2B+2&state=Y+%3D+40", "X := Y + 2", "Y = 40"),
        ("#src=while+X+%3E+0+do+skip+end", "while X > 0 do skip end", ""),
        ("?src=X:=40+2", "X:=40+2", ""),
        ("?src=X:=Y+2&state=Y+%3D+40", "X:=Y+2", "Y = 40"),
        ("?src=skip&state=X+!-%3E+1", "skip", "X !-> 1"),
        ("?src=X+:=+", "X+:=+", ""),
    ] {
        let input = opened(address).input;
        assert_eq!((&*input.source, &*input.state), (source, state), "{address}");
    }
}

#[test]
fn plain_parameters_amend_a_packed_link() {
    let document = opened(&format!("?embed=1&view=ast{FROZEN}"));
    assert_eq!((document.embed, document.view, &*document.input.state), (true, View::Ast, "X !-> 5"));
    assert_eq!(document.position.view, View::Stack);
}

#[test]
fn other_addresses_are_not_links() {
    for address in ["", "https://example.org/imp/", "https://example.org/?v=2&fbclid=x#top"] {
        assert_eq!(open(address), Ok(None), "{address}");
    }
}

#[test]
fn every_cut_is_noticed() {
    for end in "#v1".len()..FROZEN.len() {
        assert_eq!(open(&FROZEN[..end]), Err(Error::Damaged), "cut at {end}");
    }
}

#[test]
fn a_link_cannot_inflate_past_the_limit() {
    let with_source = |bytes| packed_json(&format!(r#"{{"src":"{}"}}"#, " ".repeat(bytes)));
    let limit = crate::lang::limits::TEXT_BYTES;
    assert_eq!(opened(&with_source(limit)).input.source.len(), limit);
    assert_eq!(open(&with_source(limit + 1)), Err(Error::TooLarge));
    assert_eq!(packed::unpack(&packed::pack(&" ".repeat(9 * limit))), Err(Error::TooLarge));
}

#[test]
fn deep_json_takes_no_stack() {
    let deep = format!(r#"{{"src":"skip","x":{}{}}}"#, "[".repeat(200_000), "]".repeat(200_000));
    assert_eq!(opened(&packed_json(&deep)).input.source, "skip");
}

fn document() -> impl Strategy<Value = Document> {
    use View::*;
    let view = || prop::sample::select(&[Derivation, Ast, Steps, Stack, Compare, Practice][..]);
    let notation = || prop::option::of(prop::sample::select(Notation::ALL));
    let input =
        (prop::array::uniform5("(?s).{0,40}"), notation(), notation(), any::<(bool, Option<u64>, u64)>());
    let input = input.prop_map(|(texts, notation, show, (short_circuit, fuel, follow))| {
        let [source, state, stack, choices, entry] = texts;
        Input { source, state, stack, choices, entry, notation, show, short_circuit, fuel, follow }
    });
    let settings = prop::collection::btree_map(".*", ".*", 0..3);
    (input, view(), view(), settings, any::<(u64, bool)>()).prop_map(
        |(input, view, unit, settings, (at, present))| Document {
            input,
            view,
            position: Position { view: unit, at },
            settings,
            present,
            embed: false,
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn links_come_back_whole(document in document()) {
        let parameter = pack(&document);
        let data = &parameter["v1=".len()..];
        prop_assert!(data.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'-' || c == b'_'));
        prop_assert!(data.ends_with(|c: char| c.is_ascii_alphanumeric()));
        prop_assert_eq!(&opened(&format!("#{parameter}")), &document);
        prop_assert_eq!(&opened(&format!("?{parameter}")), &document);
    }

    #[test]
    fn a_changed_character_never_opens_something_else(at in 4..FROZEN.len(), c in "[A-Za-z0-9_-]") {
        let changed = open(&format!("{}{c}{}", &FROZEN[..at], &FROZEN[at + 1..]));
        prop_assert!(changed == Err(Error::Damaged) || changed == open(FROZEN));
    }

    #[test]
    fn any_address_that_opens_can_be_shared_again(address in "([?#&=%]|v1=|src=|at=|view=|%[0-9A-F]{2}|.){0,30}") {
        if let Ok(Some(document)) = open(&address) {
            prop_assert_eq!(opened(&pack(&document)), document);
        }
    }
}
