//! The one reader of formulas, for the objective and for rules. `docs/rules.md` states the grammar.
//!
//! ```text
//! text ── syntax::scanner ──► tokens ── syntax::parser ──► tree ── meaning ──► linear constraints
//!                                                           └───── sentence ─► plain English
//! ```
//!
//! Every token and every node of the tree knows its span in the text, so an error can point at the characters at fault.
//! Names are looked up in a [`scope::Scope`]. The scanner consults it too, since a name may have several words.
//!
//! The reader is generous about spelling and strict about structure. Text that parses, but that its writer may well
//! have meant in another way, is refused by [`doubts`].

mod advice;
mod doubts;
mod meaning;
pub(crate) mod objective;
pub(crate) mod rules;
pub(crate) mod scope;
mod sentence;
mod syntax;
pub(crate) mod table_column;
pub(crate) mod words;
