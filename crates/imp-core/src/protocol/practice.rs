//! The Practice view's questions.

super::questions! {}
