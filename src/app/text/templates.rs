//! Writes the example rules that the menu "Add a rule" offers.
//!
//! They suit the kind of problem, and use its own names and columns, so each one is a valid rule as it stands. A choice
//! from a table with a column "Team", for example, gets a rule like `count <= 3 per Team`.

use super::{
    format::rounded,
    outline::{ColumnOutline, Outline},
    statement::is_sum_of,
};
use crate::{
    Costs,
    app::files::guess::has_word,
    text::{fields::Fields, formulas::words::written},
};

/// Words in the header of something that has a budget.
const BUDGETS: &str = "salary cost price budget calories kcal kalorien energy kg weight";
/// Words in the header of a group.
const GROUPS: &str = "team club group category country brand mfr type kind";
/// Words in the header of a role.
const ROLES: &str = "position positions pos role roles slot";

pub(crate) struct Template {
    pub title: &'static str,
    pub rule: String,
}

/// The number of rows in a choice such as `choose 8`.
pub(crate) fn chosen(elements: &str) -> Option<usize> {
    elements.trim().strip_prefix("choose")?.trim().parse().ok()
}

pub(crate) fn templates(fields: &Fields, outline: &Outline) -> Vec<Template> {
    let position = |index: usize| match outline.names.get(index).filter(|name| !name.is_empty()) {
        Some(name) => written(name),
        None => format!("x{}", index + 1),
    };
    let first = position(0);
    let second = position(1);
    let rules = if let Some((one, other)) = outline.matrix.first().zip(outline.matrix.last()) {
        // A column that has no name of its own goes by its number.
        let column = |name: &str, index: usize| {
            if name == Costs::unnamed(index) { (index + 1).to_string() } else { written(name) }
        };
        let one = column(one, 0);
        let other = column(other, outline.matrix.len() - 1);
        vec![
            ("Forbid a pairing", format!("{first} != {one}")),
            ("Require a pairing", format!("{first} in ({other})")),
            ("Allow only some columns", format!("{second} in ({one}, {other})")),
            ("Put one in an earlier column", format!("{first} < {second}")),
        ]
    } else if fields.elements.trim_start().starts_with("choose") {
        let mut rules = about_columns(fields, outline);
        rules.push(("Require a row", format!("{first} = 1")));
        rules.push(("Leave out a row", format!("{first} = 0")));
        rules.push(("Keep two rows apart", format!("if {first} then not {second}")));
        rules
    } else if outline.names.is_empty() || !fields.elements.trim().is_empty() {
        vec![
            ("Bound a sum", format!("{first} + {second} >= 5")),
            ("Bound one position", format!("{first} <= 2")),
            ("Compare two positions", format!("{first} < {second}")),
            ("Forbid an element", format!("{first} != 1")),
        ]
    } else {
        vec![
            ("Put one before another", format!("{first} < {second}")),
            ("Set a deadline", format!("{second} <= 3")),
            ("Set an earliest place", format!("{first} >= 2")),
            ("Forbid a place", format!("{first} != 1")),
        ]
    };
    rules.into_iter().map(|(title, rule)| Template { title, rule }).collect()
}

/// The first of some columns whose header has one of the `words`. An earlier word counts for more.
fn called<'a>(columns: &[&'a ColumnOutline], words: &str) -> Option<&'a ColumnOutline> {
    words.split(' ').find_map(|word| columns.iter().copied().find(|column| has_word(&column.header, word)))
}

fn about_columns(fields: &Fields, outline: &Outline) -> Vec<(&'static str, String)> {
    let size = chosen(&fields.elements);
    let is_measure = |column: &&ColumnOutline| {
        column.mean.is_some() && !column.is_identifier && !is_sum_of(&fields.coefficients, &column.header)
    };
    let measures: Vec<&ColumnOutline> = outline.columns.iter().filter(is_measure).collect();
    let has_groups = |column: &&ColumnOutline| {
        !column.labels.is_empty() && column.distinct > 1 && 3 * column.distinct <= 2 * outline.rows
    };
    let groups: Vec<&ColumnOutline> = outline.columns.iter().filter(has_groups).collect();
    // Of two columns of roles, the one with more labels has those of the flexible slots too.
    let roles = groups
        .iter()
        .copied()
        .filter(|column| has_word(&column.header, ROLES))
        .max_by_key(|column| column.labels.len());
    let budget = called(&measures, BUDGETS).or(measures.first().copied());
    let group = called(&groups, GROUPS).or(groups.iter().copied().find(|column| !column.has_lists));

    let mut rules = Vec::new();
    if let Some(column) = budget {
        let typical = column.mean.unwrap_or_default() * size.unwrap_or(outline.rows / 2) as f64;
        rules.push(("Limit a total", format!("sum({}) <= {}", written(&column.header), rounded(typical, 1))));
    }
    if let Some((column, size)) = roles.zip(size).filter(|(_, size)| (1..=30).contains(size)) {
        // The labels come commonest first. The commonest get the slots that are left over, and as they tend to be the
        // flexible ones, such as UTIL, they are written last.
        let copies = |index: usize| (size + column.labels.len() - 1 - index) / column.labels.len();
        let slots = column
            .labels
            .iter()
            .enumerate()
            .rev()
            .flat_map(|(index, label)| std::iter::repeat_n(written(label), copies(index)));
        let slots: Vec<String> = slots.collect();
        rules.push(("Fill slots", format!("fill {} from {}", slots.join(", "), written(&column.header))));
    }
    if let Some(column) = group {
        let most = size.map_or(2, |size| size.div_ceil(column.distinct.min(3)).max(1));
        rules.push(("Limit each group", format!("count <= {most} per {}", written(&column.header))));
    }
    if let Some(column) = roles.or(group) {
        let test = if column.has_lists { "has" } else { "=" };
        let rarest = &column.labels[column.labels.len() - 1];
        rules.push(("Count a label", format!("count({} {test} {}) >= 1", written(&column.header), written(rarest))));
    }
    if let Some(column) = called(&measures, "age").or(budget) {
        rules.push((
            "Limit an average",
            format!("avg({}) <= {}", written(&column.header), rounded(column.mean.unwrap_or_default(), 1)),
        ));
    }
    rules
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_template_is_a_rule_of_its_problem() {
        let table = "Id: 1, 2, 3, 4, 5, 6\nCan play role: G/F, F, G/F, C, F, C\nTeam: Sky Blue, Red, Red, \
            per, per, Red\n\
                     Salary ($): 5400, 900, 7000, 1200, 3000, 4100\nPoints: 1, 2, 3, 4, 5, 6";
        for (elements, count) in [("choose 3", 8), ("choose any", 7), ("", 4), ("1, 1, 2, 2, 3, 3", 4)] {
            let fields = Fields {
                coefficients: "sum(Points)".into(),
                elements: elements.into(),
                names: "O'Neil Jr., if, c, d, e, f".into(),
                columns: table.into(),
                ..Fields::default()
            };
            let templates = templates(&fields, &Outline::of(&fields).unwrap());
            assert_eq!(templates.len(), count, "{elements}");
            for Template { rule, .. } in templates {
                assert!(Fields { constraints: rule.clone(), ..fields.clone() }.problem(None).is_ok(), "{rule}");
            }
        }
    }
}
