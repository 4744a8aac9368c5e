//! The fast run against the plain evaluator.
