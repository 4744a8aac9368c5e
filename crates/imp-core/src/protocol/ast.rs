//! The AST view's questions.

super::questions! {}
