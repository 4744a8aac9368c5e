//! Runs the modules that the core compiles a long run's program to.

use imp_core::protocol::Compiled;
use js_sys::WebAssembly::{Instance, Memory, Module};
use js_sys::{BigInt64Array, Function, Object, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};

thread_local! {
    /// One for all modules, since each memory reserves gigabytes of addresses until it is collected.
    static FRAME: Option<Memory> = object("initial", &1.into()).and_then(|size| Memory::new(&size).ok());
}

fn object(key: &str, value: &JsValue) -> Option<Object> {
    let object = Object::new();
    Reflect::set(&object, &key.into(), value).ok().map(|_| object)
}

pub fn compile(wasm: &[u8]) -> Option<Compiled> {
    let memory = FRAME.with(Clone::clone)?;
    let imports = object("imp", &object("frame", &memory)?.into())?;
    let instance = Instance::new(&Module::new(&Uint8Array::from(wasm)).ok()?, &imports).ok()?;
    let run: Function = Reflect::get(&instance.exports(), &"run".into()).ok()?.unchecked_into();
    let words = BigInt64Array::new(&memory.buffer());
    Some(Box::new(move |frame| {
        let words = words.subarray(0, frame.len() as u32);
        words.copy_from(frame);
        // A failed call leaves the frame as it was, and so all of the work to the core.
        if run.call0(&JsValue::UNDEFINED).is_ok() {
            words.copy_to(frame);
        }
    }))
}
