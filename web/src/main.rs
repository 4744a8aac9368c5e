//! The playground's page. It knows nothing of semantics: it asks the core in a worker, and draws.

mod bridge;
mod editor;
mod export;
mod present;
mod proof;
mod shell;
mod state;
mod ui;
mod views;
mod worker;

/// The page and its worker are one program, so that what they share is loaded once.
fn main() {
    if web_sys::window().is_none() {
        return worker::serve();
    }
    state::start();
    yew::Renderer::<shell::App>::with_root(ui::element_by_id("app").expect("index.html has #app")).render();
    // After `render`, which sets a hook of its own.
    std::panic::set_hook(Box::new(|panic| bridge::crashed(&panic.to_string())));
}
