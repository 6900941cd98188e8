//! "Copy link" and the code for embedding. A long link is compressed, and leaves out the columns that nothing uses.

use super::{
    events::on,
    output::{Toast, address_of, by_hand, copy, toast},
};
use crate::{
    app::{
        dom::el,
        state::{
            Store,
            link::{LONGEST_PLAIN, State},
        },
        text::format::{counted, grouped},
    },
    limits,
};
use std::rc::Rc;

/// Some mail and chat programs cut off a longer link.
const SAFE_LETTERS: usize = 8000;
/// Firefox opens no longer address.
const MOST_LETTERS: usize = 1 << 20;

struct Shared {
    address: String,
    columns_left_out: usize,
}

pub(super) fn wire() {
    on("copy-link", "click", |store, _| copy_link(shared(store, store.state.clone())));
    on("all-columns", "click", |store, _| {
        el("copy-link").focus();
        copy_link(whole(&store.state).map(|address| Shared { address, columns_left_out: 0 }));
    });
    on("embed-code", "click", |store, _| {
        let Some(Shared { address, .. }) = shared(store, State { embed: true, ..store.state.clone() }) else { return };
        let title = Some(store.state.title.trim()).filter(|title| !title.is_empty()).unwrap_or("permrank");
        let address = in_attribute(&address);
        let title = in_attribute(title);
        let code = format!(
            "<iframe src=\"{address}\" title=\"{title}\" width=\"800\" height=\"600\" \
             style=\"max-width: 100%; border: 1px solid #ccc\" allow=\"clipboard-write\"></iframe>"
        );
        by_hand("Paste this into the HTML of your page.", &code);
    });
}

fn copy_link(shared: Option<Shared>) {
    let Some(Shared { address, columns_left_out }) = shared else { return };
    let mut message = match columns_left_out {
        0 => "The link is copied.".to_owned(),
        count => format!("The link is copied, without {}.", counted(count, "unused column")),
    };
    if address.len() > SAFE_LETTERS {
        message += &format!(
            " It has {} characters, which some mail and chat programs cut off. A saved file is safer.",
            grouped(address.len())
        );
    }
    copy(&address, Toast { text: message, offers_all_columns: columns_left_out > 0 });
}

/// The address of a `state` of the problem in the store. If it is long, it has only the columns that the problem uses.
fn shared(store: &Store, mut state: State) -> Option<Shared> {
    let mut columns_left_out = 0;
    if let Some(run) = store.results.run().filter(|_| state.link().to_string().len() > LONGEST_PLAIN) {
        // Each line of this field is one column.
        let lines = state.fields.columns.lines().filter(|line| !line.trim().is_empty());
        let used: Vec<&str> =
            lines.zip(&run.description.used_columns).filter(|(_, is_used)| **is_used).map(|(line, _)| line).collect();
        columns_left_out = run.description.used_columns.len() - used.len();
        let columns = used.join("\n");
        Rc::make_mut(&mut state.fields).columns = columns;
    }
    whole(&state).map(|address| Shared { address, columns_left_out })
}

/// The address of a state, or else a word on why there is none.
fn whole(state: &State) -> Option<String> {
    let fits = state.link().size() <= limits::TEXT_BYTES;
    let address = fits.then(|| address_of(&state.short_fragment())).filter(|address| address.len() <= MOST_LETTERS);
    if address.is_none() {
        toast("This problem is too large for a link. Save it as a file instead.");
    }
    address
}

fn in_attribute(text: &str) -> String {
    text.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;").replace('>', "&gt;")
}
