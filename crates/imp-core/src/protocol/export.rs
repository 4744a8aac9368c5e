//! The Export menu's questions.

super::questions! {}
