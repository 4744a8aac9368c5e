//! The Compare view's questions.

super::questions! {}
