//! Holds the state, and draws a component again only when the part that it reads has changed.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use yew::prelude::*;

use super::{Page, origin};

/// Looks at the state, and asks for a render if its component's part is no longer what was drawn.
type Watcher = RefCell<Option<Box<dyn Fn()>>>;

thread_local! {
    static PAGE: RefCell<Page> = RefCell::default();
    static WATCHERS: RefCell<Vec<Weak<Watcher>>> = RefCell::default();
}

pub fn read<T>(look: impl FnOnce(&Page) -> T) -> T {
    PAGE.with_borrow(look)
}

pub fn update<T>(change: impl FnOnce(&mut Page) -> T) {
    PAGE.with_borrow_mut(change);
    changed();
}

fn changed() {
    let watchers: Vec<_> = WATCHERS.with_borrow_mut(|watchers| {
        watchers.retain(|watcher| watcher.strong_count() > 0);
        watchers.iter().filter_map(Weak::upgrade).collect()
    });
    for watcher in watchers {
        if let Some(watch) = &*watcher.borrow() {
            watch();
        }
    }
    origin::save_soon();
}

/// A part of the state: `use_page(|page| page.document.input.short_circuit)`.
#[hook]
pub fn use_page<T, F>(part: F) -> T
where
    T: Clone + PartialEq + 'static,
    F: Fn(&Page) -> T + 'static,
{
    let value = read(&part);
    let drawn = value.clone();
    use_watcher(Box::new(move |page| part(page) != drawn));
    value
}

#[hook]
fn use_watcher(is_outdated: Box<dyn Fn(&Page) -> bool>) {
    let redraw = use_force_update();
    let watcher: Rc<Watcher> = use_mut_ref(|| None);
    let watch = move || {
        if read(&is_outdated) {
            redraw.force_update();
        }
    };
    if watcher.replace(Some(Box::new(watch))).is_none() {
        WATCHERS.with_borrow_mut(|watchers| watchers.push(Rc::downgrade(&watcher)));
    }
}
