//! Recursion on the heap. An expression may be a thousand deep, and Safari gives a worker 512 KB of stack.

pub(crate) enum Next<A, T> {
    Call(A),
    Return(T),
}

/// Runs a recursive function from `argument`. `body` gets its argument and what its calls have returned so
/// far, and is entered again after each call that it asks for.
pub(crate) fn recurse<A, T>(argument: A, mut body: impl FnMut(&mut A, &mut Vec<T>) -> Next<A, T>) -> T {
    let (mut current, mut callers) = ((argument, Vec::new()), Vec::new());
    loop {
        match body(&mut current.0, &mut current.1) {
            Next::Call(argument) => callers.push(std::mem::replace(&mut current, (argument, Vec::new()))),
            Next::Return(result) => {
                let Some(caller) = callers.pop() else { return result };
                current = caller;
                current.1.push(result);
            }
        }
    }
}
