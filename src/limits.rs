//! The limits on the size of a problem and on memory.
//!
//! A call that would exceed one of them returns an error with [`Code::Limit`](crate::Code::Limit).

use crate::{Error, Result};

/// The most positions in a problem.
pub const POSITIONS: usize = 10_000;
/// The most elements in a partial problem, which is one that has more elements than positions.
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
/// The most significant digits in a number. Unless it is 0, its magnitude must also be from 10⁻⁶⁰ to 10⁶⁰.
pub const DIGITS: usize = 60;
/// The most bytes in a field, a file or a link.
pub const TEXT_BYTES: usize = 10_000_000;
/// The most working memory of one call.
pub const MEMORY_BYTES: usize = 1 << 30;

/// The number of bits that holds the index of any position or element.
pub(crate) const INDEX_BITS: u32 = ELEMENTS.ilog2() + 1;
const _: () = assert!(INDEX_BITS < u16::BITS, "slots and levels are u16, and the lesson packs one of each into an i32");

/// The most memory that a search may ask for. The rest of [`MEMORY_BYTES`] covers the allocator's overhead.
pub(crate) const SEARCH_BYTES: usize = MEMORY_BYTES / 8 * 5;

pub(crate) fn check_positions(count: usize) -> Result<()> {
    check(count <= POSITIONS, "There are more than 10 000 positions. Use a shorter list.")
}

/// Checks the length of a list that may hold either coefficients or elements, against the larger of their limits.
pub(crate) fn check_list(count: usize) -> Result<()> {
    check(count <= ELEMENTS, "There are more than 10 000 positions, or 20 000 elements. Use a shorter list.")
}

pub(crate) fn check_constraints(count: usize) -> Result<()> {
    check(count <= CONSTRAINTS, "There are more than 1 000 constraints. Remove some.")
}

/// Checks the number of linear constraints that the rules expand to, and the total number of their terms.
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

/// Checks the sum of the capacities of a matrix's columns.
pub(crate) fn check_places(count: usize) -> Result<()> {
    check(count <= ELEMENTS, "The capacities add up to more than 20 000 places. Use smaller ones.")
}

pub(crate) fn check_text(bytes: usize) -> Result<()> {
    check(bytes <= TEXT_BYTES, "This is larger than 10 MB. Keep only the problem in it.")
}

/// Checks the memory that a search is about to use.
pub(crate) fn check_memory(bytes: usize) -> Result<()> {
    let cause = "An exact answer needs more than 1 GiB of memory. Use fewer positions, rules or digits.";
    check(bytes <= SEARCH_BYTES, cause).map_err(|error| error.in_field("problem"))
}

/// Grows the wasm memory ahead of a list that has `items` items of `item_bytes` each, and is about to get `more`.
///
/// Wasm memory grows by only as much as is asked for, and each growth costs a garbage collection in the host. A list
/// that is built from many small allocations would cause many of those. So whenever its length passes a power of two,
/// this allocates its size again and frees that at once. The allocations that follow then fit into the freed memory.
pub(crate) fn grow_ahead(items: usize, more: usize, item_bytes: usize) {
    const LONG_LIST: usize = 100_000;
    if items > LONG_LIST && (items + more).ilog2() > items.ilog2() {
        // Without `black_box`, the compiler would remove the unused allocation.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(items * item_bytes)));
    }
}

fn check(is_within_limit: bool, cause: &str) -> Result<()> {
    if is_within_limit { Ok(()) } else { Err(Error::limit(cause)) }
}
