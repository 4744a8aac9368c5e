//! A name in Coq for every variable. The string that it stands for is the variable's own, whatever that is.

use crate::lang::{Expr, Node, Tree, Var};
use crate::syntax::{quote, spell_variable};

/// Coq's keywords, and the names that a proof relies on.
const TAKEN: &str = "Axiom CoFixpoint Fixpoint Hypothesis Parameter Prop S SProp Set Type Variable aexp as at \
    bexp by cofix com derivation empty_st evaluation exists exists2 fix forall fun in is let match mod nat of \
    return state string using where with";
/// With a number after them, these name states, lemmas and parts of the program.
const STEMS: [&str; 8] = ["st", "D", "Dr", "a", "b", "c", "loop", "body"];
/// The sizes of the numbers worth a name. A larger one lies outside what is proved.
const SHORT_BITS: usize = 6;
const LARGEST_BITS: usize = 18;

/// The same program over names that Coq reads, and the definitions of those names.
/// With `numerals`, large numbers get names too: else each step would copy them, in unary.
pub(super) fn rename(tree: &Tree, numerals: bool) -> (Tree, String) {
    let (mut renamed, mut definitions) = (Tree::new(tree.language), String::new());
    for slot in 0..tree.variable_count() as u32 {
        let own = tree.variable_name(Var(slot));
        let is_letter = |c: char| c.is_ascii_alphabetic() || (c.is_alphabetic() && ('À'..='ÿ').contains(&c));
        let is_word = own.starts_with(is_letter)
            && own.chars().all(|c| is_letter(c) || c.is_ascii_digit() || "_'".contains(c));
        let mut name = if is_word { own.to_owned() } else { format!("var{}", slot + 1) };
        while is_taken(&name)
            || renamed.find_variable(&name).is_some()
            || (name != own && tree.find_variable(&name).is_some())
        {
            name.push('_');
        }
        if !["W", "X", "Y", "Z"].contains(&own) {
            definitions += &format!("Definition {name} : string := {}.\n", quote(own));
        }
        renamed.variable(&name);
    }
    for id in tree.ids() {
        let kind = match &tree[id] {
            Node::Expr(Expr::Num(n)) if numerals && n.bits() > SHORT_BITS && n.bits() <= LARGEST_BITS => {
                let mut name = format!("n{n}");
                while renamed.find_variable(&name).is_some_and(|x| x.index() < tree.variable_count()) {
                    name.push('_');
                }
                if renamed.find_variable(&name).is_none() {
                    definitions += &format!("Definition {name} : nat := {n}.\n");
                }
                Node::Expr(Expr::Id(renamed.variable(&name)))
            }
            kind => kind.clone(),
        };
        renamed.add(kind, tree.span(id));
    }
    (renamed, definitions)
}

fn is_taken(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || "_'".contains(c));
    let is_rule = name.starts_with("E_") && !name.ends_with('_');
    is_rule
        || (STEMS.contains(&stem) && name.ends_with(|c: char| c.is_ascii_digit()))
        || TAKEN.split(' ').any(|word| word == name)
        || spell_variable(name) != name
}
