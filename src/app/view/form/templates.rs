//! The menu "Add a rule". It shows the example rules from `text::templates`, and appends the one that is picked to the
//! field of rules, with the part to be changed selected.

use crate::{
    app::{
        dom::{El, after, el, make, target_attribute},
        text::{
            outline::Outline,
            templates::{Template, templates},
        },
        view::events::on,
    },
    text::fields::Fields,
};

pub(super) fn wire() {
    on("add-rule-button", "click", |_, _| after(0, || el("templates").reveal()));
    on("templates", "click", |_, event| {
        if let Some(rule) = target_attribute(event, "data-rule") {
            // The store is in use until this handler returns, and the field's own handler needs it.
            after(0, move || add(&rule));
        }
    });
}

pub(super) fn draw(fields: &Fields, outline: &Outline) {
    let button = |Template { title, rule }: Template| {
        let button = make("button", "", "");
        button.attribute("type", "button").attribute("data-rule", &rule);
        button.fill(&[make("span", "", title), make("span", "hint", &format!(" {rule}"))]).clone()
    };
    el("templates").refill(&templates(fields, outline).into_iter().map(button).collect::<Vec<El>>());
}

/// Puts a rule on a new line, and selects its bound or else its first name, so that typing replaces that.
fn add(rule: &str) {
    let field = el("constraints");
    let length = |text: &str| text.encode_utf16().count();
    let text = field.value();
    let kept = text.trim_end();
    let line_end = if kept.is_empty() { "" } else { "\n" };
    field.replace_text(length(kept)..length(&text), &format!("{line_end}{rule}"));

    let rule_start = length(kept) + line_end.len();
    if let Some(at) = ["<= ", ">= "].iter().find_map(|sign| Some(rule.rfind(sign)? + sign.len())) {
        let start = rule_start + length(&rule[..at]);
        let bound = rule[at..].split(' ').next().unwrap_or_default();
        field.select(start..start + length(bound));
    } else if let Some((name, _)) =
        [" = ", " != ", " in ", " < ", " then "].iter().find_map(|sign| rule.rsplit_once(sign))
    {
        let start = rule_start + if name.starts_with("if ") { "if ".len() } else { 0 };
        field.select(start..rule_start + length(name));
    }
}
