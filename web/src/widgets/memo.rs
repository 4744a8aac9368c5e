//! Markup that is not compared again while the next answer is on its way.

use std::rc::Rc;

use yew::prelude::*;

/// What `draw` gives, which may depend only on `answer` and `more`. Answers are told apart by address.
#[hook]
pub fn use_memo_html<A, T>(answer: Option<&Rc<A>>, more: T, draw: impl FnOnce() -> Html) -> Html
where
    A: 'static,
    T: PartialEq + 'static,
{
    // Holding the answer keeps its address from being used again.
    let drawn = use_memo((answer.map(Rc::as_ptr), more), |_| (answer.cloned(), Rc::new(draw())));
    html! { <Memoized html={Rc::clone(&drawn.1)} /> }
}

#[derive(Properties)]
struct Props {
    html: Rc<Html>,
}

impl PartialEq for Props {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.html, &other.html)
    }
}

#[component]
fn Memoized(props: &Props) -> Html {
    (*props.html).clone()
}
