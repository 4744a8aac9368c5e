//! Arithmetic over the integers: is there a way to make a proposition true? It has never heard of Imp.
//!
//! [`solve`] looks for a model as if products, calls and quantifiers could have any value. Where the model
//! has one of them wrong, it adds a lemma that rules the mistake out, and looks again. Every lemma is
//! valid, so `Unsat` is right; every model is evaluated, so `Sat` is.
//!
//! | files | job |
//! | --- | --- |
//! | `linear`, `term`, `int`, `prop` | Terms, shared and in normal form |
//! | `model` | Their values |
//! | `clauses`, `search` | Splitting cases, and learning from those that fail |
//! | `simplex`, `omega` | One case: linear inequalities over the rationals, then over the integers |
//! | `nonlinear`, `quantifier` | Lemmas |
//! | `smtlib` | The same problem for another solver |

mod clauses;
mod int;
mod linear;
mod model;
mod nonlinear;
mod omega;
mod prop;
mod quantifier;
mod search;
mod simplex;
mod smtlib;
mod term;
#[cfg(test)]
mod tests;

pub(crate) use int::Int;
pub(crate) use model::Model;
pub(crate) use prop::Prop;
pub(crate) use term::Unknown;

use quantifier::Quantifiers;
use search::Search;
use term::{Kind, Term};

/// Products are not decidable, so their lemmas could go on for ever.
const FUEL_FOR_SIGNS: u64 = 400_000;

#[derive(Clone, Debug)]
pub(crate) enum Answer {
    /// If there are calls, the model chose its own functions for them, so it is only a candidate.
    Sat(Model),
    Unsat,
    /// The fuel ran out, something grew too large, or the problem is not linear and no lemma settled it.
    Unknown,
}

/// Decides `p`, and takes the work from `fuel`. A millisecond is about 25,000 fuel in a release build.
pub(crate) fn solve(p: &Prop, fuel: &mut u64) -> Answer {
    #[cfg(test)]
    tests::note(p);
    let mut left = Fuel(*fuel);
    let answer = match satisfy(p, &mut left) {
        Ok(Some(model)) => Answer::Sat(model.shrunk(p, &mut left)),
        Ok(None) => Answer::Unsat,
        Err(GaveUp) => Answer::Unknown,
    };
    *fuel = left.0;
    answer
}

#[derive(Debug)]
struct GaveUp;

type Attempt<T> = Result<T, GaveUp>;

/// A unit is about one operation on one coefficient.
struct Fuel(u64);

impl Fuel {
    fn spend(&mut self, work: usize) -> Attempt<()> {
        self.0 = self.0.saturating_sub(work as u64);
        if self.0 == 0 { Err(GaveUp) } else { Ok(()) }
    }
}

fn satisfy(p: &Prop, fuel: &mut Fuel) -> Attempt<Option<Model>> {
    if let Some(truth) = p.as_truth() {
        return Ok(truth.then(Model::default));
    }
    let mut search = Search::default();
    let mut quantifiers = Quantifiers::default();
    let mut give_up_at = None;
    search.assert(p, fuel)?;
    while let Some(case) = search.next_case(fuel)? {
        let mut model = Model::at(&case.point, &search.atoms);
        let mut lemmas = quantifiers.lemmas(p, &case.quantifiers, &mut model, fuel)?;
        if model.satisfies(p, fuel)? {
            return Ok(Some(model));
        }
        lemmas.extend(congruences(&search.atoms, &case.point, fuel)?);
        lemmas.retain(|lemma| !search.knows(lemma));
        let products = nonlinear::wrong_products(&search.atoms, &case.point)?;
        if !products.is_empty() {
            if give_up_at.is_some_and(|least| fuel.0 < least) {
                return Err(GaveUp);
            }
            if let Some(lemma) = nonlinear::refute(&case.inequalities, fuel)? {
                lemmas.push(lemma);
            } else if lemmas.is_empty() {
                if give_up_at.is_none()
                    && let Some(small) = model.small_one(p, fuel)?
                {
                    return Ok(Some(small));
                }
                give_up_at.get_or_insert(fuel.0.saturating_sub(FUEL_FOR_SIGNS));
                for product in &products {
                    lemmas.extend(nonlinear::signs(product, &search.atoms, &case.point, fuel)?);
                }
                lemmas.retain(|lemma| !search.knows(lemma));
            }
        }
        if lemmas.is_empty() && products.is_empty() && quantifiers.left_to_calls {
            return Ok(Some(model));
        }
        if lemmas.is_empty() {
            return Err(GaveUp);
        }
        for lemma in &lemmas {
            search.assert(lemma, fuel)?;
        }
    }
    Ok(None)
}

/// Equal arguments give equal results: said of the calls whose arguments are equal at `point`.
fn congruences(atoms: &[Term], point: &term::Point, fuel: &mut Fuel) -> Attempt<Vec<Prop>> {
    let mut first = std::collections::BTreeMap::new();
    let mut lemmas = Vec::new();
    for call in atoms {
        let Kind::Call(function, arguments) = call.kind() else { continue };
        fuel.spend(10 * (1 + arguments.len()))?;
        let values: Vec<_> = arguments.iter().map(|argument| argument.sum().at(point)).collect();
        let (other, others) = *first.entry((function, values)).or_insert((call, arguments));
        if other != call {
            let same = Prop::all(arguments.iter().zip(others).map(|(a, b)| Prop::equal(a, b)));
            lemmas.push(same.implies(&Prop::equal(&Int::atom(call), &Int::atom(other))));
        }
    }
    Ok(lemmas)
}
