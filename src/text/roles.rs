//! A [`Role`] is a part of a problem that a column of a table can become: the coefficients, the elements or the names.
//! This file knows the usual headers of each role, and lets rules go on using such a column by its header.

use super::nearest::folded;
use crate::{Column, Problem};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Coefficients,
    Elements,
    Names,
}

impl Role {
    pub const ALL: [Self; 3] = [Self::Coefficients, Self::Elements, Self::Names];

    /// The key of this part in a problem, which is also the option that names its column.
    pub fn key(self) -> &'static str {
        match self {
            Self::Coefficients => "coefficients",
            Self::Elements => "elements",
            Self::Names => "names",
        }
    }

    /// The headers that say by themselves that a column has this role, in English, Russian and Ukrainian.
    fn usual_headers(self) -> &'static [&'static str] {
        match self {
            Self::Coefficients => &[
                "coefficient",
                "coefficients",
                "coef",
                "coeff",
                "alpha",
                "α",
                "коэффициент",
                "коэффициенты",
                "коефіцієнт",
                "коефіцієнти",
            ],
            Self::Elements => &["element", "elements", "элемент", "элементы", "елемент", "елементи"],
            Self::Names => &["name", "names", "label", "имя", "название", "ім'я", "імена", "назва"],
        }
    }

    pub fn usual_header(self) -> &'static str {
        self.usual_headers()[0]
    }

    pub fn of_usual_header(header: &str) -> Option<Self> {
        const LONGEST: usize = 40;
        let header = (header.len() < LONGEST).then(|| folded(header.trim_end_matches([':', '.'])))?;
        Self::ALL.into_iter().find(|role| role.usual_headers().contains(&header.as_str()))
    }

    /// This part of `problem` as a column, if it has one cell for each position.
    pub fn column_of(self, problem: &Problem, header: &str) -> Option<Column> {
        let column = match self {
            Self::Coefficients => Column::new(header, problem.coefficients().iter().cloned()),
            Self::Elements => Column::new(header, problem.elements().iter().cloned()),
            Self::Names => Column::from_text(header, problem.names()?),
        };
        (column.len() == problem.positions()).then_some(column)
    }

    /// Lets the rules of `problem` use this part of it by a `header`.
    pub fn give_header(self, problem: &mut Problem, header: &str) {
        let mut columns = problem.columns().iter().chain(&problem.role_columns.0);
        let is_taken = header.trim().is_empty() || columns.any(|column| column.header() == header);
        // A usual header stands for its part in every problem.
        if !is_taken && Self::of_usual_header(header) != Some(self) {
            let column = self.column_of(problem, header);
            problem.role_columns.0.extend(column);
        }
    }
}
