//! The rules, for the in-page reference.

super::questions! {}
