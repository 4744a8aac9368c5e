//! The Derivation view's questions.

super::questions! {}
