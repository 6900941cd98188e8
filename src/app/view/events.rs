//! Connects the views' handlers to DOM events.
//!
//! Every handler runs within [`update`], so it may change the [`Store`], and a redraw follows it. Even an empty handler
//! is therefore useful. A view that has state of its own keeps it in a [`Local`], whose handlers get that state too.

use crate::app::{
    dom::{self, el},
    state::{Store, update},
};
use std::cell::{OnceCell, RefCell, RefMut};
use web_sys::{Event, EventTarget};

pub(super) fn on(id: &str, event: &str, handler: fn(&mut Store, &Event)) {
    listen(&el(id).0, event, handler);
}

pub(super) fn listen(target: &EventTarget, event: &str, handler: fn(&mut Store, &Event)) {
    dom::listen(target, event, Box::new(move |event| update(&mut |store| handler(store, event))));
}

/// What only one view needs to know, such as where the pointer is. It lives as long as the page.
pub(super) struct Local<V: 'static>(&'static OnceCell<RefCell<V>>);

impl<V> Clone for Local<V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for Local<V> {}

impl<V> Local<V> {
    /// `view` is given the handle that it will be reached by, for its timers and its workers.
    pub fn new(view: impl FnOnce(Self) -> V) -> Self {
        let this = Self(Box::leak(Box::default()));
        this.0.get_or_init(|| RefCell::new(view(this)));
        this
    }

    /// For use within a frame, where no handler runs.
    pub fn get(self) -> RefMut<'static, V> {
        self.0.get().expect("a view is made before its first event").borrow_mut()
    }

    pub fn update(self, action: impl FnOnce(&mut V, &mut Store)) {
        let mut action = Some(action);
        update(&mut |store| action.take().map_or((), |action| action(&mut self.get(), store)));
    }

    pub fn on(self, id: &str, event: &str, handler: fn(&mut V, &mut Store, &Event)) -> Self {
        self.listen(&el(id).0, event, handler)
    }

    pub fn listen(self, target: &EventTarget, event: &str, handler: fn(&mut V, &mut Store, &Event)) -> Self {
        dom::listen(target, event, Box::new(move |event| self.update(|view, store| handler(view, store, event))));
        self
    }
}
