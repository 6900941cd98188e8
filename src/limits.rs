//! The limits. Past one of them, a call ends in an error with [`Code::Limit`](crate::Code::Limit).

use crate::{Error, Result};

/// The most positions in a problem.
pub const POSITIONS: usize = 10_000;
/// The most elements in a partial problem.
pub const ELEMENTS: usize = 2 * POSITIONS;
/// The most constraints in a problem. A line of rules counts once, however many constraints it expands to.
pub const CONSTRAINTS: usize = 1_000;
/// The most linear constraints that the lines of a problem may expand to, through chains, `per` and `fill`.
pub const EXPANDED_CONSTRAINTS: usize = 20_000;
/// The most terms in those constraints together.
pub const EXPANDED_TERMS: usize = CONSTRAINTS * POSITIONS;
/// The most columns in a problem or a table.
pub const COLUMNS: usize = 1_000;
/// The most cells in a matrix of costs. It also has at most [`POSITIONS`] rows and [`COLUMNS`] columns.
pub const CELLS: usize = 2_000_000;
/// The most significant digits in a number, and the largest power of ten, either way, of its magnitude.
pub const DIGITS: usize = 60;
/// The most bytes in a field, a file or a link.
pub const TEXT_BYTES: usize = 10_000_000;
/// The most working memory of one call.
pub const MEMORY_BYTES: usize = 1 << 30;

/// The bits that hold the number of any position or element.
pub(crate) const INDEX_BITS: u32 = ELEMENTS.ilog2() + 1;
const _: () = assert!(INDEX_BITS < u16::BITS, "slots and levels are u16, and the lesson packs one of each into an i32");

/// What a search may count as its own. The rest of [`MEMORY_BYTES`] covers the allocator's waste.
pub(crate) const SEARCH_BYTES: usize = MEMORY_BYTES / 8 * 5;

pub(crate) fn check_positions(count: usize) -> Result<()> {
    check(count <= POSITIONS, "There are more than 10 000 positions. Use a shorter list.")
}

/// Checks a list that may be one of elements.
pub(crate) fn check_list(count: usize) -> Result<()> {
    check(count <= ELEMENTS, "There are more than 10 000 positions, or 20 000 elements. Use a shorter list.")
}

pub(crate) fn check_constraints(count: usize) -> Result<()> {
    check(count <= CONSTRAINTS, "There are more than 1 000 constraints. Remove some.")
}

pub(crate) fn check_expansion(constraints: usize, terms: usize) -> Result<()> {
    let advice = "Use fewer rules with per or fill, or a smaller table.";
    check(constraints <= EXPANDED_CONSTRAINTS, "The rules expand to more than 20 000 constraints.")
        .and_then(|()| check(terms <= EXPANDED_TERMS, "The rules expand to more than 10 million terms."))
        .map_err(|error| error.advising(advice))
}

pub(crate) fn check_columns(count: usize) -> Result<()> {
    check(count <= COLUMNS, "There are more than 1 000 columns. Keep those that the problem needs.")
}

pub(crate) fn check_matrix(rows: usize, columns: usize) -> Result<()> {
    let cause = "A matrix of costs has at most 10 000 rows, 1 000 columns and 2 million cells. Use a smaller one.";
    check(rows <= POSITIONS && columns <= COLUMNS && rows * columns <= CELLS, cause)
}

/// Checks the capacities of a matrix, added up.
pub(crate) fn check_places(count: usize) -> Result<()> {
    check(count <= ELEMENTS, "The capacities add up to more than 20 000 places. Use smaller ones.")
}

pub(crate) fn check_text(bytes: usize) -> Result<()> {
    check(bytes <= TEXT_BYTES, "This is larger than 10 MB. Keep only the problem in it.")
}

pub(crate) fn check_memory(bytes: usize) -> Result<()> {
    let cause = "An exact answer needs more than 1 GiB of memory. Use fewer positions, rules or digits.";
    check(bytes <= SEARCH_BYTES, cause).map_err(|error| error.in_field("problem"))
}

/// Makes room ahead for a long list of `items` of this `size`, to which `more` are being added in a piece of their own.
///
/// Wasm memory grows by just what is asked for, and each growth costs a garbage collection in the host. Asking for as
/// much again whenever the list has doubled, and freeing that, saves most of them.
pub(crate) fn grow_ahead(items: usize, more: usize, size: usize) {
    const LONG: usize = 100_000;
    if items > LONG && (items + more).ilog2() > items.ilog2() {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(items * size)));
    }
}

fn check(within: bool, cause: &str) -> Result<()> {
    if within { Ok(()) } else { Err(Error::limit(cause)) }
}
