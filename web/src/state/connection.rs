//! The connection to the worker: numbers the requests, drops stale replies, and replaces a worker that hangs.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use imp_core::protocol::summary::Summary;
use imp_core::protocol::{self, Progress, Question};
use wasm_bindgen::JsCast;
use web_sys::MessageEvent;
use yew::AttrValue;

use crate::worker::messages::{Batch, Reply, Request, Ticket, unpack};
use crate::{bridge, state, widgets};

/// How long one slice may keep the worker from hearing an edit or Stop.
const PATIENCE_MS: u32 = 3_000;
/// How long a run goes unreported, and then the time between reports.
const PROGRESS_MS: f64 = 120.0;

#[derive(Clone, Default, PartialEq)]
pub struct WorkerStatus {
    /// Set while a run is long enough to notice.
    pub progress: Option<Progress>,
    /// The user stopped this input's runs.
    pub stopped: bool,
    /// The worker died or did not load, and why.
    pub failure: Option<AttrValue>,
}

/// Takes the answer (`None` if the text has an error), and whether it is to the slot's last question.
type Receiver = Rc<dyn Fn(Option<Vec<u8>>, bool)>;

/// Each with its body.
type Replies = Vec<(Reply, Vec<u8>)>;

/// A question that has no answer yet.
struct Open {
    ticket: Ticket,
    kind: &'static str,
    question: Vec<u8>,
    receiver: Receiver,
    working: bool,
}

struct Connection {
    worker: web_sys::Worker,
    ready: bool,
    /// Posted when the page has finished drawing.
    requests: Batch,
    /// `Load`s and `Stop`s that the worker has not heard yet.
    unheard: u32,
    watchdog: Option<Timeout>,
    _listeners: [EventListener; 2],
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

#[derive(Default)]
struct Client {
    connection: Option<Connection>,
    open: Vec<Open>,
    /// The last number given to a slot or a question.
    counter: u32,
    /// Questions up to this number were about earlier inputs.
    outdated: u32,
    /// When progress was last shown, or else first heard of.
    reported: Option<f64>,
}

thread_local! {
    static CLIENT: RefCell<Client> = RefCell::default();
}

impl Client {
    fn next(&mut self) -> u32 {
        self.counter += 1;
        self.counter
    }

    /// Until the worker is ready nothing is sent: it then gets the input and the open questions.
    fn send(&mut self, request: &Request, body: &[u8]) {
        let Some(connection) = self.connection.as_mut().filter(|connection| connection.ready) else { return };
        if connection.requests.is_empty() {
            yew::platform::spawn_local(async { CLIENT.with_borrow_mut(Client::post) });
        }
        connection.requests.add(request, body);
        if matches!(request, Request::Load | Request::Stop) {
            connection.unheard += 1;
            connection.watchdog.get_or_insert_with(|| Timeout::new(PATIENCE_MS, hung));
        }
    }

    fn post(&mut self) {
        if let Some(connection) =
            self.connection.as_mut().filter(|connection| !connection.requests.is_empty())
        {
            connection.worker.post_message(&connection.requests.take()).ok();
        }
    }

    fn send_input(&mut self) {
        self.send(&Request::Load, &state::read(|page| protocol::encode(&page.document.input)));
    }

    fn put(&mut self, open: Open) {
        self.send(&Request::Ask(open.ticket, open.kind.into()), &open.question);
        self.open.push(open);
    }

    fn take(&mut self, slot: u32) -> Option<Open> {
        Some(self.open.remove(self.open.iter().position(|open| open.ticket.slot == slot)?))
    }

    fn greet(&mut self) {
        if let Some(connection) = &mut self.connection {
            connection.ready = true;
        }
        self.send_input();
        if state::read(|page| page.worker.stopped) {
            self.send(&Request::Stop, &[]);
        }
        for open in std::mem::take(&mut self.open) {
            self.put(open);
        }
    }

    fn heard(&mut self) {
        if let Some(connection) = &mut self.connection {
            connection.unheard -= 1;
            connection.watchdog = (connection.unheard > 0).then(|| Timeout::new(PATIENCE_MS, hung));
        }
    }

    /// Whether it is time to show progress.
    fn working(&mut self, ticket: Ticket) -> bool {
        let Some(open) = self.open.iter_mut().find(|open| open.ticket == ticket) else { return false };
        open.working = true;
        let now = js_sys::Date::now();
        let due = now - *self.reported.get_or_insert(now) >= PROGRESS_MS;
        if due {
            self.reported = Some(now);
        }
        due
    }

    /// The open question that this reply answers.
    fn asked(&mut self, reply: &Reply) -> Option<&mut Open> {
        self.open.iter_mut().find(|open| matches!(reply, Reply::Answer(ticket) if *ticket == open.ticket))
    }

    /// If `replies` end a long run, takes out the views' answers, which then no longer count as working.
    fn hold_back_views(&mut self, replies: &mut Replies) -> Replies {
        let is_result = |open: &mut Open| open.working && open.kind == Summary::KIND;
        if !replies.iter().any(|(reply, _)| self.asked(reply).is_some_and(is_result)) {
            return Vec::new();
        }
        let held = replies.extract_if(.., |(reply, _)| match self.asked(reply) {
            Some(open) if open.kind != Summary::KIND => {
                open.working = false;
                true
            }
            _ => false,
        });
        held.collect()
    }

    /// Who waits for this reply, and whether it is to their last question.
    fn answered(&mut self, ticket: Ticket) -> Option<(Receiver, bool)> {
        let open = self.open.iter().find(|open| open.ticket.slot == ticket.slot)?;
        let found = (open.receiver.clone(), open.ticket == ticket);
        if found.1 {
            self.take(ticket.slot);
        }
        (ticket.serial > self.outdated).then_some(found)
    }
}

fn connect() -> Connection {
    let worker = bridge::start_worker();
    let messages = EventListener::new(&worker, "message", |event| {
        receive_batch(unpack(&event.unchecked_ref::<MessageEvent>().data()).collect());
    });
    let errors = EventListener::new(&worker, "error", |event| {
        let message = js_sys::Reflect::get(event, &"message".into()).ok().and_then(|text| text.as_string());
        CLIENT.with_borrow_mut(|client| client.connection = None);
        let failure = Some(message.unwrap_or_else(|| "It could not be loaded.".into()).into());
        state::update(|page| page.worker = WorkerStatus { failure, ..WorkerStatus::default() });
    });
    Connection {
        worker,
        ready: false,
        requests: Batch::default(),
        unheard: 0,
        watchdog: None,
        _listeners: [messages, errors],
    }
}

fn hung() {
    CLIENT.with_borrow_mut(|client| client.connection = Some(connect()));
}

/// After a long run the result is painted first, since the views take several frames' time to draw.
fn receive_batch(mut replies: Replies) {
    let receive_all = |replies: Replies| replies.into_iter().for_each(|(reply, body)| receive(reply, body));
    let held = CLIENT.with_borrow_mut(|client| client.hold_back_views(&mut replies));
    receive_all(replies);
    if !held.is_empty() {
        widgets::after_paint(move || receive_all(held));
    }
}

fn receive(reply: Reply, body: Vec<u8>) {
    let (ticket, answer) = match reply {
        Reply::Ready => return CLIENT.with_borrow_mut(Client::greet),
        Reply::Heard => return CLIENT.with_borrow_mut(Client::heard),
        Reply::Working(ticket, progress) => {
            if CLIENT.with_borrow_mut(|client| client.working(ticket)) {
                show_progress(Some(progress));
            }
            return;
        }
        Reply::Answer(ticket) => (ticket, Some(body)),
        Reply::Invalid(ticket) => (ticket, None),
    };
    if let Some((receiver, latest)) = CLIENT.with_borrow_mut(|client| client.answered(ticket)) {
        receiver(answer, latest);
    }
    end_progress();
}

fn show_progress(progress: Option<Progress>) {
    state::update(|page| page.worker.progress = progress);
}

fn end_progress() {
    let ended = CLIENT.with_borrow_mut(|client| {
        !client.open.iter().any(|open| open.working) && client.reported.take().is_some()
    });
    if ended {
        show_progress(None);
    }
}

/// Sends the page's input, to a new worker if the last one died. Open questions are dropped.
pub fn load() {
    let dropped = CLIENT.with_borrow_mut(|client| {
        (client.outdated, client.reported) = (client.counter, None);
        client.connection.get_or_insert_with(connect);
        client.send_input();
        std::mem::take(&mut client.open)
    });
    // A receiver may own a slot, whose `drop` needs the client.
    drop(dropped);
    state::update(|page| page.worker = WorkerStatus::default());
}

/// Ends every run of this input where it has got to.
pub fn stop() {
    CLIENT.with_borrow_mut(|client| client.send(&Request::Stop, &[]));
    state::update(|page| page.worker.stopped = true);
}

fn put(slot: u32, kind: &'static str, question: Vec<u8>, receiver: Receiver) {
    CLIENT.with_borrow_mut(|client| {
        let working = client.take(slot).is_some_and(|open| open.working);
        let ticket = Ticket { slot, serial: client.next() };
        client.put(Open { ticket, kind, question, receiver, working });
    });
}

pub fn ask_once(kind: &'static str, question: Vec<u8>, then: Box<dyn FnOnce(Vec<u8>)>) {
    let then = Cell::new(Some(then));
    let receiver = move |answer, _| {
        if let (Some(then), Some(answer)) = (then.take(), answer) {
            then(answer);
        }
    };
    put(CLIENT.with_borrow_mut(Client::next), kind, question, Rc::new(receiver));
}

/// A place for one question at a time. Dropping it cancels the question.
pub struct Slot {
    number: u32,
    receiver: Receiver,
}

impl Slot {
    pub fn new(receiver: Receiver) -> Self {
        Self { number: CLIENT.with_borrow_mut(Client::next), receiver }
    }

    pub fn ask(&self, kind: &'static str, question: Vec<u8>) {
        put(self.number, kind, question, self.receiver.clone());
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        let Some(open) = CLIENT.with_borrow_mut(|client| client.take(self.number)) else { return };
        CLIENT.with_borrow_mut(|client| client.send(&Request::Cancel { slot: self.number }, &[]));
        if open.working {
            // Later, since slots are dropped while components are drawn.
            Timeout::new(0, end_progress).forget();
        }
    }
}
