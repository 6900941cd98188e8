//! Rules about which rows of a table are chosen, such as `count(Role = GK) = 1` or `sum(Salary) <= 50k per Team`.

mod meanings;
mod players;
mod wording;
