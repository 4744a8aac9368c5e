//! Coq's sentences, and what each name in them refers to. Nothing here knows Imp.

mod excerpt;
mod parts;
mod scope;
mod sentence;
mod split;

pub(super) use scope::{Binding, DeclarationId, Scope};
pub(super) use sentence::{Declaration, Role};
pub(super) use split::{Sentences, split};
