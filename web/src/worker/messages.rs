//! The messages between the page and its worker.
//!
//! Each is an array of a header and a body. The body is an encoded input, question or answer, which
//! only its last reader decodes.

use imp_core::protocol::{self, Progress};
use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

/// Names one asking. A slot has at most one question waiting: a later one takes its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ticket {
    pub slot: u32,
    pub serial: u32,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// The body is the input. Every waiting question is dropped.
    Load,
    /// The body is a question of this kind.
    Ask(Ticket, String),
    Cancel {
        slot: u32,
    },
    Stop,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    /// Requests sent before this would be lost.
    Ready,
    /// A `Load` or a `Stop` has arrived, so the worker is not stuck in earlier work.
    Heard,
    Working(Ticket, Progress),
    /// The body is the answer.
    Answer(Ticket),
    Invalid(Ticket),
}

pub fn seal(header: &impl Serialize, body: &[u8]) -> JsValue {
    Array::of2(&Uint8Array::from(&protocol::encode(header)[..]), &Uint8Array::from(body)).into()
}

pub fn unseal<T: DeserializeOwned>(message: &JsValue) -> Option<(T, Vec<u8>)> {
    let parts = Array::from(message);
    let bytes = |index| Uint8Array::new(&parts.get(index)).to_vec();
    Some((protocol::decode(&bytes(0))?, bytes(1)))
}
