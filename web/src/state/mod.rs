//! The page's one state, and the hooks that read it. Change it with the plain functions, from anywhere
//! but a component's body.
//!
//! | what | read | change |
//! | --- | --- | --- |
//! | anything | [`use_page`], [`read`] | [`update`] |
//! | the texts and options | [`use_page`] | [`edit_input`]; [`visit`] keeps the draft |
//! | a view's setting, kept in links and the draft | [`use_setting`], [`setting`] | its callback, [`set_setting`] |
//! | the position in the run | [`use_position`] | [`set_position`] |
//! | the open view | [`use_page`] | [`open_view`] |
//! | the selection | [`use_selection`] | [`hover`], [`select`] |
//! | what the core says of the input | [`use_answer`], [`ask`] | |
//! | whether answers are hidden | [`use_page`] | [`use_conceal`] |

mod answers;
mod connection;
mod drafts;
pub mod examples;
mod guide;
mod origin;
mod store;
mod timeline;

use std::rc::Rc;

use imp_core::link::Document;
use imp_core::protocol::summary::WholeNumbers;
use imp_core::protocol::{Position, View};
use imp_core::{Input, Span};
use serde::Serialize;
use serde::de::DeserializeOwned;
use yew::prelude::*;

pub use self::answers::{ask, use_answer, use_answer_after, use_answer_if};
pub use self::connection::{WorkerStatus, stop};
pub use self::drafts::{all as drafts, store};
pub use self::guide::Guide;
pub use self::origin::{Origin, document_of, resume, start, visit};
pub use self::store::{read, update, use_page};
pub use self::timeline::{Timeline, follow_beyond, use_timeline};

/// The settings that arrange the page, and so outlast a change of program: the second view, whether the plot
/// is hidden, and whether the editor shows the values at the position.
pub const BESIDE: &str = "beside";
pub const PLOT_HIDDEN: &str = "plot.hidden";
pub const VALUES: &str = "editor.values";

/// An input that is replaced sooner than this was only typed on the way to another.
const DWELL_MS: f64 = 1_200.0;

#[derive(Default)]
pub struct Page {
    /// All that a link restores. Its input changes only through [`edit_input`] and [`visit`].
    pub document: Document,
    /// Counts the inputs so far.
    pub revision: u32,
    /// The last revision that the user dwelt on before going on to another.
    dwelt: u32,
    /// When the input was last edited, unless it is as it was opened.
    edited_at: Option<f64>,
    pub guide: Guide,
    pub origin: Origin,
    /// The program is a draft's, or has been edited since it was opened.
    pub is_written: bool,
    /// The draft that a visit took the place of.
    pub set_aside: Option<Document>,
    pub selection: Selection,
    /// An exercise is open, so the result, the plot and the values may not be shown.
    pub concealed: bool,
    /// Takes over Back (-1) and Forward (1), for a view that passes over some positions.
    pub stepper: Option<Callback<i8>>,
    /// A message for the bar above the views.
    pub notice: Option<AttrValue>,
    /// The shortened number that the user wants to see whole.
    pub whole_number: Option<WholeNumbers>,
    pub worker: WorkerStatus,
}

/// The part of the source that every view lights up.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Selection {
    pub hovered: Option<Span>,
    /// Stays until the position or the input changes.
    pub selected: Option<Span>,
}

impl Selection {
    pub fn span(self) -> Option<Span> {
        self.hovered.or(self.selected)
    }
}

/// Follows a diverging run to a little past a step that the user goes to.
pub fn follow_past(at: u64) {
    const ROWS_AFTER: u64 = 20;
    edit_input(|input| input.follow = input.follow.max(at.saturating_add(ROWS_AFTER)));
}

/// Changes the texts or options. Every open question is asked again.
pub fn edit_input(edit: impl FnOnce(&mut Input)) {
    let mut input = read(|page| page.document.input.clone());
    edit(&mut input);
    if read(|page| page.document.input != input) {
        origin::note_edit(&input);
        update(|page| {
            let is_rewritten = page.document.input.source != input.source;
            if matches!(page.guide, Guide::Example { .. }) && is_rewritten {
                page.guide = Guide::None;
            }
            page.is_written |= is_rewritten && page.origin == Origin::Draft;
            page.document.input = input;
        });
        run_again();
        update(|page| page.edited_at = Some(js_sys::Date::now()));
    }
}

/// Gives the worker the input afresh.
pub fn run_again() {
    update(|page| {
        if page.edited_at.is_none_or(|then| js_sys::Date::now() - then >= DWELL_MS) {
            page.dwelt = page.revision;
        }
        (page.revision, page.selection) = (page.revision + 1, Selection::default());
    });
    connection::load();
}

pub fn open_view(view: View) {
    update(|page| (page.document.view, page.selection.hovered) = (view, None));
}

#[hook]
pub fn use_position() -> Position {
    use_page(|page| page.document.position)
}

/// Moves to `at`, counted in `view`'s units. The editor lights up the source at work there.
pub fn set_position(view: View, at: u64) {
    update(|page| (page.document.position, page.selection.selected) = (Position { view, at }, None));
}

#[hook]
pub fn use_selection() -> Selection {
    use_page(|page| page.selection)
}

pub fn hover(span: Option<Span>) {
    update(|page| page.selection.hovered = span);
}

pub fn select(span: Option<Span>) {
    update(|page| page.selection.selected = span);
}

/// A setting and its setter. The name (`"steps.expressions"`) and the value's JSON are a promise to
/// old links. A value that is missing or unreadable is the default, which takes no room in a link.
#[hook]
pub fn use_setting<T>(name: &'static str) -> (T, Callback<T>)
where
    T: Serialize + DeserializeOwned + Default + PartialEq + 'static,
{
    let json = use_page(move |page| page.document.settings.get(name).cloned());
    let set: Rc<Callback<T>> = use_memo(name, |&name| Callback::from(move |value| set_setting(name, &value)));
    (parse(json.as_ref()), (*set).clone())
}

pub fn setting<T: DeserializeOwned + Default>(name: &str) -> T {
    read(|page| parse(page.document.settings.get(name)))
}

pub fn set_setting<T: Serialize + Default + PartialEq>(name: &str, value: &T) {
    let json = serde_json::to_string(value).ok().filter(|_| *value != T::default());
    update(|page| match json {
        Some(json) => page.document.settings.insert(name.into(), json),
        None => page.document.settings.remove(name),
    });
}

fn parse<T: DeserializeOwned + Default>(json: Option<&String>) -> T {
    json.and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default()
}

/// While `on`, hides the result, the plot, the editor's values, the position and the second view.
#[hook]
pub fn use_conceal(on: bool) {
    use_effect_with(on, |&on| {
        update(|page| page.concealed = on);
        || update(|page| page.concealed = false)
    });
}

/// While it is `Some`, Back, Forward and Play call `stepper` with -1 or 1 instead of moving by one.
#[hook]
pub fn use_stepper(stepper: Option<Callback<i8>>) {
    use_effect_with(stepper, |stepper| {
        update(|page| page.stepper = stepper.clone());
        || update(|page| page.stepper = None)
    });
}

/// Tells the user something, until they dismiss it or open another program.
pub fn notify(message: impl Into<AttrValue>) {
    update(|page| page.notice = Some(message.into()));
}
