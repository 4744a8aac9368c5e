//! The playground's page. It knows nothing of semantics: it asks the core in a worker, and draws.
//!
//! Each layer imports only those above it in this table, which `tests/layers.rs` checks.
//!
//! | layer | its job |
//! | --- | --- |
//! | `bridge` | what the page calls in TypeScript |
//! | `widgets` | controls that know nothing of the page's state |
//! | `worker` | answers questions, off the main thread |
//! | `state` | the document, where it is saved, and the answers about it |
//! | `views` | what each tab shows |
//! | `shell` | the page around the views, and Present |

mod bridge;
mod shell;
mod state;
mod views;
mod widgets;
mod worker;

/// The page and its worker are one program, so that what they share is loaded once.
fn main() {
    if web_sys::window().is_none() {
        return worker::serve();
    }
    state::start();
    yew::Renderer::<shell::App>::with_root(widgets::element_by_id("app").expect("index.html has #app"))
        .render();
    // After `render`, which sets a hook of its own.
    std::panic::set_hook(Box::new(|panic| bridge::crashed(&panic.to_string())));
}
