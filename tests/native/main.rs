//! Tests of the Rust crate through its public interface.
//!
//! Expected answers come from the files in `tests/cases`, from published results, or from a brute force on seeded
//! random problems. No test depends on the speed of the machine: one that expects an answer sets no time limit.
#![cfg(not(target_arch = "wasm32"))]

// What the tests share.
mod brute;
mod draw;
mod oracle;
mod support;

// The engine, and the public types.
mod api;
mod cases;
mod engine;
mod matrices;
mod partial;

// Reading and writing problems as text.
mod files;
mod names;
mod rules;
mod tables;
mod typed;
