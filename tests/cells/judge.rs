//! Holds a listed decomposition against what its own text says, at its samples and at other points of its cells.

use crate::oracle::{self, Fixed, Point, sign, sign_at, whole};
use serde_json::Value;

/// Where in each cell the walk goes.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Sample,
    Random,
}

/// Which cells the listing must have.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Space,
    Variety,
    /// Only some layers.
    Part,
}

struct Judge<'a> {
    /// These two in the order of lifting.
    variables: Vec<&'a str>,
    factors: Vec<Vec<&'a str>>,
    constraint: Option<&'a str>,
    extent: Extent,
    random: fastrand::Rng,
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

/// The factors that the signs belong to, by level in the order of lifting.
pub fn factors(report: &Value) -> Vec<Vec<&str>> {
    let used = if report["repair"].is_null() { report } else { &report["repair"] };
    used["projection"].as_array().unwrap().iter().rev().map(strings).collect()
}

/// The first fault found.
pub fn check(report: &Value, extent: Extent) -> Result<(), String> {
    let mut judge = Judge {
        variables: strings(&report["order"]).into_iter().rev().collect(),
        factors: factors(report),
        constraint: report["constraint"].as_str(),
        extent,
        random: fastrand::Rng::with_seed(1),
    };
    let cells = report["list"].as_array().unwrap();
    require(report["cells"] == cells.len(), || "the count differs from the list".into())?;
    let places = [Place::Sample, Place::Random, Place::Random, Place::Random];
    places.into_iter().try_for_each(|place| judge.stack(cells, &Point::new(), place))
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

fn is_below(a: &Fixed, b: &Fixed) -> bool {
    sign(&(b - a)) == '+'
}

/// What a description allows for one coordinate.
enum Range {
    Section(Fixed),
    Sector(Option<Fixed>, Option<Fixed>),
}

impl Range {
    fn described(description: &str, level: usize, variable: &str, point: &Point) -> Result<Range, String> {
        // Only `root(p, 1)` has another comma.
        let protected = (1..=9)
            .fold(description.to_owned(), |text, digit| text.replace(&format!(", {digit})"), &format!(";{digit})")));
        let part = protected.split(", ").nth(level).unwrap();
        let bound = |text: &str| match text.strip_prefix("root(").and_then(|root| root.strip_suffix(')')) {
            Some(root) => {
                let (poly, index) = root.split_once(';').unwrap();
                let roots = oracle::roots(poly, variable, point);
                roots.into_iter().nth(index.parse::<usize>().unwrap() - 1).ok_or(format!("{text} does not exist"))
            }
            None if text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) => Ok(oracle::fraction(text)),
            None => Err(format!("{text} is no value")),
        };
        let after = |relation: &str| part.strip_prefix(&format!("{variable} {relation} "));
        Ok(if let Some(value) = after("=") {
            Range::Section(bound(value)?)
        } else if let Some(upper) = after("<") {
            Range::Sector(None, Some(bound(upper)?))
        } else if let Some(lower) = after(">") {
            Range::Sector(Some(bound(lower)?), None)
        } else if let Some((lower, upper)) = part.split_once(&format!(" < {variable} < ")) {
            Range::Sector(Some(bound(lower)?), Some(bound(upper)?))
        } else {
            assert_eq!(part, format!("any {variable}"));
            Range::Sector(None, None)
        })
    }

    fn ends(&self) -> [Option<&Fixed>; 2] {
        match self {
            Range::Section(value) => [Some(value); 2],
            Range::Sector(lower, upper) => [lower.as_ref(), upper.as_ref()],
        }
    }

    fn contains(&self, value: &Fixed) -> bool {
        match self {
            Range::Section(own) => sign(&(own - value)) == '0',
            Range::Sector(lower, upper) => {
                lower.iter().all(|lower| is_below(lower, value)) && upper.iter().all(|upper| is_below(value, upper))
            }
        }
    }

    fn pick(&self, random: &mut fastrand::Rng) -> Fixed {
        // An unbounded side is cut off beyond the places where small polynomials change their behaviour.
        let reach = whole(6);
        let (low, high) = match self.ends() {
            [Some(lower), Some(upper)] => (lower.clone(), upper.clone()),
            [Some(lower), None] => (lower.clone(), lower + reach),
            [None, Some(upper)] => (upper - reach, upper.clone()),
            [None, None] => (-&reach, reach),
        };
        &low + (high - &low) * random.u32(1..64) / 64
    }
}

impl Judge<'_> {
    /// `cells` are those over the cell that holds `base`.
    fn stack(&mut self, cells: &[Value], base: &Point, place: Place) -> Result<(), String> {
        let level = base.len();
        let Some(&variable) = self.variables.get(level) else { return Ok(()) };
        let mut ranges = Vec::new();
        for cylinder in cells.chunk_by(|a, b| a["index"][level] == b["index"][level]) {
            let cell = &cylinder[0];
            let (range, point) = self.enter(cell, base, place).map_err(|fault| format!("{fault}: {cell}"))?;
            self.stack(cylinder, &point, place)?;
            ranges.push(range);
        }
        let is_whole = match (self.extent, self.constraint) {
            (Extent::Space, _) => tile_the_line(&ranges),
            (Extent::Variety, Some(constraint)) if level + 1 == self.variables.len() => {
                let roots = oracle::roots(constraint, variable, base);
                roots.iter().all(|root| ranges.iter().filter(|range| range.contains(root)).count() == 1)
            }
            _ => true,
        };
        require(is_whole, || format!("a gap or an overlap in {variable} beside {}", cells[0]))
    }

    /// The range of the cell's next coordinate over `base`, and a point in it at which its signs hold.
    fn enter(&mut self, cell: &Value, base: &Point, place: Place) -> Result<(Range, Point), String> {
        let (level, variable) = (base.len(), self.variables[base.len()]);
        let range = Range::described(cell["description"].as_str().unwrap(), level, variable, base)?;
        let is_section = cell["index"][level].as_u64().unwrap().is_multiple_of(2);
        require(is_section == matches!(range, Range::Section(_)), || "the index has the wrong parity".into())?;
        let value = match place {
            Place::Sample => oracle::value(cell["sample"][level].as_str().unwrap()),
            Place::Random => range.pick(&mut self.random),
        };
        require(range.contains(&value), || format!("the description of {variable} is empty or misses the sample"))?;
        let mut point = base.clone();
        point.insert(variable.into(), value);

        let is_last = level + 1 == self.variables.len();
        let is_off_constraint = is_last && self.constraint.is_some_and(|poly| sign_at(poly, &point) != '0');
        require(!(is_off_constraint && self.extent == Extent::Variety), || "the cell leaves the variety".into())?;
        if place == Place::Sample || !is_off_constraint {
            let signs: String = self.factors[level].iter().map(|factor| sign_at(factor, &point)).collect();
            require(cell["signs"][level] == signs, || format!("the signs for {variable} are {signs}"))?;
        } else if let Some(constraint) = self.constraint {
            let is_crossed = oracle::roots(constraint, variable, base).iter().any(|root| range.contains(root));
            require(!is_crossed, || "the constraint has a root in the cell".into())?;
        }
        Ok((range, point))
    }
}

/// Whether sectors and sections alternate from one infinity to the other, each starting where the last ends.
fn tile_the_line(ranges: &[Range]) -> bool {
    let meet = |pair: &[Range]| match (pair[0].ends()[1], pair[1].ends()[0]) {
        (Some(end), Some(start)) => sign(&(end - start)) == '0',
        _ => false,
    };
    let alternate =
        ranges.iter().enumerate().all(|(index, range)| (index % 2 == 1) == matches!(range, Range::Section(_)));
    let is_unbounded = ranges[0].ends()[0].is_none() && ranges[ranges.len() - 1].ends()[1].is_none();
    alternate && is_unbounded && ranges.windows(2).all(meet)
}
