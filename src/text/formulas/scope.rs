//! What a formula may refer to: the positions by name, and the columns with their labels.

use crate::{
    Column, Error, Number, Problem, Result,
    error::quote,
    text::{
        nearest::{folded, matches, nearest},
        numbers::{
            cells,
            marks::{self, Decimal},
        },
    },
};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// Positions in increasing order, each with its coefficient.
pub(crate) type Terms = Vec<(usize, Number)>;

#[derive(Default)]
pub(crate) struct Scope<'a> {
    /// Absent while the objective is read, unless names or columns give it.
    pub positions: Option<usize>,
    pub names: &'a [String],
    pub columns: &'a [Column],
    pub decimal: Option<Decimal>,
    pub(super) index: OnceCell<Index>,
}

/// The positions of each folded name. The first word of a longer name is a key too, to say that one may follow.
type Index = FxHashMap<String, Entry>;

#[derive(Default)]
pub(super) struct Entry {
    positions: Vec<usize>,
    /// The most characters in a name that has this as its first word, and more.
    longest: usize,
}

/// A condition within `sum(…)`.
pub(super) struct Filter {
    pub header: String,
    pub label: String,
    pub equal: bool,
}

/// Whether a character goes on with a word. That takes in the marks that combine with a letter, in any script.
pub(super) fn in_word(c: char) -> bool {
    c.is_alphanumeric()
        || c == '_'
        || matches!(c, '\u{300}'..='\u{36f}' | '\u{591}'..='\u{1fff}' | '\u{200c}' | '\u{200d}' | '\u{3099}' | '\u{309a}')
}

/// The word that `text` starts with. An apostrophe between letters is within it.
pub(super) fn first_word(text: &str) -> &str {
    let within = |&(at, c): &(usize, char)| {
        in_word(c) || (at > 0 && matches!(c, '\'' | '’') && text[at + c.len_utf8()..].starts_with(char::is_alphabetic))
    };
    &text[..text.char_indices().find(|next| !within(next)).map_or(text.len(), |(at, _)| at)]
}

/// A name, a header or a label as a formula has it: in quotation marks unless it is one word that means nothing else.
pub(crate) fn written(name: &str) -> String {
    let variable = name.strip_prefix(['x', 'X', 'х', 'Х']).is_some_and(|rest| !rest.contains(char::is_alphabetic));
    let plain = name.starts_with(char::is_alphabetic) && first_word(name) == name && !variable && name != "and";
    if plain { name.into() } else { format!("\"{}\"", name.replace('"', "\"\"")) }
}

impl<'a> Scope<'a> {
    pub fn new(names: Option<&'a [String]>, columns: &'a [Column], decimal: Option<Decimal>) -> Self {
        let positions = names.map(<[_]>::len).or(columns.first().map(Column::len));
        Self { positions, names: names.unwrap_or_default(), columns, decimal, index: OnceCell::new() }
    }

    pub fn of(problem: &'a Problem, decimal: Option<Decimal>) -> Self {
        Self { positions: Some(problem.positions()), ..Self::new(problem.names(), problem.columns(), decimal) }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty() && self.columns.is_empty()
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        let index = self.index.get_or_init(|| {
            let mut index = Index::default();
            for (position, name) in
                self.names.iter().map(|name| folded(name)).enumerate().filter(|(_, name)| !name.is_empty())
            {
                if first_word(&name) != name {
                    let longest = &mut index.entry(first_word(&name).into()).or_default().longest;
                    *longest = name.chars().count().max(*longest);
                }
                index.entry(name).or_default().positions.push(position);
            }
            index
        });
        index.get(&folded(name))
    }

    /// Whether some position has this name, in any letter case.
    pub fn knows(&self, name: &str) -> bool {
        self.entry(name).is_some_and(|entry| !entry.positions.is_empty())
    }

    /// The longest name of more than one word that `text` starts with.
    pub(super) fn longer_name<'t>(&self, text: &'t str) -> Option<&'t str> {
        /// A longer name needs its quotation marks.
        const LONGEST: usize = 60;
        let word = first_word(text);
        let longest = self.entry(word)?.longest.min(LONGEST);
        let ends = text.char_indices().take(longest).map(|(at, c)| (at + c.len_utf8(), c));
        let ends =
            ends.filter(|&(end, last)| end > word.len() && !last.is_whitespace() && !text[end..].starts_with(in_word));
        ends.map(|(end, _)| &text[..end]).filter(|name| self.knows(name)).last()
    }

    /// The one position with this name.
    pub fn position(&self, name: &str) -> Result<usize> {
        let alike = self.entry(name).map_or(&[][..], |entry| &entry.positions);
        let exact: Vec<_> = alike.iter().copied().filter(|&position| self.names[position] == name).collect();
        match if exact.is_empty() { alike } else { &exact } {
            [] => Err(self.unknown(name)),
            &[position] => Ok(position),
            &[one, other, ..] => {
                let differ = self.names[one] != self.names[other];
                let [one, other] =
                    [one, other].map(|at| if differ { written(&self.names[at]) } else { format!("x{}", at + 1) });
                Err(Error::input(format!("{} stands for more than one position. Write {one} or {other}.", quote(name))))
            }
        }
    }

    fn unknown(&self, name: &str) -> Error {
        let names: Vec<_> = self.names.iter().map(String::as_str).collect();
        let has_label =
            |column: &&Column| column.labels().is_some_and(|labels| labels.iter().any(|label| label == name));
        let mend = match (self.column(name), self.columns.iter().find(has_label), nearest(name, &names)) {
            (Ok(column), ..) if column.numbers().is_some() => {
                format!("For that column’s total, write sum({}).", written(&column.header))
            }
            (Ok(column), ..) => format!("To count by that column, write sum({} = …).", written(&column.header)),
            (_, Some(column), _) => {
                format!("For that label, write sum({} = {}).", written(&column.header), written(name))
            }
            (.., Some(nearest)) => format!("The nearest name is {}.", written(nearest)),
            _ => "Name the positions, or write x1, x2 and so on.".into(),
        };
        Error::input(format!("No position is called {}. {mend}", quote(name)))
    }

    /// The one column with this header.
    pub fn column(&self, header: &str) -> Result<&'a Column> {
        let headers: Vec<_> = self.columns.iter().map(Column::header).collect();
        let (fault, mend) = match (&matches(header, &headers)[..], nearest(header, &headers)) {
            (&[index], _) => return Ok(&self.columns[index]),
            (&[one, other, ..], _) => {
                ("More than one", format!("Write {} or {}.", written(headers[one]), written(headers[other])))
            }
            (_, Some(nearest)) => ("No", format!("The nearest is {}.", written(nearest))),
            _ => ("No", "Bring a table that has it, or write sum(x) for all positions.".into()),
        };
        Err(Error::input(format!("{fault} column is called {}. {mend}", quote(header))))
    }

    /// The terms of `sum(header, filters…)`. Without a header, each coefficient is 1.
    pub(super) fn sum(&self, header: Option<&str>, filters: &[Filter]) -> Result<Terms> {
        let weights = header.map(|header| self.numbers(self.column(header)?)).transpose()?;
        let count = self.positions.ok_or_else(|| {
            Error::input("Here sum(…) does not know how many positions there are. Write a run, like x1 + … + x4.")
        })?;
        let mut kept = vec![true; count];
        for filter in filters {
            let mut has = vec![false; count];
            self.labelled(self.column(&filter.header)?, &filter.label)?
                .into_iter()
                .for_each(|position| has[position] = true);
            kept.iter_mut().zip(has).for_each(|(kept, has)| *kept &= has == filter.equal);
        }
        let term = |position: usize| (position, weights.map_or_else(|| 1.into(), |weights| weights[position].clone()));
        Ok((0..count).filter(|&position| kept[position]).map(term).collect())
    }

    fn numbers(&self, column: &'a Column) -> Result<&'a [Number]> {
        column.numbers().ok_or_else(|| {
            let labels: Vec<_> = column.labels().into_iter().flatten().map(String::as_str).collect();
            let mend = match cells::numbers(&labels, None) {
                Err((index, error)) if labels.iter().any(|label| cells::is_number(label)) => {
                    format!("In row {}: {}", index + 1, error.cause())
                }
                _ => format!(
                    "Count by a label instead, as in sum({} = {}).",
                    written(&column.header),
                    written(labels[0])
                ),
            };
            Error::input(format!("The column {} does not hold only numbers. {mend}", quote(&column.header)))
        })
    }

    /// The positions that have `label` in a column. In one of numbers, it is compared as a number.
    fn labelled(&self, column: &Column, label: &str) -> Result<Vec<usize>> {
        let texts = column.texts();
        let texts: Vec<&str> = texts.iter().map(AsRef::as_ref).collect();
        let number =
            column.numbers().and_then(|_| marks::number(label, self.decimal).ok()).map(|number| number.spelling());
        let found = matches(number.as_deref().unwrap_or(label), &texts);
        let (fault, mend) = match found
            .first()
            .map(|&first| (texts[first], found.iter().find(|&&at| texts[at] != texts[first])))
        {
            Some((_, None)) => return Ok(found),
            Some((one, Some(&other))) => {
                ("More than one label", format!("Write {} or {}.", written(one), written(texts[other])))
            }
            None => ("No label", format!("The nearest is {}.", written(nearest(label, &texts).unwrap_or_default()))),
        };
        Err(Error::input(format!("{fault} in the column {} is {}. {mend}", quote(&column.header), quote(label))))
    }
}
