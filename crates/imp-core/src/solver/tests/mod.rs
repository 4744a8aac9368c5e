mod conditions;
mod problem;
mod random;

pub(super) use self::conditions::note;
use super::term::Kind;
use super::{Answer, Int, Prop, Unknown, solve};
use crate::lang::Num;

const FUEL: u64 = 3_000_000;

fn n(value: i64) -> Int {
    Int::constant(value.into())
}

fn x(index: u32) -> Int {
    Int::unknown(Unknown(index))
}

fn less(a: &Int, b: &Int) -> Prop {
    Prop::at_most(b, a).negated()
}

fn natural(a: &Int) -> Prop {
    Prop::at_most(&n(0), a)
}

fn conjuncts(p: &Prop) -> Vec<Prop> {
    if let (Kind::All(ps), true) = (p.term.kind(), p.positive) {
        ps.iter().flat_map(conjuncts).collect()
    } else {
        vec![p.clone()]
    }
}

fn answer(p: &Prop) -> Option<bool> {
    match solve(p, &mut { FUEL }) {
        Answer::Sat(_) => Some(true),
        Answer::Unsat => Some(false),
        Answer::Unknown => None,
    }
}

/// Whether the goal follows, where the first four unknowns are natural numbers.
fn follows<const N: usize>(hypotheses: [Prop; N], goal: Prop) -> Option<bool> {
    let naturals = (0..4).map(|i| natural(&x(i)));
    answer(&Prop::all(naturals.chain(hypotheses).chain([goal.negated()]))).map(|sat| !sat)
}

fn values(p: &Prop, count: u32) -> Vec<String> {
    let Answer::Sat(model) = solve(p, &mut { FUEL }) else { panic!("no model of {p:?}") };
    (0..count).map(|i| model.value(Unknown(i)).to_string()).collect()
}

#[test]
fn constructors_normalize() {
    assert_eq!(x(0).plus(&x(0)), n(2).times(&x(0)));
    assert_eq!(x(0).plus(&x(1)).times(&x(0).minus(&x(1))), x(0).times(&x(0)).minus(&x(1).times(&x(1))));
    assert_eq!(x(0).plus(&n(2)).modulo(&n(2)), x(0).modulo(&n(2)));
    assert_eq!(Prop::equal(&x(0), &x(1)), Prop::equal(&x(1), &x(0)));
    assert_eq!(Prop::equal(&n(2).times(&x(0)), &n(2).times(&x(1)).plus(&n(1))).as_truth(), Some(false));
    let constants =
        [n(3).monus(&n(5)), n(-7).div(&n(2)), n(7).modulo(&n(-2)), n(7).div(&n(0)), n(7).modulo(&n(0))];
    assert_eq!(constants.map(|a| a.as_constant()), [0, -4, -1, 0, 7].map(|a| Some(Num::from(a))));
    assert_eq!(x(0).monus(&x(1)).monus(&n(2)), x(0).monus(&x(1).plus(&n(2))));
}

#[test]
fn models_are_small_where_they_can_be_and_exact_where_they_cannot() {
    assert_eq!(values(&Prop::equal(&x(0), &x(1)).negated(), 3).iter().filter(|n| *n == "0").count(), 2);
    let far = [Prop::equal(&x(0).plus(&x(1)), &n(455_036)), Prop::equal(&x(0), &x(1).plus(&n(8460)))];
    assert_eq!(values(&Prop::all(far), 2), ["231748", "223288"]);
    let huge = Int::constant(Num::parse(&"9".repeat(40)).unwrap());
    assert_eq!(values(&Prop::equal(&n(9).times(&x(0)), &huge), 1), ["1".repeat(40)]);
    assert_eq!(values(&Prop::exists(vec![Unknown(0)], Prop::equal(&x(0).monus(&n(3)), &n(4))), 1), ["7"]);
}

#[test]
fn large_coefficients_are_no_obstacle() {
    let sum = n(1_000_003).times(&x(0)).plus(&n(999_983).times(&x(1)));
    let largest_gap = 1_000_003 * 999_983 - 1_000_003 - 999_983;
    assert_eq!(follows([], Prop::equal(&sum, &n(largest_gap)).negated()), Some(true));
    assert_eq!(follows([], Prop::equal(&sum, &n(largest_gap + 1)).negated()), Some(false));
    let multiple = n(100_000).times(&x(9));
    let near = Prop::all([Prop::at_most(&multiple, &x(0)), less(&x(0), &multiple.plus(&n(100_000)))]);
    assert_eq!(follows([], Prop::exists(vec![Unknown(9)], near)), Some(true));
}

#[test]
fn quantifiers() {
    let some = |i, p| Prop::exists(vec![Unknown(i)], Prop::all([natural(&x(i)), p]));
    let coins = some(8, some(9, Prop::equal(&n(3).times(&x(8)).plus(&n(5).times(&x(9))), &x(0))));
    assert_eq!(follows([less(&n(7), &x(0))], coins.clone()), Some(true));
    assert_eq!(follows([less(&n(6), &x(0))], coins), Some(false));
    assert_eq!(follows([], some(9, Prop::equal(&x(9).monus(&n(2)), &x(0)))), Some(true));
    assert_eq!(follows([], some(9, less(&x(0).times(&x(0)), &x(9)))), Some(true));
    assert_eq!(follows([], some(9, Prop::equal(&x(9).times(&x(9)), &x(0)))), Some(false));
    // Two quantifiers may share a name.
    assert_eq!(
        answer(&Prop::all([some(9, Prop::equal(&x(9), &n(1))), some(9, Prop::equal(&x(9), &n(2)))])),
        Some(true)
    );
}

#[test]
fn products() {
    let (a, b, c, d, one) = (&x(0), &x(1), &x(2), &x(3), &n(1));
    let square = |a: &Int| a.times(a);
    let equal = Prop::equal;
    let next = b.plus(&n(2).times(a)).monus(one).plus(&square(&a.monus(one)));
    let valid = [
        follows([equal(&b.plus(&square(a)), &square(c)), less(&n(0), a)], equal(&next, &square(c))),
        follows([equal(c, &a.times(b)), equal(a, d)], equal(c, &d.times(b))),
        follows([Prop::at_most(a, b)], Prop::at_most(&a.times(c), &b.times(c))),
        follows([less(&square(a), &square(b))], less(a, b)),
        follows([], Prop::at_most(a, &square(a))),
        follows([], Prop::at_most(&n(2).times(a).times(b), &square(a).plus(&square(b)))),
        follows([equal(&a.times(b), &n(0))], Prop::any([equal(a, &n(0)), equal(b, &n(0))])),
        follows([equal(&a.times(b), one)], equal(a, one)),
        follows([], equal(&square(a), &n(2)).negated()),
        follows([equal(&b.times(c).plus(d), a), less(d, b)], equal(c, &a.div(b))),
        follows([equal(&b.times(c).plus(d), a), less(d, b)], equal(d, &a.modulo(b))),
        follows([less(&n(0), b)], less(&a.modulo(b), b)),
        follows([less(&n(0), c), equal(&a.times(c), &b.times(c))], equal(a, b)),
        follows([equal(&n(2).times(b), &a.times(&a.plus(one)))], equal(b, &a.times(&a.plus(one)).div(&n(2)))),
        follows([Prop::at_most(a, b)], Prop::at_most(&square(a).times(a), &square(b).times(b))),
        follows([], equal(&a.monus(b).times(c), &a.times(c).monus(&b.times(c)))),
    ];
    assert_eq!(valid, [Some(true); 16]);
    assert_eq!(values(&Prop::all([natural(a), equal(&square(a), &n(1_522_756))]), 1), ["1234"]);
    assert_eq!(follows([less(one, a), less(one, b)], equal(&a.times(b), &n(91)).negated()), Some(false));
}

#[test]
fn calls_are_functions() {
    let f = |a: &Int| Int::call(0, vec![a.clone()]);
    let (a, b, c) = (&x(0), &x(1), &x(2));
    assert_eq!(follows([Prop::equal(a, b)], Prop::equal(&c.times(&f(a)), &c.times(&f(b)))), Some(true));
    assert_eq!(follows([], Prop::equal(&f(a), &f(b))), Some(false));
    let unfolded = less(&n(0), a).implies(&Prop::equal(&f(a), &a.times(&f(&a.minus(&n(1))))));
    let kept = Prop::equal(&b.times(a).times(&f(&a.monus(&n(1)))), &f(c));
    assert_eq!(follows([unfolded, less(&n(0), a), Prop::equal(&b.times(&f(a)), &f(c))], kept), Some(true));
}

#[test]
fn thirty_cases_in_a_row() {
    let counted =
        (0..30).fold(n(0), |sum, i| Int::ite(&natural(&x(10 + i)), &sum.plus(&n(1)), &sum.plus(&n(2))));
    assert_eq!(follows([], Prop::at_most(&n(30), &counted)), Some(true));
    assert_eq!(follows([], less(&counted, &n(60))), Some(false));
    let taken = (0..30).fold(x(0), |rest, i| rest.monus(&x(1 + i % 3)));
    let at_once = x(0).monus(&n(10).times(&x(1).plus(&x(2)).plus(&x(3))));
    assert_eq!(follows([], Prop::equal(&taken, &at_once)), Some(true));
    let (mut left, mut total) = (x(0), n(0));
    for _ in 0..30 {
        let guard = less(&n(0), &left);
        (left, total) =
            (Int::ite(&guard, &left.monus(&n(1)), &left), Int::ite(&guard, &total.plus(&n(5)), &total));
    }
    let ended = || Prop::equal(&left, &n(0));
    assert_eq!(follows([ended()], Prop::equal(&total, &n(5).times(&x(0)))), Some(true));
    assert_eq!(follows([ended()], less(&total, &n(150))), Some(false));
    assert_eq!(follows([Prop::at_most(&x(0), &n(30))], ended()), Some(true));
    let (mut left, mut total, mut running, mut ends) = (x(0), n(0), Prop::truth(true), Vec::new());
    for _ in 0..30 {
        let guard = Prop::equal(&left, &x(1)).negated();
        ends.push(Prop::all([running.clone(), guard.negated(), less(&x(0), &total.plus(&left))]));
        (left, total, running) = (left.monus(&n(2)), total.plus(&n(2)), Prop::all([running, guard]));
    }
    assert_eq!(follows([less(&n(0), &x(1))], Prop::any(ends).negated()), Some(true));
}

#[test]
fn deep_terms_need_little_stack() {
    let run = || {
        let chain = || (0..3000).fold(x(0), |a, _| Int::ite(&less(&a, &x(1)), &a.plus(&a), &a.monus(&x(2))));
        assert!(chain() == chain());
        let p = less(&chain(), &n(0));
        assert!(p.to_smtlib().len() < 1_000_000);
        assert_ne!(follows([], p.negated()), Some(false));
        let nested = (0..1000).fold(natural(&x(0)), |p, i| {
            Prop::exists(vec![Unknown(i)], Prop::all([less(&x(i + 1), &x(i)), p])).negated()
        });
        assert_ne!(answer(&nested.iff(&natural(&x(5000)))), Some(false));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn what_grows_too_large_is_unknown() {
    let squared = |a: Int| (0..200).fold(a, |a, _| a.times(&a));
    assert_eq!(squared(n(3)).as_constant(), None);
    assert_eq!(answer(&Prop::equal(&squared(n(3)), &squared(n(5)))), None);
    assert_ne!(follows([], less(&n(0), &squared(x(0).plus(&x(1)).plus(&n(2))))), Some(false));
}

#[test]
fn the_same_work_is_counted_every_time() {
    let p = problem::Generator::problem(problem::Family::Linear, 3).build();
    let spent = |mut fuel: u64| (matches!(solve(&p, &mut fuel), Answer::Unknown), fuel);
    let first = spent(FUEL);
    assert!(!first.0 && first.1 < FUEL);
    assert_eq!(spent(FUEL), first);
    assert_eq!(spent(10), (true, 0));
}
