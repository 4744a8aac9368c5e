//! The Stack machine view's questions.

super::questions! {}
