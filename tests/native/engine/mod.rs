//! Tests of the engine on problems that have coefficients and elements, mostly drawn at random.

mod errors;
mod large;
mod listings;
mod queries;
mod ties;
mod time_limits;
