//! The tests of the Rust crate. Expected values come from `tests/cases`, the paper, or `brute`.
#![cfg(not(target_arch = "wasm32"))]

mod api;
mod brute;
mod cases;
mod draw;
mod engine;
mod files;
mod matrices;
mod names;
mod partial;
mod rules;
mod tables;
mod typed;
