//! Which definition a name means, as modules open, close and are imported.

use std::collections::HashMap;

use crate::lang::limits::NODES;

/// A name, and the definition that it meant before.
type Binding = (String, Option<usize>);

#[derive(Default)]
pub(super) struct Modules {
    visible: HashMap<String, usize>,
    /// The open modules, each with the names that it has bound.
    open: Vec<(String, Vec<Binding>)>,
    closed: HashMap<String, HashMap<String, usize>>,
    /// Names imported so far. No real file comes near the limit that keeps this from being slow.
    imported: usize,
}

impl Modules {
    /// `None` hides an earlier definition behind one that is not ours.
    pub fn bind(&mut self, name: String, definition: Option<usize>) {
        let earlier = self.set(name.clone(), definition);
        if let Some((_, bound)) = self.open.last_mut() {
            bound.push((name, earlier));
        }
    }

    fn set(&mut self, name: String, definition: Option<usize>) -> Option<usize> {
        match definition {
            Some(definition) => self.visible.insert(name, definition),
            None => self.visible.remove(&name),
        }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let mut parts = name.rsplit('.');
        let (last, module) = (parts.next()?, parts.next());
        module.map_or(Some(&self.visible), |module| self.closed.get(module))?.get(last).copied()
    }

    pub fn innermost(&self) -> Option<String> {
        self.open.last().map(|(name, _)| name.chars().take(64).collect())
    }

    pub fn open(&mut self, name: &str) {
        self.open.push((name.to_owned(), Vec::new()));
    }

    /// `End` also closes sections, which hide nothing.
    pub fn close(&mut self, name: &str) {
        let Some((name, bound)) = self.open.pop_if(|(open, _)| open == name) else { return };
        let mut own = HashMap::new();
        for (name, earlier) in bound.into_iter().rev() {
            if let Some(definition) = self.set(name.clone(), earlier) {
                own.entry(name).or_insert(definition);
            }
        }
        self.closed.insert(name, own);
    }

    pub fn import(&mut self, module: &str) {
        let Some(own) = self.closed.get(module).filter(|_| self.imported < NODES) else { return };
        self.imported += own.keys().map(String::len).sum::<usize>();
        for (name, definition) in own.clone() {
            self.bind(name, Some(definition));
        }
    }
}
