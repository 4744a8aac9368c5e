//! The editor's questions about the text.

super::questions! {}
