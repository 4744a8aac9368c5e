//! Terms in SMT-LIB, the language that other solvers read.

use std::collections::BTreeSet;
use std::fmt;

use dashu_int::IBig;

use super::term::{Kind, Map, Term, Unknown};
use super::{Fuel, Int, Prop};

#[cfg(test)]
impl Prop {
    /// Commands that declare its unknowns and functions, and assert it. `(check-sat)` may follow.
    pub fn to_smtlib(&self) -> String {
        let (definitions, name) = script(&self.term);
        format!("{definitions}(assert {})\n", signed(&name, self.positive))
    }
}

struct Written {
    text: String,
    /// The unknowns in it that some quantifier around it binds.
    parameters: BTreeSet<Unknown>,
}

/// Definitions of the terms below `root`, so that each is written once, and how to refer to `root`.
fn script(root: &Term) -> (String, String) {
    let terms = root.subterms(&mut Fuel(u64::MAX)).unwrap_or_default();
    let binders = |term: &Term| if let Kind::Exists(xs, _) = term.kind() { xs.clone() } else { Vec::new() };
    let bound: BTreeSet<_> = terms.iter().flat_map(binders).collect();
    let (mut declarations, mut definitions) = (BTreeSet::new(), String::new());
    let mut written = Map::<Written>::default();
    for (index, term) in terms.iter().enumerate() {
        let mut parameters = BTreeSet::new();
        term.kind().for_each_part(|part| parameters.extend(&written[part].parameters));
        for x in binders(term) {
            parameters.remove(&x);
        }
        let mut text = expression(term, &written);
        if let Kind::Unknown(x) = term.kind() {
            declarations.insert(format!("(declare-const {text} Int)\n"));
            parameters.extend(bound.get(x));
        } else {
            if let Kind::Call(f, arguments) = term.kind() {
                let (count, sorts) = (arguments.len(), vec!["Int"; arguments.len()].join(" "));
                declarations.insert(format!("(declare-fun f{f}_{count} ({sorts}) Int)\n"));
            }
            if text.len() > 80 {
                let is_prop = matches!(term.kind(), Kind::NonNegative(_) | Kind::All(_) | Kind::Exists(..));
                let sort = if is_prop { "Bool" } else { "Int" };
                definitions += &format!("(define-fun t{index} ({}) {sort} {text})\n", sorted(&parameters));
                text = apply(&format!("t{index}"), parameters.iter().map(|x| format!("x{}", x.0)));
            }
        }
        written.insert(term.clone(), Written { text, parameters });
    }
    (declarations.into_iter().chain([definitions]).collect(), written[root].text.clone())
}

fn expression(term: &Term, written: &Map<Written>) -> String {
    let of = |part: &Term| written[part].text.clone();
    let prop = |p: &Prop| signed(&of(&p.term), p.positive);
    match term.kind() {
        Kind::Sum(sum) => {
            let multiple =
                |(x, a): &(Term, IBig)| if a.is_one() { of(x) } else { apply("*", [number(a), of(x)]) };
            let mut terms: Vec<_> = sum.terms.iter().map(multiple).collect();
            if terms.is_empty() || !sum.constant.is_zero() {
                terms.push(number(&sum.constant));
            }
            if terms.len() == 1 { terms.remove(0) } else { apply("+", terms) }
        }
        Kind::Unknown(x) => format!("x{}", x.0),
        Kind::Product(factors) => apply("*", factors.iter().map(of)),
        Kind::Ite(c, a, b) => apply("ite", [prop(c), of(&a.0), of(&b.0)]),
        Kind::Div(n, d) if d.as_number().is_some() => apply("div", [of(&n.0), of(&d.0)]),
        Kind::Div(n, d) => {
            let (n, d) = (of(&n.0), of(&d.0));
            format!("(ite (= {d} 0) 0 (ite (> {d} 0) (div {n} {d}) (div (- {n}) (- {d}))))")
        }
        Kind::Call(f, arguments) => {
            apply(&format!("f{f}_{}", arguments.len()), arguments.iter().map(|a| of(&a.0)))
        }
        Kind::Bracket(a) => of(&a.0),
        Kind::NonNegative(a) => format!("(>= {} 0)", of(&a.0)),
        Kind::All(ps) if ps.is_empty() => "true".into(),
        Kind::All(ps) => apply("and", ps.iter().map(prop)),
        Kind::Exists(xs, p) => format!("(exists ({}) {})", sorted(xs), prop(p)),
    }
}

fn apply(function: &str, arguments: impl IntoIterator<Item = String>) -> String {
    let arguments: Vec<_> = arguments.into_iter().collect();
    if arguments.is_empty() { function.into() } else { format!("({function} {})", arguments.join(" ")) }
}

fn sorted<'a>(xs: impl IntoIterator<Item = &'a Unknown>) -> String {
    xs.into_iter().map(|x| format!("(x{} Int)", x.0)).collect()
}

fn signed(text: &str, positive: bool) -> String {
    if positive { text.into() } else { format!("(not {text})") }
}

fn number(n: &IBig) -> String {
    if *n < IBig::ZERO { format!("(- {})", -n) } else { n.to_string() }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (definitions, name) = script(self);
        let definitions = definitions.lines().filter(|line| line.starts_with("(define"));
        definitions.into_iter().try_for_each(|line| write!(f, "{line} "))?;
        f.write_str(&name)
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Prop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&signed(&format!("{:?}", self.term), self.positive))
    }
}
