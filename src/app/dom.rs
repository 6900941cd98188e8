//! Small helpers over the DOM: finding, making and changing elements, listening for events, and setting timers.
//!
//! [`El`] wraps an element, with methods that can be chained. Most of them leave the element alone if it already has
//! the given value, so a view can set everything in every frame. Text only ever goes in as text, never as markup, so
//! nothing in a file or a link can inject HTML.

use js_sys::{Function, JsString, Promise, Reflect};
use std::ops::Range;
use wasm_bindgen::{JsCast, JsValue, prelude::Closure};
use web_sys::{
    Document, Event, EventTarget, HtmlDocument, HtmlElement, ScrollIntoViewOptions, ScrollLogicalPosition, Window,
};

pub(crate) fn window() -> Window {
    js_sys::global().unchecked_into()
}

pub(crate) fn document() -> Document {
    window().document().expect("the page has a document")
}

/// Whether the page is within another.
pub(crate) fn is_framed() -> bool {
    window().top().ok().flatten().is_none_or(|top| !js_sys::Object::is(&top, &window()))
}

/// Whether a media query holds.
pub(crate) fn screen_is(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|media| media.matches())
}

/// An element of `index.html`, or one that is being built.
#[derive(Clone)]
pub(crate) struct El(pub HtmlElement);

pub(crate) fn el(id: &str) -> El {
    El(document().get_element_by_id(id).expect("index.html has every id that the code names").unchecked_into())
}

pub(crate) fn make(tag: &str, class: &str, text: &str) -> El {
    let made = El(document().create_element(tag).expect("the tag is valid").unchecked_into());
    if !class.is_empty() {
        made.0.set_class_name(class);
    }
    if !text.is_empty() {
        made.0.set_text_content(Some(text));
    }
    made
}

impl El {
    /// Leaves an equal text alone, so that a screen reader does not say it again.
    pub fn text(&self, text: &str) -> &Self {
        if self.0.text_content().as_deref() != Some(text) {
            self.0.set_text_content(Some(text));
        }
        self
    }

    pub fn show(&self, shown: bool) -> &Self {
        self.0.set_hidden(!shown);
        self
    }

    /// Shows it with this text, or hides it if there is none.
    pub fn say(&self, text: Option<&str>) -> &Self {
        self.text(text.unwrap_or_default()).show(text.is_some())
    }

    /// Gives a `select` these options, each a value with its text, and picks one. Equal options stay, so an open list
    /// does.
    pub fn offer(&self, options: &[(String, String)], picked: &str) {
        let is_same = |(old, (value, text)): (&Self, &(String, String))| {
            old.value() == *value && old.0.text_content().as_ref() == Some(text)
        };
        let old = self.all("option");
        if old.len() != options.len() || !old.iter().zip(options).all(is_same) {
            let option = |(value, text): &(String, String)| make("option", "", text).attribute("value", value).clone();
            self.fill(&options.iter().map(option).collect::<Vec<_>>());
        }
        self.set("value", picked);
    }

    pub fn attribute(&self, name: &str, value: &str) -> &Self {
        if self.0.get_attribute(name).as_deref() != Some(value) {
            let _ = self.0.set_attribute(name, value);
        }
        self
    }

    pub fn class(&self, name: &str, on: bool) -> &Self {
        let _ = self.0.class_list().toggle_with_force(name, on);
        self
    }

    pub fn pixels(&self, property: &str, pixels: f64) -> &Self {
        let _ = self.0.style().set_property(property, &format!("{pixels}px"));
        self
    }

    pub fn get(&self, property: &str) -> JsValue {
        Reflect::get(&self.0, &property.into()).unwrap_or_default()
    }

    pub fn set(&self, property: &str, value: impl Into<JsValue>) -> &Self {
        let value = value.into();
        if self.get(property) != value {
            let _ = Reflect::set(&self.0, &property.into(), &value);
        }
        self
    }

    pub fn value(&self) -> String {
        self.get("value").as_string().unwrap_or_default()
    }

    pub fn checked(&self) -> bool {
        self.get("checked").is_truthy()
    }

    pub fn add(&self, child: &Self) -> &Self {
        let _ = self.0.append_child(&child.0);
        self
    }

    pub fn fill(&self, children: &[Self]) -> &Self {
        self.0.set_text_content(None);
        children.iter().fold(self, Self::add)
    }

    /// Fills it unless it says the same already.
    pub fn refill(&self, children: &[Self]) {
        let text: String = children.iter().filter_map(|child| child.0.text_content()).collect();
        if self.0.text_content() != Some(text) {
            self.fill(children);
        }
    }

    /// The elements within it that match `selector`.
    pub fn all(&self, selector: &str) -> Vec<Self> {
        let Ok(found) = self.0.query_selector_all(selector) else { return Vec::new() };
        (0..found.length()).filter_map(|index| Some(Self(found.item(index)?.unchecked_into()))).collect()
    }

    pub fn size(&self) -> (f64, f64) {
        (self.0.client_width().into(), self.0.client_height().into())
    }

    /// Its height, and where its top is on the screen, in CSS pixels and fractions of them.
    pub fn height(&self) -> f64 {
        self.0.get_bounding_client_rect().height()
    }

    pub fn top(&self) -> f64 {
        self.0.get_bounding_client_rect().top()
    }

    /// What is selected in a text field. Places in a field count UTF-16 code units.
    pub fn selection(&self) -> Range<usize> {
        let place = |property: &str| self.get(property).as_f64().unwrap_or(0.0) as usize;
        place("selectionStart")..place("selectionEnd")
    }

    pub fn select(&self, range: Range<usize>) {
        self.set("selectionStart", range.start as u32).set("selectionEnd", range.end as u32);
    }

    pub fn text_before_caret(&self) -> String {
        JsString::from(self.get("value")).slice(0, self.selection().start as u32).into()
    }

    /// Puts `text` into a field in place of a `range` as typing would, so that Ctrl+Z undoes it. The field's listeners
    /// run before this returns.
    pub fn replace_text(&self, range: Range<usize>, text: &str) {
        self.focus();
        self.select(range);
        let document: HtmlDocument = document().unchecked_into();
        let _ = document.exec_command_with_show_ui_and_value("insertText", false, text);
    }

    pub fn focus(&self) {
        let _ = self.0.focus();
    }

    pub fn has_focus(&self) -> bool {
        self.0.matches(":focus-within").unwrap_or(false)
    }

    /// Scrolls as little as brings it into view.
    pub fn reveal(&self) {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        self.0.scroll_into_view_with_scroll_into_view_options(&options);
    }

    /// Shows a read-out beside a point of its stage, on the side that has more room.
    pub fn point_out(&self, (x, y): (f64, f64), (width, height): (f64, f64), text: &str) {
        let (own_width, own_height) = self.text(text).show(true).size();
        let beside = |at: f64, own: f64, room: f64| {
            if at < room / 2.0 { at + 14.0 } else { at - 14.0 - own }.min(room - own).max(0.0)
        };
        self.pixels("left", beside(x, own_width, width)).pixels("top", beside(y, own_height, height));
    }
}

pub(crate) fn listen(target: &EventTarget, event: &str, handler: Box<dyn Fn(&Event)>) {
    let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| handler(&event));
    let _ = target.add_event_listener_with_callback(event, listener.into_js_value().unchecked_ref());
}

/// A function that JavaScript may call once.
pub(crate) fn once(action: Box<dyn FnOnce(JsValue)>) -> Function {
    Closure::once_into_js(action).unchecked_into()
}

pub(crate) fn after(milliseconds: i32, action: impl FnOnce() + 'static) {
    let action = once(Box::new(|_| action()));
    let _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&action, milliseconds);
}

/// Runs `action` once the current event handler has returned, and before any other event.
pub(crate) fn soon(action: impl FnOnce() + 'static) {
    window().queue_microtask(&once(Box::new(|_| action())));
}

/// Runs `action` with the value of `promise`, or with `None` if it fails.
pub(crate) fn when(promise: &Promise, action: impl Fn(Option<JsValue>) + Clone + 'static) {
    let failure = action.clone();
    let kept = once(Box::new(move |value| action(Some(value))));
    let broken = once(Box::new(move |_| failure(None)));
    let then: Function = Reflect::get(promise, &"then".into()).unwrap_or_default().unchecked_into();
    let _ = then.call2(promise, &kept, &broken);
}

/// The attribute `name` of the nearest element around an event's target that has it.
pub(crate) fn target_attribute(event: &Event, name: &str) -> Option<String> {
    event.target()?.dyn_into::<web_sys::Element>().ok()?.closest(&format!("[{name}]")).ok()??.get_attribute(name)
}

/// The key of a keyboard event, unless it is part of a shortcut.
pub(crate) fn key(event: &Event) -> String {
    let event = event.dyn_ref::<web_sys::KeyboardEvent>();
    event
        .filter(|event| !(event.ctrl_key() || event.meta_key() || event.alt_key()))
        .map(|event| event.key())
        .unwrap_or_default()
}

/// Whether a pointer went down with a finger, a pen or the main button. No event ends the press of another button.
pub(crate) fn is_main_button(event: &Event) -> bool {
    let event: &web_sys::MouseEvent = event.unchecked_ref();
    event.button() == 0 && !event.ctrl_key()
}

/// Where a pointer is within the element that it is over.
pub(crate) fn pointer(event: &Event) -> (f64, f64) {
    let event: &web_sys::MouseEvent = event.unchecked_ref();
    (event.offset_x().into(), event.offset_y().into())
}

/// Keeps the events of a drag coming to `element`, even outside it.
pub(crate) fn capture(element: &El, event: &Event) {
    let _ = element.0.set_pointer_capture(event.unchecked_ref::<web_sys::PointerEvent>().pointer_id());
}
