//! The worker: answers the page's questions a slice at a time, and reads its messages between slices.

mod jit;
pub mod messages;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use imp_core::Input;
use imp_core::protocol::{self, Session, Wait};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent, MessagePort};

use self::messages::{Batch, Reply, Request, Ticket, unpack};

/// How long an answer may wait for the others.
const BATCH_MS: f64 = 25.0;

struct Worker {
    session: Session,
    /// Read only when a question needs it, so that of many quick edits only the last is read.
    unread: Option<Input>,
    stopped: bool,
    waiting: VecDeque<(Ticket, String, Vec<u8>)>,
    /// A message to this port calls `work` after the page's messages, without a timer's 4 ms.
    alarm: MessagePort,
    alarm_set: bool,
    replies: Batch,
}

impl Worker {
    fn receive(&mut self, request: Request, body: Vec<u8>) {
        match request {
            Request::Load => {
                (self.unread, self.stopped) = (protocol::decode(&body), false);
                self.waiting.clear();
                self.replies.add(&Reply::Heard, &[]);
            }
            Request::Ask(ticket, kind) => {
                match self.waiting.iter_mut().find(|(waiting, ..)| waiting.slot == ticket.slot) {
                    Some(place) => *place = (ticket, kind, body),
                    None => self.waiting.push_back((ticket, kind, body)),
                }
            }
            Request::Cancel { slot } => self.waiting.retain(|(ticket, ..)| ticket.slot != slot),
            Request::Stop => {
                self.stopped = true;
                self.replies.add(&Reply::Heard, &[]);
            }
        }
    }

    /// Answers what can be answered at once, or else does one slice of a run.
    fn work(&mut self) {
        self.alarm_set = false;
        let start = js_sys::Date::now();
        while self.answer_next() && js_sys::Date::now() - start < BATCH_MS {}
        self.reply();
    }

    /// Whether there was a question, and it has its answer.
    fn answer_next(&mut self) -> bool {
        let Some((ticket, kind, question)) = self.waiting.pop_front() else { return false };
        if let Some(input) = self.unread.take() {
            self.session.load(input, jit::compile);
        }
        if self.stopped {
            self.session.stop();
        }
        match self.session.ask(&kind, &question) {
            Ok(answer) => self.replies.add(&Reply::Answer(ticket), &answer),
            Err(Wait::Invalid) => self.replies.add(&Reply::Invalid(ticket), &[]),
            Err(Wait::Working(progress)) => {
                self.replies.add(&Reply::Working(ticket, progress), &[]);
                self.waiting.push_back((ticket, kind, question));
                return false;
            }
        }
        true
    }

    /// Posts the replies, and comes back to the questions that are left once the page's messages are read.
    fn reply(&mut self) {
        if !self.replies.is_empty() {
            scope().post_message(&self.replies.take()).unwrap_throw();
        }
        if !self.alarm_set && !self.waiting.is_empty() {
            self.alarm_set = self.alarm.post_message(&JsValue::NULL).is_ok();
        }
    }
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn listener(listen: impl FnMut(MessageEvent) + 'static) -> js_sys::Function {
    Closure::<dyn FnMut(MessageEvent)>::new(listen).into_js_value().unchecked_into()
}

pub fn serve() {
    // The page hears of a panic as the worker's `error` event, with this message.
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    let channel = MessageChannel::new().unwrap_throw();
    let worker = Rc::new(RefCell::new(Worker {
        session: Session::default(),
        unread: None,
        stopped: false,
        waiting: VecDeque::new(),
        alarm: channel.port1(),
        alarm_set: false,
        replies: Batch::default(),
    }));
    worker.borrow().replies.add(&Reply::Ready, &[]);
    worker.borrow_mut().reply();
    let woken = worker.clone();
    channel.port2().set_onmessage(Some(&listener(move |_| woken.borrow_mut().work())));
    scope().set_onmessage(Some(&listener(move |message| {
        let mut worker = worker.borrow_mut();
        for (request, body) in unpack(&message.data()) {
            worker.receive(request, body);
        }
        worker.reply();
    })));
}
