//! Asking the core, which runs in a worker.
//!
//! - [`use_answer`] keeps the answer to a question up to date, as the question and the input change.
//! - [`use_answer_if`] does so while there is a question.
//! - [`ask`] asks once, for an action such as copying.

use std::rc::Rc;

use imp_core::protocol::{self, Question};
use yew::prelude::*;

use super::connection::{self, Slot};
use super::use_page;

#[derive(PartialEq)]
pub struct Answered<A> {
    /// The last answer. It stays while the next is on its way. While the text has an error, it is the
    /// answer about the last input that the user dwelt on.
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
    use_answer_after(true, question)
}

/// As [`use_answer_if`], but not asked until `is_due`. Meanwhile the last answer stays.
#[hook]
pub fn use_answer_after<Q>(is_due: bool, question: Option<Q>) -> Answered<Q::Answer>
where
    Q: Question,
{
    let revision = use_page(|page| page.revision);
    let redraw = use_force_update();
    let shared = use_mut_ref(Asking::<Q>::new);
    let asking = &mut *shared.borrow_mut();
    asking.follow(revision);
    match question {
        None => *asking = Asking::new(),
        Some(question) if is_due && asking.asked.as_ref() != Some(&question) => {
            let weak = Rc::downgrade(&shared);
            let receive = move |bytes, is_latest| {
                if weak.upgrade().is_some_and(|asking| asking.borrow_mut().receive(bytes, is_latest)) {
                    redraw.force_update();
                }
            };
            let slot = asking.slot.get_or_insert_with(|| Slot::new(Rc::new(receive)));
            slot.ask(Q::KIND, protocol::encode(&question));
            (asking.asked, asking.fresh) = (Some(question), false);
        }
        Some(_) => {}
    }
    Answered { value: asking.answer.clone(), fresh: asking.fresh, current: asking.current }
}

struct Asking<Q: Question> {
    slot: Option<Slot>,
    revision: u32,
    asked: Option<Q>,
    answer: Option<Rc<Q::Answer>>,
    /// The answer about the last input that the user dwelt on, to show while the text has an error.
    fallback: Option<Rc<Q::Answer>>,
    fresh: bool,
    current: bool,
}

impl<Q: Question> Asking<Q> {
    fn new() -> Self {
        Self {
            slot: None,
            revision: 0,
            asked: None,
            answer: None,
            fallback: None,
            fresh: false,
            current: false,
        }
    }

    fn follow(&mut self, revision: u32) {
        if self.revision != revision {
            if self.current && super::read(|page| page.dwelt) == self.revision {
                self.fallback = self.answer.clone();
            }
            (self.revision, self.asked, self.fresh, self.current) = (revision, None, false, false);
        }
    }

    /// Whether there is anything new to draw.
    fn receive(&mut self, bytes: Option<Vec<u8>>, is_latest: bool) -> bool {
        let Some(bytes) = bytes else {
            let falls_back = !self.current && self.answer != self.fallback;
            if falls_back {
                self.answer = self.fallback.clone();
            }
            return falls_back;
        };
        let answer = protocol::decode(&bytes);
        // An equal answer keeps its address, by which views know not to draw again.
        if self.answer.as_deref() != answer.as_ref() {
            self.answer = answer.map(Rc::new);
        }
        (self.fresh, self.current) = (is_latest, true);
        true
    }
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
