//! The preview of a table: the role of each column, what is left out, what is in doubt, and what is to be found.

use crate::{
    Decimal,
    app::{
        dom::{El, el, make, target_attribute},
        files::preview::{Choices, Preview, Role},
        text::format::{counted, grouped},
    },
    text::fields::Fields,
};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlDialogElement, HtmlInputElement};

const ROLES: [(Role, &str); 5] = [
    (Role::Names, "Names"),
    (Role::Coefficients, "Rank by this"),
    (Role::Elements, "Elements"),
    (Role::Kept, "Keep"),
    (Role::Dropped, "Leave out"),
];

fn dialog() -> HtmlDialogElement {
    el("preview").0.unchecked_into()
}

pub(super) fn is_open() -> bool {
    dialog().open()
}

/// Whether the number of rows to choose is one, if it is wanted. If not, the browser says so.
pub(super) fn is_valid() -> bool {
    !el("a-choice").checked() || el("chosen").0.unchecked_into::<HtmlInputElement>().report_validity()
}

pub(super) fn close() {
    dialog().close();
}

/// Opens the dialog, or brings it up to date. `from_field` says that the text was pasted into a field.
pub(super) fn show(preview: &Preview, name: &str, from_field: bool) {
    let Preview { choices, headers, .. } = preview;
    el("preview-title").text(if from_field { "Is this a table?" } else { "Bring in this table" });
    el("preview-size").text(&format!(
        "{name} has {} and {}.",
        counted(preview.rows, "row"),
        counted(headers.len(), "column")
    ));
    el("as-list").show(from_field);

    let menu = |(column, header): (usize, &String)| {
        let menu = make("select", "", "");
        menu.fill(&ROLES.map(|(_, label)| make("option", "", label))).attribute("data-role", &column.to_string());
        make("td", "", "").add(menu.attribute("aria-label", &format!("Role of {header}"))).clone()
    };
    // The menus stay while they can, and so keep the focus.
    if !is_open()
        || el("preview-roles").all("select").len() != headers.len()
        || el("preview-headers").0.text_content() != Some(headers.concat())
    {
        el("preview-roles").fill(&headers.iter().enumerate().map(menu).collect::<Vec<_>>());
    }
    for (menu, role) in el("preview-roles").all("select").iter().zip(&choices.roles) {
        menu.set("selectedIndex", ROLES.iter().position(|(own, _)| own == role).unwrap_or(0) as u32)
            .0
            .set_class_name(class(*role));
    }
    let cells = |tag: &str, texts: &[String]| -> Vec<El> {
        texts.iter().zip(&choices.roles).map(|(text, role)| make(tag, class(*role), text)).collect()
    };
    el("preview-headers").fill(&cells("th", headers));
    el("preview-rows")
        .fill(&preview.sample.iter().map(|row| make("tr", "", "").fill(&cells("td", row)).clone()).collect::<Vec<_>>());

    el("headed").set("checked", choices.headed == Some(true));
    el("above")
        .show(preview.above.is_some())
        .text(&format!("Left out, above the table: {}.", preview.above.as_deref().unwrap_or_default()));
    el("totals-switch").show(preview.totals.is_some());
    el("totals-text").text(&format!("Leave out {}, as totals", preview.totals.as_deref().unwrap_or_default()));
    el("totals").set("checked", !choices.keep_totals);
    el("question").show(preview.question.is_some());
    if let Some(question) = &preview.question {
        el("question-title").text(&format!("What does “{}” mean?", question.cell));
        for (id, mark, value) in
            [("point", Decimal::Point, &question.point), ("comma", Decimal::Comma, &question.comma)]
        {
            el(id).set("checked", choices.decimal == Some(mark));
            el(&format!("{id}-text")).text(&format!("{value} (decimal {id})"));
        }
    }
    el("task").show(!choices.roles.contains(&Role::Elements));
    el("task-rows").text(&format!("of the {}", grouped(preview.rows)));
    el("chosen").set("max", preview.rows as u32);
    el("preview-error").show(preview.outcome.is_err()).text(preview.outcome.as_ref().err().map_or("", String::as_str));
    el("accept").set("disabled", preview.outcome.is_err());
    if !is_open() {
        el(if preview.aim.gain { "highest" } else { "lowest" }).set("checked", true);
        el(if preview.aim.gain { "a-choice" } else { "an-order" }).set("checked", true);
        el("chosen").set("value", preview.aim.chosen as u32);
        let _ = dialog().show_modal();
    }
}

fn class(role: Role) -> &'static str {
    match role {
        Role::Kept => "",
        Role::Dropped => "dropped",
        _ => "used",
    }
}

/// `choices` after an edit in the dialog, if that changes how the table is read.
pub(super) fn edited(mut choices: Choices, event: &Event) -> Option<Choices> {
    let control = El(event.target()?.unchecked_into());
    match control.0.id().as_str() {
        "headed" => (choices.headed, choices.roles) = (Some(control.checked()), Vec::new()),
        "totals" => choices.keep_totals = !control.checked(),
        "point" => choices.decimal = Some(Decimal::Point),
        "comma" => choices.decimal = Some(Decimal::Comma),
        "chosen" => {
            el("a-choice").set("checked", true);
            return None;
        }
        _ => {
            let column: usize = target_attribute(event, "data-role")?.parse().ok()?;
            let (role, _) = *ROLES.get(control.get("selectedIndex").as_f64()? as usize)?;
            // Only one column has each of the first three roles.
            choices
                .roles
                .iter_mut()
                .filter(|other| **other == role && class(role) == "used")
                .for_each(|other| *other = Role::Kept);
            *choices.roles.get_mut(column)? = role;
        }
    }
    Some(choices)
}

/// The fields of the table, with what the dialog says is to be found.
pub(super) fn accepted(preview: &Preview) -> Option<Fields> {
    let mut fields = preview.outcome.clone().ok()?;
    if !el("an-order").checked() && !preview.choices.roles.contains(&Role::Elements) {
        fields.elements =
            format!("choose {}", if el("a-choice").checked() { el("chosen").value() } else { "any".into() });
    }
    fields.sense = if el("highest").checked() { "max".into() } else { String::new() };
    Some(fields)
}
