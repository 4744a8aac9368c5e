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

fn main() {
    state::start();
    yew::Renderer::<shell::App>::with_root(ui::element_by_id("app").expect("index.html has #app")).render();
    // After `render`, which sets a hook of its own.
    std::panic::set_hook(Box::new(|panic| bridge::crashed(&panic.to_string())));
}
