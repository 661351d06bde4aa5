//! A decomposition of the plane as an SVG picture. Cells and curves are traced through exact roots.

use crate::algebra::{Point, Rat, Real, Var, roots_at};
use crate::cad::decomposition::{Cell, Coordinate, Decomposition, IndexedRoot};
use crate::syntax::print::Printer;

const SIZE: f64 = 560.0;
const MARGIN: f64 = 44.0;
const STEPS: usize = 80;
const FILLS: [&str; 6] = ["#dbe9f6", "#fde8cd", "#dff0d8", "#eadff2", "#fbf3c4", "#f9dcdc"];
const STROKES: [&str; 6] = ["#1f5fa8", "#c2410c", "#15803d", "#7e22ce", "#a16207", "#be123c"];

/// One axis: the range of values that the picture shows.
#[derive(Clone, Copy)]
struct Axis(f64, f64);

impl Axis {
    fn around(values: impl Iterator<Item = f64>) -> Axis {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let (low, high) = if low < high {
            (low, high)
        } else if low == high {
            (low - 1.0, low + 1.0)
        } else {
            (-1.0, 1.0)
        };
        Axis((low - 0.1 * (high - low)).max(-1e300), (high + 0.1 * (high - low)).min(1e300))
    }

    /// The share of the range below the value; what lies far outside is pulled closer, and clipped later.
    fn share(self, value: f64) -> f64 {
        ((value - self.0) / (self.1 - self.0)).clamp(-20.0, 21.0)
    }
}

struct Canvas {
    axes: [Axis; 2],
    variables: [Var; 2],
}

impl Canvas {
    fn place(&self, x: f64, y: f64) -> (f64, f64) {
        (MARGIN + SIZE * self.axes[0].share(x), MARGIN + SIZE * (1.0 - self.axes[1].share(y)))
    }

    fn points(&self, points: impl Iterator<Item = (f64, f64)>) -> String {
        points.map(|(x, y)| self.place(x, y)).map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
    }

    /// A bound's value over `x`; an absent one is far away on `side`.
    fn height(&self, bound: &Option<IndexedRoot>, axis: usize, x: &Real, side: f64) -> Option<f64> {
        let Some(IndexedRoot { poly, index }) = bound else { return Some(side * f64::MAX) };
        let mut point = Point::default();
        point.set(self.variables[0], x.clone());
        roots_at(poly, self.variables[axis], &point).roots.get(*index).map(Real::to_f64)
    }

    /// Values across a cell of the line, denser at its ends, where curves turn.
    fn columns(&self, base: &Coordinate) -> Vec<Real> {
        if base.position % 2 == 1 {
            return vec![base.sample.clone()];
        }
        let end =
            |bound, side| self.height(bound, 0, &Real::ZERO, side).unwrap_or(0.0).clamp(self.axes[0].0, self.axes[0].1);
        let (low, high) = (end(&base.lower, -1.0), end(&base.upper, 1.0));
        let share = |step: usize| {
            ((1.0 - (std::f64::consts::PI * step as f64 / STEPS as f64).cos()) / 2.0).clamp(1e-7, 1.0 - 1e-7)
        };
        (0..=STEPS).map(|step| Rat::from_f64(low + (high - low) * share(step)).into()).collect()
    }

    fn cell(&self, cell: &Cell, colour_of: impl Fn(&IndexedRoot) -> &'static str) -> (usize, String) {
        let (base, own) = (&cell[0], &cell[1]);
        let columns = self.columns(base);
        let trace = |bound, side| {
            columns.iter().filter_map(|x| Some((x.to_f64(), self.height(bound, 1, x, side)?))).collect::<Vec<_>>()
        };
        let outline =
            || self.points(trace(&own.lower, -1.0).into_iter().chain(trace(&own.upper, 1.0).into_iter().rev()));
        match (base.position % 2, own.position % 2, &own.lower) {
            (0, 0, _) => (
                0,
                format!(
                    r#"<polygon points="{}" fill="{}"/>"#,
                    outline(),
                    FILLS[(own.position / 2 + 3 * (base.position / 2)) % 6]
                ),
            ),
            (1, 0, _) => {
                (1, format!(r##"<polyline points="{}" stroke="#6b7280" stroke-dasharray="4 3"/>"##, outline()))
            }
            (0, _, Some(root)) => {
                let points = self.points(trace(&own.lower, 0.0).into_iter());
                (
                    2,
                    format!(
                        r#"<polyline points="{points}" fill="none" stroke="{}" stroke-width="2.5"/>"#,
                        colour_of(root)
                    ),
                )
            }
            _ => (2, String::new()),
        }
    }

    fn sample(&self, cell: &Cell) -> String {
        let (x, y) = self.place(cell[0].sample.to_f64(), cell[1].sample.to_f64());
        let (radius, fill) =
            [(2.5, "#6b7280"), (3.0, "white"), (4.0, "#111827")][cell[0].position % 2 + cell[1].position % 2];
        format!(r##"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}" stroke="#111827" stroke-width="0.8"/>"##)
    }

    fn ticks(&self) -> Vec<String> {
        let mut labels = Vec::new();
        for (index, axis) in self.axes.into_iter().enumerate() {
            let decade = ((axis.1 - axis.0) / 6.0).log10().floor();
            let step = [1.0, 2.0, 5.0, 10.0]
                .map(|k| k * 10f64.powf(decade))
                .into_iter()
                .find(|step| (axis.1 - axis.0) / step <= 8.0);
            let step = step.unwrap_or(axis.1 - axis.0);
            for value in (0..10)
                .map(|count| ((axis.0 / step).ceil() + f64::from(count)) * step + 0.0)
                .filter(|&value| value <= axis.1)
            {
                let (x, y) = self.place(value, value);
                let (x, y, anchor) =
                    if index == 0 { (x, MARGIN + SIZE + 18.0, "middle") } else { (MARGIN - 6.0, y + 4.0, "end") };
                labels.push(format!(
                    r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{value:.*}</text>"#,
                    (-decade).max(0.0) as usize
                ));
            }
        }
        labels
    }
}

fn escape(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_forbidden, " ")
}

/// `None` unless there are two variables.
pub fn svg(decomposition: &Decomposition, printer: &Printer) -> Option<String> {
    let [first, second] = &decomposition.projection.levels[..] else { return None };
    let cells = decomposition.cells();
    let axes = [0, 1].map(|axis| Axis::around(cells.iter().map(|cell| cell[axis].sample.to_f64())));
    let canvas = Canvas { axes, variables: [first.var, second.var] };
    let colour_of = |root: &IndexedRoot| {
        STROKES[second.factors.iter().position(|factor| *factor == root.poly).unwrap_or(0) % STROKES.len()]
    };
    let mut shapes: Vec<(usize, String)> = cells.iter().map(|cell| canvas.cell(cell, colour_of)).collect();
    shapes.sort_by_key(|shape| shape.0);
    let (edge, frame) = (MARGIN + SIZE, format!(r#"x="{MARGIN}" y="{MARGIN}" width="{SIZE}" height="{SIZE}""#));
    let (width, height) = (edge + MARGIN, edge + MARGIN + 18.0 * second.factors.len() as f64);
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">"#
        ),
        format!(
            r#"<rect width="{width}" height="{height}" fill="white"/><clipPath id="frame"><rect {frame}/></clipPath>"#
        ),
        r#"<g clip-path="url(#frame)">"#.into(),
    ];
    lines.extend(shapes.into_iter().map(|shape| shape.1).filter(|shape| !shape.is_empty()));
    lines.extend(cells.iter().map(|cell| canvas.sample(cell)));
    lines.push(format!(r##"</g><rect {frame} fill="none" stroke="#374151"/>"##));
    lines.extend(canvas.ticks());
    lines.push(format!(
        r#"<text x="{}" y="{}" font-style="italic">{}</text>"#,
        edge + 8.0,
        edge + 4.0,
        escape(&printer.name(first.var))
    ));
    lines.push(format!(
        r#"<text x="{MARGIN}" y="{}" font-style="italic">{}</text>"#,
        MARGIN - 10.0,
        escape(&printer.name(second.var))
    ));
    lines.push(format!(
        r#"<text x="{edge}" y="{}" text-anchor="end">{} cells, one sample point in each</text>"#,
        MARGIN - 10.0,
        cells.len()
    ));
    for (index, factor) in second.factors.iter().enumerate() {
        let (y, colour) = (edge + MARGIN + 18.0 * index as f64, STROKES[index % STROKES.len()]);
        lines.push(format!(
            r#"<text x="{MARGIN}" y="{y}" fill="{colour}">{} = 0</text>"#,
            escape(&printer.poly(factor))
        ));
    }
    Some(lines.join("\n") + "\n</svg>\n")
}
