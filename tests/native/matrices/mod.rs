//! Problems that are given by a matrix of costs, where each row is assigned a column.
//!
//! The element of a row is the number of its column, counted from 1. It is 0 if the row gets no column, which happens
//! only when the columns have too little room for all the rows.

mod brute;
mod engine;
mod text;
