//! The tabs, with the keys that the ARIA pattern gives them.

use crate::app::{
    App,
    dom::{el, key, target_attribute},
    state::link::Tab,
};
use wasm_bindgen::JsCast;

pub(crate) fn wire() {
    el("tabs").on("click", |app, event| {
        let panel = target_attribute(event, "aria-controls");
        if let Some(index) = Tab::ALL.iter().position(|(_, name)| panel.as_deref() == Some(name)) {
            open(app, index);
            // After a click, the arrow keys are wanted for stepping and not for changing the tab.
            if app.state.tab == Tab::Steps && event.unchecked_ref::<web_sys::MouseEvent>().detail() > 0 {
                draw(app);
                let _ = el("next").0.focus();
            }
        }
    });
    el("tabs").on("keydown", |app, event| {
        let index = match key(event).as_str() {
            "ArrowRight" => app.state.tab as usize + 1,
            "ArrowLeft" => app.state.tab as usize + 2,
            "Home" => 0,
            "End" => 2,
            _ => return,
        } % 3;
        event.prevent_default();
        open(app, index);
        let _ = el(&format!("tab-{}", Tab::ALL[index].1)).0.focus();
    });
}

fn open(app: &mut App, index: usize) {
    app.state.tab = Tab::ALL[index].0;
    app.steps.pause();
}

pub(crate) fn draw(app: &App) {
    for (tab, name) in Tab::ALL {
        let open = tab == app.state.tab;
        el(&format!("tab-{name}"))
            .attribute("aria-selected", &open.to_string())
            .set("tabIndex", if open { 0 } else { -1 });
        el(name).show(open);
    }
}
