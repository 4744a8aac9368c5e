//! The Steps view's questions.

super::questions! {}
