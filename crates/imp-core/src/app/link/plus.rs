//! What `+` means in a plain link. People write it for a plus, and `URLSearchParams` for a space.

use crate::{Field, Input, Severity, syntax};

/// The page opens a link before its worker has started, so a longer text is not read here, and keeps its pluses.
const MOST_BYTES: usize = 64 << 10;

/// One of two inputs that differ in that way. The program decides for both texts, if only one form of it reads.
pub(super) fn choose(literal: Input, spaced: Input) -> Input {
    if literal == spaced || literal.source.len() + literal.state.len() > MOST_BYTES {
        return literal;
    }
    if literal.source != spaced.source && !reads(&literal, Field::Source) && reads(&spaced, Field::Source) {
        return spaced;
    }
    let mixed = Input { state: spaced.state, ..literal.clone() };
    if !reads(&literal, Field::State) && reads(&mixed, Field::State) { mixed } else { literal }
}

fn reads(input: &Input, field: Field) -> bool {
    !syntax::read(input)
        .diagnostics
        .iter()
        .any(|found| found.field == field && found.severity == Severity::Error)
}
