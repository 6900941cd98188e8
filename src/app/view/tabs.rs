//! The bar of tabs. A click switches the tab, and so do the arrow keys, Home and End, as in the ARIA pattern for tabs.

use super::events::on;
use crate::app::{
    dom::{el, key, target_attribute},
    state::link::Tab,
};
use wasm_bindgen::JsCast;

pub(super) fn wire() {
    on("tabs", "click", |store, event| {
        let panel = target_attribute(event, "aria-controls");
        if let Some(index) = Tab::ALL.iter().position(|(_, name)| panel.as_deref() == Some(name)) {
            store.state.tab = Tab::ALL[index].0;
            // After a click, the arrow keys are wanted for stepping and not for changing the tab.
            if store.state.tab == Tab::Steps && event.unchecked_ref::<web_sys::MouseEvent>().detail() > 0 {
                draw(Tab::Steps);
                el("next").focus();
            }
        }
    });
    on("tabs", "keydown", |store, event| {
        let index = match key(event).as_str() {
            "ArrowRight" => store.state.tab as usize + 1,
            "ArrowLeft" => store.state.tab as usize + 2,
            "Home" => 0,
            "End" => 2,
            _ => return,
        } % 3;
        event.prevent_default();
        store.state.tab = Tab::ALL[index].0;
        el(&format!("tab-{}", Tab::ALL[index].1)).focus();
    });
}

pub(super) fn draw(current: Tab) {
    for (tab, name) in Tab::ALL {
        let open = tab == current;
        el(&format!("tab-{name}"))
            .attribute("aria-selected", &open.to_string())
            .set("tabIndex", if open { 0 } else { -1 });
        el(name).show(open);
    }
}
