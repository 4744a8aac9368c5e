//! Asking the core, which runs in a worker.
//!
//! - [`use_answer`] keeps the answer to a question up to date, as the question and the input change.
//! - [`use_answer_if`] does so while there is a question.
//! - [`ask`] asks once, for an action such as copying.

use std::cell::RefCell;
use std::rc::Rc;

use imp_core::protocol::{self, Question};
use yew::prelude::*;

use super::connection::{self, Slot};
use super::use_page;

#[derive(PartialEq)]
pub struct Answered<A> {
    /// The last answer. It stays while the next is on its way, and while the text has an error.
    pub value: Option<Rc<A>>,
    /// `value` answers this very question about this very input.
    pub fresh: bool,
    /// `value` is about this input, if perhaps for an earlier question: its spans and nodes hold.
    pub current: bool,
}

/// The answer to `question` about the input. It is asked again, at once, when either changes.
#[hook]
pub fn use_answer<Q>(question: Q) -> Answered<Q::Answer>
where
    Q: Question,
{
    use_answer_if(Some(question))
}

/// As [`use_answer`]. With no question there is no answer.
#[hook]
pub fn use_answer_if<Q>(question: Option<Q>) -> Answered<Q::Answer>
where
    Q: Question,
{
    let decode = |bytes: &[u8]| Some(Rc::new(protocol::decode::<Q::Answer>(bytes)?) as Erased);
    let (value, fresh, current) = use_erased(Q::KIND, question.as_ref().map(protocol::encode), decode);
    Answered { value: value.and_then(|value| value.downcast().ok()), fresh, current }
}

type Erased = Rc<dyn std::any::Any>;

#[derive(Default)]
struct Asking {
    slot: Option<Slot>,
    /// The revision of the input, and the question.
    asked: Option<(u32, Vec<u8>)>,
    /// The answer with its bytes, so that an equal answer keeps its `Rc`.
    answer: Option<(Vec<u8>, Erased)>,
    fresh: bool,
    current: bool,
}

/// The part of [`use_answer_if`] that is the same for every question, and so is compiled once.
#[hook]
fn use_erased(
    kind: &'static str,
    question: Option<Vec<u8>>,
    decode: fn(&[u8]) -> Option<Erased>,
) -> (Option<Erased>, bool, bool) {
    let revision = use_page(|page| page.revision);
    let redraw = use_force_update();
    let shared: Rc<RefCell<Asking>> = use_mut_ref(Asking::default);
    let asking = &mut *shared.borrow_mut();
    let wanted = question.map(|question| (revision, question));
    if asking.asked != wanted {
        asking.current &= asking.asked.as_ref().is_some_and(|(asked, _)| *asked == revision);
        (asking.asked, asking.fresh) = (wanted, false);
        if let Some((_, question)) = &asking.asked {
            let weak = Rc::downgrade(&shared);
            let receive = move |bytes: Option<Vec<u8>>, latest| {
                let (Some(shared), Some(bytes)) = (weak.upgrade(), bytes) else { return };
                let mut asking = shared.borrow_mut();
                if asking.answer.as_ref().is_none_or(|(old, _)| *old != bytes) {
                    asking.answer = decode(&bytes).map(|answer| (bytes, answer));
                }
                (asking.fresh, asking.current) = (latest, true);
                drop(asking);
                redraw.force_update();
            };
            asking.slot.get_or_insert_with(|| Slot::new(Rc::new(receive))).ask(kind, question.clone());
        } else {
            *asking = Asking::default();
        }
    }
    (asking.answer.as_ref().map(|(_, answer)| answer.clone()), asking.fresh, asking.current)
}

/// Asks once. `then` is not called if the text has an error, or changes before the answer comes.
pub fn ask<Q: Question>(question: Q, then: impl FnOnce(Q::Answer) + 'static) {
    let receive = move |bytes: Vec<u8>| {
        if let Some(answer) = protocol::decode(&bytes) {
            then(answer);
        }
    };
    connection::ask_once(Q::KIND, protocol::encode(&question), Box::new(receive));
}
