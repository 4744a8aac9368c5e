//! The messages between the page and its worker.
//!
//! Each is a header and a body. The body is an encoded input, question or answer, which only its last
//! reader decodes. They travel in batches, so that all the answers to one move are drawn in one frame.

use imp_core::protocol::{self, Progress};
use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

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

/// Messages that wait to be posted together, as one array of headers and bodies in turn.
#[derive(Default)]
pub struct Batch(Array);

impl Batch {
    pub fn add(&self, header: &impl Serialize, body: &[u8]) {
        for part in [&protocol::encode(header), body] {
            self.0.push(&Uint8Array::from(part));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.length() == 0
    }

    pub fn take(&mut self) -> JsValue {
        std::mem::take(&mut self.0).into()
    }
}

pub fn unpack<T: DeserializeOwned>(batch: &JsValue) -> impl Iterator<Item = (T, Vec<u8>)> + use<T> {
    let parts = Array::from(batch);
    (0..parts.length() / 2).filter_map(move |at| {
        let bytes = |index| parts.get(index).unchecked_into::<Uint8Array>().to_vec();
        Some((protocol::decode(&bytes(2 * at))?, bytes(2 * at + 1)))
    })
}
