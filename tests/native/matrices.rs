//! Matrices of costs, and placements, against a brute force that tries every x.

use crate::{
    brute::{Ratio, dot, number, numbers, ratio},
    draw::{self, seeded, whole},
};
use fastrand::Rng;
use num_traits::{ToPrimitive, Zero};
use permrank::{
    BigUint, Code, Constraint, Detail, End, Number, ParseOptions, Problem, Ranking, Row, Sense, Solution, Ties,
    TwoLists,
};

/// Solutions as (L, x), in order.
type Listing = Vec<(Ratio, Vec<Ratio>)>;

#[derive(Debug)]
enum Rule {
    Placed { row: usize, elements: Vec<i64>, are_allowed: bool },
    AtMost { coefficients: Vec<Ratio>, bound: Ratio },
}

impl Rule {
    fn draw_placement(rng: &mut Rng, rows: usize, columns: usize) -> Self {
        let are_allowed = rng.u8(..3) == 0;
        let count = if are_allowed { 3 } else { rng.usize(1..3) };
        let elements = (0..count).map(|_| rng.i64(0..=columns as i64)).collect();
        Self::Placed { row: rng.usize(..rows), elements, are_allowed }
    }

    fn draw(rng: &mut Rng, rows: usize, columns: usize) -> Self {
        if rng.bool() {
            return Self::draw_placement(rng, rows, columns);
        }
        let coefficients: Vec<Ratio> = (0..rows).map(|_| whole(rng.i64(-2..3) * i64::from(rng.bool()))).collect();
        let x: Vec<Ratio> = (0..rows).map(|_| whole(rng.i64(1..=columns as i64))).collect();
        Self::AtMost { bound: dot(&coefficients, &x), coefficients }
    }

    fn holds(&self, x: &[Ratio]) -> bool {
        match self {
            Self::Placed { row, elements, are_allowed } => {
                elements.iter().any(|&element| whole(element) == x[*row]) == *are_allowed
            }
            Self::AtMost { coefficients, bound } => dot(coefficients, x) <= *bound,
        }
    }

    fn constraint(&self) -> Constraint {
        match self {
            Self::Placed { row, elements, are_allowed } => {
                let elements = elements.iter().copied().map(Number::from);
                if *are_allowed { Constraint::one_of(*row, elements) } else { Constraint::none_of(*row, elements) }
            }
            Self::AtMost { coefficients, bound } => {
                Constraint::new(numbers(coefficients), "<=".parse().unwrap(), number(bound))
            }
        }
    }
}

#[derive(Debug)]
struct Matrix {
    costs: Vec<Vec<Option<Ratio>>>,
    capacities: Vec<usize>,
    rules: Vec<Rule>,
    maximise: bool,
}

impl Matrix {
    fn draw(rng: &mut Rng, rows: usize, columns: usize) -> Self {
        let mut cells = draw::list(rng, rows * columns);
        rng.shuffle(&mut cells);
        if rng.u8(..8) == 0 {
            cells.iter_mut().for_each(|cell| *cell *= whole(10).pow(rng.i32(0..2) * 30));
        }
        let forbidden = rng.choice([0.0, 0.0, 0.15, 0.4]).unwrap();
        let cells: Vec<_> = cells.into_iter().map(|cell| (rng.f64() >= forbidden).then_some(cell)).collect();
        let has_capacities = rng.bool();
        Self {
            costs: cells.chunks(columns).map(<[_]>::to_vec).collect(),
            capacities: (0..columns).map(|_| if has_capacities { rng.usize(0..4) } else { 1 }).collect(),
            rules: Vec::new(),
            maximise: rng.bool(),
        }
    }

    fn small(rng: &mut Rng) -> Self {
        let rows = rng.usize(1..7);
        let columns = rng.usize(1..if rows > 4 { 6 } else { 8 });
        let rules = (0..rng.usize(..6).saturating_sub(2)).map(|_| Rule::draw(rng, rows, columns)).collect();
        Self { rules, ..Self::draw(rng, rows, columns) }
    }

    /// Adds every way to go on from `x`. `left` has the rows that may go without a column, and then each column's room.
    fn extend(&self, x: &mut Vec<Ratio>, total: Ratio, left: &mut [usize], all: &mut Listing) {
        let Some(costs) = self.costs.get(x.len()) else { return all.push((total, x.clone())) };
        for (element, cost) in [Some(Ratio::zero())].iter().chain(costs).enumerate() {
            if let Some(cost) = cost.as_ref().filter(|_| left[element] > 0) {
                left[element] -= 1;
                x.push(whole(element as i64));
                self.extend(x, &total + cost, left, all);
                x.pop();
                left[element] += 1;
            }
        }
    }

    fn listing(&self) -> Listing {
        let unplaced = self.costs.len().saturating_sub(self.capacities.iter().sum());
        let mut all = Vec::new();
        self.extend(&mut Vec::new(), Ratio::zero(), &mut [&[unplaced], &self.capacities[..]].concat(), &mut all);
        all.retain(|(_, x)| self.rules.iter().all(|rule| rule.holds(x)));
        all.sort();
        if self.maximise {
            all.reverse();
        }
        all
    }

    fn problem(&self) -> Problem {
        Problem::from_costs(self.costs.iter().map(|row| row.iter().map(|cell| cell.as_ref().map(number))))
            .and_then(|problem| problem.with_capacities(self.capacities.clone()))
            .and_then(|problem| problem.with_constraints(self.rules.iter().map(Rule::constraint)))
            .unwrap()
            .with_sense(if self.maximise { Sense::Max } else { Sense::Min })
    }
}

fn plain(row: Row) -> (Ratio, Vec<Ratio>) {
    (ratio(&row.value), row.x.iter().map(ratio).collect())
}

fn listed(rows: impl Iterator<Item = permrank::Result<Row>>) -> Listing {
    rows.map(|row| plain(row.unwrap())).collect()
}

fn check_listings(ranking: &Ranking, expected: &Listing) {
    assert!(listed(ranking.rows()) == *expected);
    let values: Vec<f64> = expected.iter().map(|(value, _)| value.to_f64().unwrap()).collect();
    assert!(ranking.batches(Detail::Values).next_full(values.len() + 1).unwrap().values() == values);

    let mut in_any_order = listed(ranking.clone().ties(Ties::Any).rows());
    assert!(in_any_order.iter().map(|row| &row.0).eq(expected.iter().map(|row| &row.0)));
    let mut sorted = expected.clone();
    sorted.sort();
    in_any_order.sort();
    assert!(in_any_order == sorted);

    match ranking.solve().unwrap() {
        Solution::Optimal(best) => assert_eq!(plain(best), expected[0]),
        other => assert_eq!((other, expected.len()), (Solution::Infeasible, 0)),
    }
    assert_eq!(ranking.count(None, None).unwrap(), expected.len().into());
}

/// Checks every call that starts at the solution with this `index`.
fn check_calls_at(ranking: &Ranking, expected: &Listing, index: usize) {
    let (value, x) = (&expected[index].0, numbers(&expected[index].1));
    let rank = BigUint::from(index + 1);
    assert_eq!(ranking.rank_of(&x).unwrap(), rank);
    assert_eq!(ranking.at(&rank).unwrap().map(plain).as_ref(), Some(&expected[index]));
    assert_eq!(ranking.next(&x).unwrap().map(plain).as_ref(), expected.get(index + 1));
    assert_eq!(ranking.previous(&x).unwrap().map(plain).as_ref(), expected.get(index.wrapping_sub(1)));
    assert!(listed(ranking.rows_after(&x).unwrap().take(500)) == expected[index + 1..expected.len().min(index + 501)]);

    let better = expected.iter().take_while(|row| row.0 != *value).count();
    let tied = expected.iter().filter(|row| row.0 == *value).count();
    let distance = (value - &expected[0].0).max(&expected[0].0 - value);
    for end in [End::Until(number(value)), End::Within(number(&distance))] {
        assert_eq!(ranking.rows().ending(end.clone()).count(), better + tied);
        assert_eq!(ranking.rows_after(&x).unwrap().ending(end).count(), better + tied - index - 1);
    }
    assert_eq!(ranking.count(Some(&number(value)), Some(&number(value))).unwrap(), tied.into());

    let standing = ranking.standing(&x).unwrap();
    assert_eq!((standing.better.count, standing.as_good.count), (Some(better.into()), Some((better + tied).into())));
    if let Some(as_extreme) = standing.as_extreme {
        let mean = expected.iter().map(|row| &row.0).sum::<Ratio>() / whole(expected.len() as i64);
        let away = |value: &Ratio| (value - &mean).max(&mean - value);
        assert_eq!(as_extreme.count, Some(expected.iter().filter(|row| away(&row.0) >= away(value)).count().into()));
    }
}

fn check(problem: Problem, expected: &Listing, rng: &mut Rng) {
    let ranking = Ranking::new(problem).unwrap();
    check_listings(&ranking, expected);
    if !expected.is_empty() {
        check_calls_at(&ranking, expected, rng.usize(..expected.len()));
    }
}

#[test]
fn every_call_agrees_with_brute_force() {
    seeded(500, |rng| {
        let matrix = Matrix::small(rng);
        check(matrix.problem(), &matrix.listing(), rng);
    });
}

#[test]
fn ties_too_large_for_a_band_come_in_order() {
    seeded(8, |rng| {
        let (rows, columns) = rng.choice([(8, 8), (5, 9), (10, 4), (8, 3)]).unwrap();
        let mut matrix = Matrix::draw(rng, rows, columns);
        let dear = rng.choice([1, 1000]).unwrap();
        for cell in matrix.costs.iter_mut().flatten() {
            *cell = Some(whole(dear * rng.i64(0..2) + i64::from(rng.u8(..20) == 0)));
        }
        matrix.capacities = vec![if columns == 3 { 4 } else { 1 }; columns];
        check(matrix.problem(), &matrix.listing(), rng);
    });
}

#[test]
fn placements_agree_with_brute_force_on_products() {
    seeded(300, |rng| {
        let positions = rng.usize(1..6);
        let mut case = if rng.bool() { draw::constrained(rng, positions) } else { draw::free(rng, positions) };
        case.constraints.truncate(1);
        case.elements = (0..positions + rng.usize(..3)).map(|_| whole(rng.i64(0..6))).collect();
        let rules: Vec<Rule> = (0..rng.usize(1..5)).map(|_| Rule::draw_placement(rng, positions, 5)).collect();
        let mut expected = case.listing();
        expected.retain(|(_, x)| rules.iter().all(|rule| rule.holds(x)));
        let linear = case.problem().constraints().to_vec();
        let problem =
            case.problem().with_constraints(linear.into_iter().chain(rules.iter().map(Rule::constraint))).unwrap();
        assert_eq!(Problem::from_text(&problem.to_link().unwrap()).unwrap().constraints(), problem.constraints());
        check(problem, &expected, rng);
    });
}

#[test]
fn a_matrix_of_products_gives_the_values_of_its_coefficients_and_elements() {
    seeded(40, |rng| {
        let positions = rng.usize(2..30);
        let coefficients = draw::list(rng, positions);
        let elements: Vec<Ratio> =
            (0..positions + rng.usize(..3)).map(|index| whole(3 * index as i64 - rng.i64(0..3))).collect();
        let rows =
            coefficients.iter().map(|coefficient| elements.iter().map(move |element| number(&(coefficient * element))));
        let products = Problem::new(numbers(&coefficients)).unwrap().with_partial(true).unwrap();
        let sense = if rng.bool() { Sense::Max } else { Sense::Min };
        let values = |problem: Problem| -> Vec<Number> {
            Ranking::new(problem.with_sense(sense)).unwrap().rows().take(3000).map(|row| row.unwrap().value).collect()
        };
        assert!(
            values(Problem::from_costs(rows).unwrap()) == values(products.with_elements(numbers(&elements)).unwrap())
        );
    });
}

#[test]
fn a_matrix_survives_links_and_files() {
    const NAMES: [&str; 7] = ["Mon", "9:00", "a, b", "Mon", "Хід", "[\"", "7"];
    seeded(200, |rng| {
        let matrix = Matrix::small(rng);
        let mut problem = matrix.problem();
        if rng.bool() {
            let names = NAMES[..matrix.capacities.len()].iter().map(|name| name.to_string()).collect();
            problem = problem.with_element_names(names).unwrap();
        }
        for text in [problem.to_link().unwrap(), problem.to_compact_link().unwrap(), problem.to_json()] {
            assert_eq!(Problem::from_text(&text).unwrap(), problem, "{text}");
        }
    });
}

fn week(rules: &str) -> permrank::Result<Problem> {
    let table = ",Mon,Tue,Late shift,50FL,10\nAsh,4,9,2,3,7\nBay,3,1,2,3,8\nTue,8,2,7,6,4";
    Problem::from_text_with(table, &ParseOptions::default().matrix())?.subject_to(rules)
}

/// The meanings and sentences here are model-labelled.
#[test]
fn rules_name_the_columns() {
    for (rule, meaning, sentence) in [
        ("Ash = Late shift", "x1 = 3", "Ash gets Late shift."),
        ("ash <> 50FL", "x1 != 4", "Ash does not get 50FL."),
        ("Tue != Tue", "x3 != 2", "Tue does not get Tue."),
        ("Bay in (\"10\", mon)", "x2 in (1, 5)", "Bay gets 10 or Mon."),
        ("x2 not in (1,3)", "x2 not in (1, 3)", "Bay does not get Mon or Late shift."),
        ("x1 ∈ {1..3}", "x1 in (1, 2, 3)", "Ash gets Mon, Tue or Late shift."),
        ("Ash < Bay", "x1 - x2 < 0", "Ash gets an earlier column than Bay."),
    ] {
        let problem = week(rule).unwrap();
        assert_eq!(problem.constraints()[0].to_string(), meaning);
        assert_eq!(problem.rules().next().unwrap().sentence(), sentence);
    }
    for (rule, cause) in [
        ("Ash = Tue", "could be the row or the column"),
        ("Ash = 10", "could be the name of a column"),
        ("Ash in [1, 3]", "could be two elements"),
        ("Ash != Bay", "“Bay” is not an element"),
        ("Ash != Mun", "No row or column is called “Mun”"),
        ("Mon != Ash", "“Mon” is a column"),
        ("Ash = 2 * Mon", "multiplies the name of a column"),
        ("Ash in ()", "something is missing"),
        ("Mon <= 2", "names a column but no row"),
        ("Ash != Mon + Mon", "adds up the names of columns"),
        ("count <= 2", "an assignment has none"),
    ] {
        let error = week(rule).unwrap_err();
        assert!(error.to_string().contains(cause), "{rule}: {error}");
    }
}

#[test]
fn a_bad_matrix_gets_an_error_that_names_its_field() {
    for (entries, field, cause) in [
        (r#""costs": [[1, 2], [3]]"#, "costs", "Row 2 has 1 cost, but row 1 has 2"),
        (r#""costs": [[1, "two"]]"#, "costs", "Row 1, column 2"),
        (r#""costs": [1, 2]"#, "costs", "a list of rows"),
        (r#""costs": [[]]"#, "costs", "no costs"),
        (r#""costs": [[1]], "elements": [1]"#, "elements", "in place of"),
        (r#""costs": [[1, 2]], "names": ["a", "b"]"#, "names", "1 row of costs but 2 names"),
        (r#""costs": [[1, 2]], "elementNames": ["a"]"#, "elementNames", "2 columns of costs but 1"),
        (r#""costs": [[1, 2]], "capacities": [1]"#, "capacities", "2 columns of costs but 1"),
        (r#""costs": [[1, 2]], "capacities": -1"#, "capacities", "whole numbers"),
        (r#""costs": [[1, 2]], "capacities": [1, 0.5]"#, "capacities", "whole numbers"),
        (r#""coefficients": [1], "capacities": 2"#, "capacities", "has no costs"),
    ] {
        let error = Problem::from_text(&format!("{{{entries}}}")).unwrap_err();
        assert!(error.field() == field && error.to_string().contains(cause), "{entries}: {error}");
    }
    let endless = std::iter::repeat(std::iter::repeat_n(Number::from(1), 1000));
    assert_eq!(Problem::from_costs(endless).unwrap_err().code(), Code::Limit);

    let ranking = Ranking::new(Problem::from_text(r#"{"costs": [[1, null], [2, 3]]}"#).unwrap()).unwrap();
    assert!(ranking.rank_of(&[2.into(), 1.into()]).unwrap_err().to_string().contains("may not have"));
    assert!(TwoLists::new(&ranking).next().unwrap().unwrap_err().to_string().contains("product"));
}

#[test]
fn a_header_of_numbers_is_never_read_as_costs() {
    let read = |text: &str, options: ParseOptions| Problem::from_text_with(text, &options.matrix());
    let shape = |problem: Problem| problem.costs().map(|costs| (costs.rows(), costs.columns()));
    assert_eq!(read(",0,1,2\n0,4,9,1\n1,7,2,5", ParseOptions::default()).map(shape), Ok(Some((2, 3))));
    let hours = "Who,9:00,10:00,11:00\nAsh,4,9,1\nBay,7,2,5";
    assert!(read(hours, ParseOptions::default()).unwrap_err().to_string().contains("could be the header, or a row"));
    assert_eq!(read(hours, ParseOptions::default().names("Who")).map(shape), Ok(Some((2, 3))));
}

#[test]
fn a_short_row_of_a_table_is_refused() {
    let error =
        Problem::from_text_with("Who,Mon,Tue,Wed\nAsh,4,9,\nBay,7,2", &ParseOptions::default().matrix()).unwrap_err();
    assert_eq!(error.line(), Some(3), "{error}");
}
