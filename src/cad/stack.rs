//! Lifting: the sections and sectors over one cell, and what each operator needs where a polynomial is nullified.

use super::{Level, Operator, Projection};
use crate::algebra::{Point, Poly, Real, Roots, Sign, Var, roots_at, sign_at};
use crate::budget::{self, work};
use smallvec::SmallVec;

/// The projection does not guarantee invariance over some cell.
#[derive(Debug)]
pub struct Unsound;

/// The cell to lift over.
#[derive(Clone, Default)]
pub struct Base {
    pub point: Point,
    /// For each level so far, the variable if it has one value over the whole cell.
    fixed: Vec<Option<Var>>,
}

impl Base {
    pub fn level(&self) -> usize {
        self.fixed.len()
    }

    /// Whether the polynomial is the same one in `var` over the whole cell.
    fn fixes(&self, poly: &Poly, var: Var) -> bool {
        poly.variables().iter().all(|&other| other == var || self.fixed.contains(&Some(other)))
    }

    pub fn enter(&mut self, projection: &Projection, stack: &Stack, cell: usize) {
        debug_assert!(cell < stack.cells());
        let level = &projection.levels[self.level()];
        let is_fixed = stack.sections_at(cell).any(|(factor, _)| self.fixes(&level.factors[factor], level.var));
        self.point.set(level.var, stack.sample(cell));
        self.fixed.push(is_fixed.then_some(level.var));
    }

    pub fn leave(&mut self, projection: &Projection) {
        self.fixed.pop();
        self.point.unset(projection.levels[self.level()].var);
    }
}

/// A real root of a polynomial, counted from zero.
#[derive(Clone, Debug)]
pub struct IndexedRoot {
    pub poly: Poly,
    pub index: usize,
}

/// Cells are numbered from zero, upwards; the odd ones are sections.
pub struct Stack {
    sections: Vec<Real>,
    columns: Vec<Column>,
    /// The sections that stand in for the roots of nullified factors, each by its cell.
    extra: Vec<(usize, IndexedRoot)>,
}

/// A section for a nullified factor: its value over the sample, and the root of a derivative that it is over the cell.
type ExtraRoot = (Real, IndexedRoot);

/// One factor's behaviour in a stack.
struct Column {
    /// Whether its roots make sections. If not, it need not be delineable: the number and the order of its roots may
    /// change over the cell below.
    cuts: bool,
    /// The cell of each root, or the sector that holds it if it makes no section.
    cells: SmallVec<[u32; 4]>,
    signs: SmallVec<[Sign; 8]>,
}

impl Stack {
    /// Cuts the line over the base's sample at the roots of the next level's factors.
    ///
    /// With an equational constraint, only its roots cut the last level, and other factors have signs only on them.
    pub fn over(projection: &Projection, base: &Base) -> Result<Stack, Unsound> {
        let Level { var, factors, .. } = &projection.levels[base.level()];
        let is_last = base.level() + 1 == projection.levels.len();
        let mut constraint = if is_last { &projection.constraint[..] } else { &[] };
        let roots: Vec<Roots> = factors.iter().map(|factor| roots_at(factor, *var, &base.point)).collect();
        let mut extra = Vec::new();
        for (factor, roots) in factors.iter().zip(&roots) {
            if projection.operator == Operator::Brown && may_hide_nullification(factor, *var, base) {
                return Err(Unsound);
            }
            if !roots.is_nullified() {
                continue;
            }
            if constraint.contains(factor) {
                // It holds on the whole line, so the others must cut. The reduced projection has not delineated them,
                // which does no harm only if they do not vary over the cell.
                if !factors.iter().all(|other| base.fixes(other, *var)) {
                    return Err(Unsound);
                }
                constraint = &[];
            }
            extra.extend(delineating_roots(projection, factor, base)?);
        }
        let cuts = |factor: usize| constraint.is_empty() || constraint.contains(&factors[factor]);
        Ok(Stack::merge(roots, &extra, cuts))
    }

    fn merge(roots: Vec<Roots>, extra: &[ExtraRoot], cuts: impl Fn(usize) -> bool) -> Stack {
        let owned = roots.iter().enumerate().filter(|(factor, _)| cuts(*factor));
        let owned = owned.flat_map(|(factor, roots)| roots.roots.iter().map(move |root| (root, Some(factor))));
        // Insertion compares equal roots only once, and those are the expensive comparisons.
        let mut groups: Vec<(&Real, SmallVec<[usize; 4]>)> = Vec::new();
        for (root, factor) in owned.chain(extra.iter().map(|(root, _)| (root, None))) {
            budget::tick(work::ROOT_PLACEMENT);
            let position = search(&groups, root).unwrap_or_else(|position| {
                groups.insert(position, (root, SmallVec::new()));
                position
            });
            let group = &mut groups[position];
            group.1.extend(factor);
            if root.relative_degree() < group.0.relative_degree() {
                group.0 = root;
            }
        }
        let cell = |root: &Real| {
            search(&groups, root).map_or_else(|sector| 2 * sector as u32, |section| 2 * section as u32 + 1)
        };
        let column = |(factor, roots): (usize, &Roots)| {
            let cells = if cuts(factor) { SmallVec::new() } else { roots.roots.iter().map(cell).collect() };
            Column { cuts: cuts(factor), cells, signs: roots.signs.clone() }
        };
        let extra = extra.iter().map(|(value, root)| (cell(value) as usize, root.clone())).collect();
        let mut columns: Vec<Column> = roots.iter().enumerate().map(column).collect();
        for (section, (_, factors)) in groups.iter().enumerate() {
            factors.iter().for_each(|&factor| columns[factor].cells.push(2 * section as u32 + 1));
        }
        Stack { sections: groups.into_iter().map(|group| group.0.clone()).collect(), columns, extra }
    }

    pub fn cells(&self) -> usize {
        2 * self.sections.len() + 1
    }

    pub fn sample(&self, cell: usize) -> Real {
        let section = cell / 2;
        if cell % 2 == 1 {
            return self.sections[section].settled();
        }
        Real::between(section.checked_sub(1).map(|below| &self.sections[below]), self.sections.get(section))
    }

    /// The sign of each factor of the level. Off an equational constraint another factor may have roots inside a
    /// sector; it then gets the sign that it has at the sector's lower end.
    pub fn signs(&self, cell: usize) -> impl Iterator<Item = Sign> + '_ {
        self.columns.iter().map(move |column| {
            let below = column.cells.partition_point(|&root| (root as usize) < cell);
            if cell % 2 == 1 && column.cells.get(below) == Some(&(cell as u32)) {
                Sign::Zero
            } else {
                column.signs[below]
            }
        })
    }

    /// The sign of each factor at `point`, which is the sample of the cell.
    pub fn signs_at_sample(&self, level: &Level, cell: usize, point: &Point) -> Vec<Sign> {
        let mut signs: Vec<Sign> = self.signs(cell).collect();
        for (factor, column) in self.columns.iter().enumerate() {
            let has_root_inside = cell.is_multiple_of(2) && column.cells.contains(&(cell as u32));
            if has_root_inside {
                signs[factor] = sign_at(&level.factors[factor], point);
            }
        }
        signs
    }

    /// The root that this cell is, over the whole cell below; `None` unless it is a section.
    pub fn defining_root(&self, level: &Level, cell: usize) -> Option<IndexedRoot> {
        match self.simplest_section(level, cell) {
            Some((factor, index)) => Some(IndexedRoot { poly: level.factors[factor].clone(), index }),
            None => self.extra.iter().find(|extra| extra.0 == cell).map(|extra| extra.1.clone()),
        }
    }

    /// The factor of least degree that has this cell as a section, with the index of its root.
    pub fn simplest_section(&self, level: &Level, cell: usize) -> Option<(usize, usize)> {
        self.sections_at(cell).min_by_key(|&(factor, _)| level.factors[factor].degree(level.var))
    }

    /// The delineable factors that have this cell as a section, each with the index of its root.
    fn sections_at(&self, cell: usize) -> impl Iterator<Item = (usize, usize)> + '_ {
        let columns = if cell % 2 == 1 { &self.columns[..] } else { &[] };
        columns
            .iter()
            .enumerate()
            .filter(|(_, column)| column.cuts)
            .filter_map(move |(factor, column)| Some((factor, column.cells.binary_search(&(cell as u32)).ok()?)))
    }
}

/// Unlike `binary_search_by`, it stops at the first equal root, because proving equality is expensive.
fn search<T>(groups: &[(&Real, T)], root: &Real) -> Result<usize, usize> {
    let (mut low, mut high) = (0, groups.len());
    while low < high {
        let middle = (low + high) / 2;
        match groups[middle].0.cmp(root) {
            std::cmp::Ordering::Equal => return Ok(middle),
            std::cmp::Ordering::Less => low = middle + 1,
            std::cmp::Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

/// Brown's operator leaves the lower coefficients free to vanish together anywhere inside the cell.
fn may_hide_nullification(factor: &Poly, var: Var, base: &Base) -> bool {
    let is_never_zero =
        |coefficient: &Poly| base.fixes(coefficient, var) && sign_at(coefficient, &base.point) != Sign::Zero;
    sign_at(&factor.leading_coefficient(var), &base.point) == Sign::Zero
        && !base.fixes(factor, var)
        && !factor.coefficients(var).iter().any(is_never_zero)
}

/// The extra sections that keep a nullified factor as invariant as the operator's theorem needs.
fn delineating_roots(projection: &Projection, factor: &Poly, base: &Base) -> Result<Vec<ExtraRoot>, Unsound> {
    let var = projection.levels[base.level()].var;
    match projection.operator {
        Operator::Lazard if base.level() + 1 < projection.levels.len() => {
            let lower: Vec<Var> = projection.levels[..base.level()].iter().map(|level| level.var).collect();
            // The same derivatives are taken over the whole cell, because Lazard's valuation is constant on it.
            let residue = lazard_residue(factor, &lower, &base.point);
            Ok(indexed(&residue, roots_at(&residue, var, &base.point)))
        }
        Operator::McCallum | Operator::Brown if projection.order_sensitive.contains(factor) => {
            if base.fixes(factor, var) {
                return Ok(points_of_higher_order(factor, var, &base.point));
            }
            // A first derivative that is a nonzero constant over the cell keeps the order at one.
            let is_unit = |partial: Poly| {
                !partial.contains(var) && base.fixes(&partial, var) && sign_at(&partial, &base.point) != Sign::Zero
            };
            factor.variables().iter().any(|&other| is_unit(factor.derivative(other))).then(Vec::new).ok_or(Unsound)
        }
        _ => Ok(Vec::new()),
    }
}

fn indexed(poly: &Poly, roots: Roots) -> Vec<ExtraRoot> {
    roots
        .roots
        .into_iter()
        .enumerate()
        .map(|(index, value)| (value, IndexedRoot { poly: poly.clone(), index }))
        .collect()
}

/// Lazard's evaluation: differentiate by each coordinate in turn for as long as putting it in gives zero.
fn lazard_residue(factor: &Poly, lower: &[Var], point: &Point) -> Poly {
    let mut residue = factor.clone();
    for (level, &var) in lower.iter().enumerate() {
        while vanishes_identically(&residue, &lower[..=level], point) {
            residue = residue.derivative(var);
        }
    }
    residue
}

fn vanishes_identically(poly: &Poly, assigned: &[Var], point: &Point) -> bool {
    match poly.variables().iter().find(|var| !assigned.contains(var)) {
        Some(&free) => {
            poly.coefficients(free).iter().all(|coefficient| vanishes_identically(coefficient, assigned, point))
        }
        None => sign_at(poly, point) == Sign::Zero,
    }
}

/// Where on the line over `point` all the lowest derivatives that are not nullified vanish (Brown 2005).
fn points_of_higher_order(factor: &Poly, var: Var, point: &Point) -> Vec<ExtraRoot> {
    let mut partials = vec![factor.clone()];
    loop {
        partials =
            partials.iter().flat_map(|poly| poly.variables().iter().map(|&other| poly.derivative(other))).collect();
        partials.sort();
        partials.dedup();
        let mut alive = partials
            .iter()
            .map(|partial| (partial, roots_at(partial, var, point)))
            .filter(|(_, roots)| !roots.is_nullified());
        if let Some((first, roots)) = alive.next() {
            let mut common = indexed(first, roots);
            alive.for_each(|(_, next)| common.retain(|(value, _)| next.roots.contains(value)));
            return common;
        }
    }
}
