//! The start states to try on two programs, the small ones first.

use std::collections::HashSet;
use std::iter::from_fn;
use std::rc::Rc;

use crate::lang::{Expr, Language, Node, Num, Op, Program, Var};

const MOST_STATES: usize = 20_000;
/// The search opens with every combination of the first few values, up to about this many.
const OPENING_STATES: usize = 1_000;
const OPENING_VALUES: usize = 6;

/// The variables that are not 0.
pub(crate) type Start = Vec<(Var, Num)>;

/// For each variable that varies, its value as a place among the values.
type Picks = Vec<usize>;

/// No state comes twice. The programs' variables must have the same slots.
pub(crate) fn candidates(programs: [&Program; 2]) -> impl Iterator<Item = Start> + use<> {
    let nodes = || {
        programs.into_iter().flat_map(|program| {
            let tree = &program.tree;
            program
                .root()
                .into_iter()
                .flat_map(|root| tree.descendants(root))
                .map(move |id| (tree, &tree[id]))
        })
    };
    let language = programs[0].tree.language;
    let mut variables = Vec::new();
    let mut values: Vec<Num> = (-4..=12).chain([16, 25]).map(Num::from).collect();
    values.extend(programs[0].start.iter().map(|(_, n)| n.clone()));
    for (_, kind) in nodes() {
        variables.extend(kind.variable());
        if let Node::Expr(Expr::Num(n)) = kind {
            values.extend(neighbours(n));
        }
    }
    variables.sort_unstable();
    variables.dedup();
    values.retain(|n| language == Language::Cse505 || !n.is_negative());
    let size = |n: &Num| (n.bits(), n.is_negative(), n.clone());
    values.sort_by_key(size);
    values.dedup();

    // A constant that stands beside a variable, as in `X = 42`, is likely to matter to that one.
    let mut favourites = vec![Vec::new(); variables.len()];
    for (tree, kind) in nodes() {
        if let Node::Expr(Expr::Binary(_, left, right)) = *kind
            && let (Expr::Id(x), Expr::Num(n)) | (Expr::Num(n), Expr::Id(x)) = (&tree[left], &tree[right])
            && let Ok(slot) = variables.binary_search(x)
        {
            favourites[slot]
                .extend(neighbours(n).filter_map(|n| values.binary_search_by_key(&size(&n), size).ok()));
        }
    }

    let mut seen = HashSet::new();
    picks(values.len(), favourites.into())
        .filter(move |picks| seen.insert(picks.iter().fold(0, |hash, &pick| scrambled(hash ^ pick as u64))))
        .take(MOST_STATES)
        .map(move |picks| {
            let set = variables.iter().zip(picks).filter(|&(_, pick)| pick != 0);
            set.map(|(x, pick)| (*x, values[pick].clone())).collect()
        })
}

fn neighbours(n: &Num) -> impl Iterator<Item = Num> {
    [0, 1, -1].into_iter().filter_map(|step| n.apply(Op::Add, &Num::from(step)).ok())
}

fn picks(values: usize, favourites: Rc<[Vec<usize>]>) -> impl Iterator<Item = Picks> {
    let variables = favourites.len();
    // Every combination of the first `base` values, unless there are more than `most`.
    let all = move |base: usize, most: usize| {
        let count = base.checked_pow(variables as u32).filter(|&count| count <= most).unwrap_or(0);
        (0..count)
            .map(move |n| (0..variables as u32).map(|place| n / base.pow(place) % base).collect::<Picks>())
    };
    let opening = (1..=OPENING_VALUES.min(values)).flat_map(move |base| all(base, OPENING_STATES));

    // Each value in one variable at a time, and then in all of them.
    let mut single = (1..values).flat_map(move |value| {
        (0..=variables).map(move |only| {
            (0..variables).map(|x| if only == x || only == variables { value } else { 0 }).collect::<Picks>()
        })
    });
    let mut seed = 0;
    let mut draw = move |below: usize| {
        seed += 1;
        (scrambled(seed) % below as u64) as usize
    };
    let mixed = (0..MOST_STATES).map(move |_| {
        let pick = |liked: &Vec<usize>| match draw(4) {
            0 | 1 if !liked.is_empty() => liked[draw(liked.len())],
            0 | 2 => draw(OPENING_VALUES.min(values)),
            _ => draw(values),
        };
        favourites.iter().map(pick).collect::<Picks>()
    });
    // They take turns, so that neither is starved when a long program allows only a few tries.
    let mut combined = all(values, MOST_STATES).chain(mixed);
    let turns = from_fn(move || Some([single.next(), combined.next()]).filter(|turn| turn != &[None, None]));
    opening.chain(turns.flatten().flatten())
}

/// SplitMix64's mixing of bits. The same on every machine, so a verdict is too.
pub(super) fn scrambled(n: u64) -> u64 {
    let n = n.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let n = (n ^ n >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let n = (n ^ n >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    n ^ n >> 31
}
