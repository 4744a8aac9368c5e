//! Which declaration a name refers to at each place of the text, by Coq's rules.
//!
//! Like Coq's own table, this one holds every qualified name that is in sight. It keeps each name's
//! history, so a sentence can be read at any time, and in any order, with the names that it saw.

use std::collections::{HashMap, HashSet};
use std::ops::Index;

use super::sentence::{Action, Declaration, Module, Role, Sentence};
use super::split::Sentences;

/// Bytes of names that modules may bring into sight. Modules that include one another can double them
/// at each step, and no real text comes near.
const NAME_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::syntax) struct DeclarationId(u32);

impl DeclarationId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Binding {
    Declared(DeclarationId),
    /// Declared, and then hidden behind a signature.
    Sealed,
    /// The text has too many names to tell.
    Untracked,
}

/// Coq keeps these apart, so a module and a definition may share a name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Namespace {
    Term,
    Module,
    Notation,
    /// Those that `Open Scope` opens.
    NotationScope,
}

#[derive(Clone, Copy)]
enum Target {
    Term(Binding),
    Module(usize),
}

/// What a module holds, in order.
#[derive(Clone)]
enum Member {
    /// `Import` does not bring a local name into sight, but its qualified name is.
    Name {
        space: Namespace,
        path: String,
        target: Target,
        is_local: bool,
    },
    Export(usize),
}

type History = Vec<(u32, Option<Target>)>;

#[derive(Default)]
pub(in crate::syntax) struct Scope {
    declarations: Vec<Declaration>,
    /// For each declaration, the modules around it: `A.B`.
    paths: Vec<String>,
    /// For each namespace and name, what it refers to from each place of the text on.
    history: [HashMap<String, History>; 4],
    /// From here on names are not tracked.
    overflow: Option<u32>,
}

impl Scope {
    pub fn new(sentences: &Sentences) -> Self {
        let mut builder = Builder::default();
        for sentence in &sentences.list {
            builder.sentence(sentence);
        }
        builder.scope
    }

    fn target(&self, space: Namespace, name: &str, at: u32) -> Option<Target> {
        let history = self.history[space as usize].get(name)?;
        history[..history.partition_point(|&(from, _)| from <= at)].last()?.1
    }

    fn binding(&self, space: Namespace, name: &str, at: u32) -> Option<Binding> {
        match self.target(space, name, at)? {
            Target::Term(binding) => Some(binding),
            Target::Module(_) => None,
        }
    }

    /// What `name` refers to where it stands, `at` bytes into the text.
    pub fn resolve(&self, name: &str, at: u32) -> Option<Binding> {
        if self.overflow.is_some_and(|from| from <= at) {
            return Some(Binding::Untracked);
        }
        self.binding(Namespace::Term, name, at)
    }

    /// The text's own `Notation` that has this symbol or keyword in it.
    pub fn notation(&self, symbol: &str, at: u32) -> Option<DeclarationId> {
        match self.binding(Namespace::Notation, symbol, at)? {
            Binding::Declared(id) => Some(id),
            Binding::Sealed | Binding::Untracked => None,
        }
    }

    pub fn is_open(&self, notation_scope: &str, at: u32) -> bool {
        self.target(Namespace::NotationScope, notation_scope, at).is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.declarations.is_empty()
    }

    /// In the order of the text.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = DeclarationId> + use<> {
        (0..self.declarations.len() as u32).map(DeclarationId)
    }

    pub fn path(&self, id: DeclarationId) -> &str {
        &self.paths[id.index()]
    }
}

impl Index<DeclarationId> for Scope {
    type Output = Declaration;

    fn index(&self, id: DeclarationId) -> &Declaration {
        &self.declarations[id.index()]
    }
}

/// An open module or section.
struct Block<'a> {
    name: &'a str,
    /// `None` for a section.
    module: Option<&'a Module>,
    /// The names to restore at its end, each with what it referred to before.
    shadowed: Vec<(Namespace, String, Option<Target>)>,
    /// A section's are those that outlive it.
    members: Vec<Member>,
}

#[derive(Default)]
struct Builder<'a> {
    scope: Scope,
    blocks: Vec<Block<'a>>,
    /// The members of each module that is closed.
    modules: Vec<Vec<Member>>,
    /// Where the names that are bound now come into sight.
    now: u32,
    bytes: usize,
}

impl<'a> Builder<'a> {
    fn sentence(&mut self, sentence: &'a Sentence) {
        self.now = sentence.span.end;
        if self.bytes > NAME_BYTES {
            self.scope.overflow.get_or_insert(sentence.span.start);
        }
        match &sentence.action {
            Action::Declare(all) => all.iter().for_each(|one| self.declare(one, sentence)),
            Action::Proof | Action::Nothing => {}
            _ if self.scope.overflow.is_some() => {}
            Action::Module(module) => self.open(module),
            Action::Section(name) => {
                self.blocks.push(Block { name, module: None, shadowed: Vec::new(), members: Vec::new() });
            }
            Action::End(name) => {
                if self.blocks.last().is_some_and(|block| block.name == name) {
                    self.close();
                }
            }
            Action::Import { modules, exports } => {
                modules.iter().for_each(|name| self.import(name, *exports))
            }
            Action::Include(modules) => modules.iter().for_each(|name| self.include(name)),
            Action::NotationScope { name, opens } => {
                let (space, target) = (Namespace::NotationScope, Target::Term(Binding::Sealed));
                self.bind(space, name.clone(), opens.then_some(target));
                if *opens && !sentence.is_local && !self.is_in_section() {
                    self.keep(Member::Name { space, path: name.clone(), target, is_local: false });
                }
            }
        }
    }

    fn is_in_section(&self) -> bool {
        self.blocks.last().is_some_and(|block| block.module.is_none())
    }

    fn declare(&mut self, declaration: &Declaration, sentence: &Sentence) {
        /// Modules that an entry's name shows.
        const SHOWN: usize = 4;
        let id = DeclarationId(self.scope.declarations.len() as u32);
        let around = self.blocks.iter().rev().take(SHOWN).filter(|block| block.module.is_some());
        let mut path: Vec<String> = around.map(|block| block.name.chars().take(64).collect()).collect();
        path.reverse();
        self.scope.paths.push(path.join("."));
        self.scope.declarations.push(declaration.clone());
        if declaration.name.is_empty() || self.scope.overflow.is_some() {
            return;
        }
        let is_recursive = sentence.span.start < self.now && declaration.role == Role::Fixpoint;
        if is_recursive {
            self.now = sentence.span.start;
        }
        let is_notation = matches!(declaration.role, Role::Notation | Role::Abbreviation);
        let space = if declaration.role == Role::Notation { Namespace::Notation } else { Namespace::Term };
        let (path, target) = (declaration.name.clone(), Target::Term(Binding::Declared(id)));
        if (declaration.is_sectional && self.is_in_section()) || (is_notation && sentence.is_local) {
            self.show(space, &path, target);
        } else {
            // Outside a section, `Let` and `Variable` are local.
            let is_local = sentence.is_local || (declaration.is_sectional && !is_notation);
            self.define(Member::Name { space, path, target, is_local });
        }
    }

    fn bind(&mut self, space: Namespace, name: String, target: Option<Target>) {
        self.bytes += name.len() + size_of::<Member>();
        let history = self.scope.history[space as usize].entry(name.clone()).or_default();
        let before = history.last().and_then(|last| last.1);
        history.push((self.now, target));
        if let Some(block) = self.blocks.last_mut() {
            block.shadowed.push((space, name, before));
        }
    }

    /// Brings a name of the innermost module into sight, bare and under the open modules' names.
    fn show(&mut self, space: Namespace, path: &str, target: Target) {
        let mut name = path.to_owned();
        self.bind(space, name.clone(), Some(target));
        for at in
            (0..self.blocks.len()).rev().filter(|_| matches!(space, Namespace::Term | Namespace::Module))
        {
            self.bytes += 1;
            if self.bytes > NAME_BYTES {
                break;
            }
            if self.blocks[at].module.is_some() {
                name = format!("{}.{name}", self.blocks[at].name);
                self.bind(space, name.clone(), Some(target));
            }
        }
    }

    fn keep(&mut self, member: Member) {
        if let Some(block) = self.blocks.last_mut() {
            block.members.push(member);
        }
    }

    /// Makes it a member of the innermost module.
    fn define(&mut self, member: Member) {
        match member {
            _ if self.bytes > NAME_BYTES => return,
            Member::Name { space, ref path, target, .. } => self.show(space, path, target),
            Member::Export(module) => self.open_members(module, None),
        }
        self.keep(member);
    }

    fn find_module(&self, name: &str) -> Option<usize> {
        match self.scope.target(Namespace::Module, name, self.now)? {
            Target::Module(module) => Some(module),
            Target::Term(_) => None,
        }
    }

    fn import(&mut self, written: &str, exports: bool) {
        let (name, only) = written.split_once('(').map_or((written, None), |(name, only)| (name, Some(only)));
        let Some(module) = self.find_module(name) else { return };
        let only: Option<HashSet<&str>> = only.map(|only| only.split([',', '(', ')']).collect());
        self.open_members(module, only.as_ref());
        if exports && only.is_none() && !self.is_in_section() {
            self.keep(Member::Export(module));
        }
    }

    /// Brings a module's names into sight, and those that it exports, each module once.
    fn open_members(&mut self, module: usize, only: Option<&HashSet<&str>>) {
        let mut pending = vec![(module, 0)];
        while let Some((module, at)) = pending.pop().filter(|_| self.bytes <= NAME_BYTES) {
            let Some(member) = self.modules[module].get(at).cloned() else { continue };
            self.bytes += size_of::<Member>();
            pending.push((module, at + 1));
            match member {
                Member::Name { space, path, target, is_local } => {
                    let is_hidden = is_local && !path.contains('.');
                    if !is_hidden && only.is_none_or(|only| only.contains(&*path)) {
                        self.bind(space, path, Some(target));
                    }
                }
                Member::Export(exported) => pending.extend(only.is_none().then_some((exported, 0))),
            }
        }
    }

    fn include(&mut self, name: &str) {
        let Some(module) = self.find_module(name).filter(|_| self.bytes <= NAME_BYTES) else { return };
        for member in self.modules[module].clone() {
            self.define(member);
        }
    }

    fn open(&mut self, module: &'a Module) {
        let (name, shadowed, members) = (&module.name, Vec::new(), Vec::new());
        self.blocks.push(Block { name, module: Some(module), shadowed, members });
        for parameter in &module.parameters {
            self.open(parameter);
        }
        // A functor's parameters are in sight, but are not its members.
        self.blocks.last_mut().into_iter().for_each(|block| block.members.clear());
        if let Some(parts) = &module.body {
            parts.iter().for_each(|part| self.include(part));
            self.close();
        }
    }

    fn close(&mut self) {
        let Some(Block { name, module, shadowed, mut members }) = self.blocks.pop() else { return };
        let signature = module.and_then(|module| self.find_module(module.sealed_by.as_ref()?));
        for (space, name, before) in shadowed.into_iter().rev() {
            self.scope.history[space as usize].entry(name).or_default().push((self.now, before));
        }
        let Some(module) = module else { return members.into_iter().for_each(|member| self.define(member)) };
        match signature {
            Some(signature) if self.bytes <= NAME_BYTES => members.clone_from(&self.modules[signature]),
            _ if module.sealed_by.is_some() => members.iter_mut().for_each(seal),
            _ => {}
        }
        let (space, target) = (Namespace::Module, Target::Module(self.modules.len()));
        self.define(Member::Name { space, path: name.to_owned(), target, is_local: false });
        for member in &members {
            self.bytes += size_of::<Member>();
            if let &Member::Name {
                space: space @ (Namespace::Term | Namespace::Module),
                ref path,
                target,
                is_local,
            } = member
                && self.bytes <= NAME_BYTES
            {
                self.define(Member::Name { space, path: format!("{name}.{path}"), target, is_local });
            }
        }
        self.modules.push(members);
        if let Some(exports) = module.import {
            self.import(name, exports);
        }
    }
}

fn seal(member: &mut Member) {
    if let Member::Name { space: Namespace::Term, target, .. } = member {
        *target = Target::Term(Binding::Sealed);
    }
}
