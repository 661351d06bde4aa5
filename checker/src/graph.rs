//! The variables and statements that problems and certificates speak of, each stored once.
//!
//! A definition in a certificate goes through the same constructors as the problem's terms, so it names the very node
//! that the problem has, or else a new one. Every node rests on earlier nodes only and has a value whatever theirs are.
//! So each model of the problem extends to all nodes, and defining something can never make a problem unsatisfiable.

use crate::Result;
use crate::algebra::{Fraction, Int, Number, Point, Poly, Sign, Var};
use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;

/// A polynomial in normal form that is not constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PolyId(usize);

/// A statement or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub node: usize,
    pub is_positive: bool,
}

impl std::ops::Not for Literal {
    type Output = Literal;
    fn not(self) -> Literal {
        Literal { is_positive: !self.is_positive, ..self }
    }
}

/// A real root of a polynomial in `var`, as a function of the other variables. It need not exist everywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IndexedRoot {
    pub poly: PolyId,
    pub var: Var,
    /// The number of distinct real roots below it.
    pub index: usize,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A variable for a declared constant or a witness; the number only tells them apart. A Bool is true if positive.
    Free(usize),
    /// The variable that is the first value where the literal holds, and else the second.
    Ite(Literal, Fraction, Fraction),
    /// A quotient, which for a divisor of zero is some function of the dividend.
    Quotient(Fraction, Fraction),
    /// The value of the declared function with this number.
    Application(usize, Vec<Fraction>),
    /// The real root with this index of the polynomial with these coefficients. It exists.
    Algebraic(Vec<Int>, usize),
    /// The statement that a polynomial has a sign.
    Atom(PolyId, Sign),
    /// The statement that the root exists, and that its variable minus the root has this sign.
    RootAtom(IndexedRoot, Sign),
    And(Vec<Literal>),
    /// An existential statement, by its body at the witnesses. Only a model's check has these.
    Exists(Literal),
}

struct Table<T> {
    items: Vec<Rc<T>>,
    numbers: HashMap<Rc<T>, usize>,
}

impl<T: Eq + Hash> Table<T> {
    fn new() -> Table<T> {
        Table { items: Vec::new(), numbers: HashMap::new() }
    }

    fn number(&mut self, item: T) -> usize {
        *self.numbers.entry(Rc::new(item)).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}

pub struct Graph {
    nodes: Table<Node>,
    polys: Table<Poly>,
}

/// A polynomial up to a positive factor.
#[derive(Clone, Copy)]
pub struct Scaled {
    pub sign: Sign,
    /// `None` for a constant.
    pub normal: Option<PolyId>,
}

impl Graph {
    pub fn new() -> Graph {
        Graph { nodes: Table::new(), polys: Table::new() }
    }

    /// In the order of their making. A variable is the number of its node.
    pub fn nodes(&self) -> &[Rc<Node>] {
        &self.nodes.items
    }

    pub fn poly(&self, id: PolyId) -> Rc<Poly> {
        self.polys.items[id.0].clone()
    }

    pub fn normalize(&mut self, poly: Poly) -> Scaled {
        let sign = poly.leading_sign();
        Scaled { sign, normal: poly.as_constant().is_none().then(|| PolyId(self.polys.number(poly.normal()))) }
    }

    pub fn variable(&mut self, node: Node) -> Var {
        self.nodes.number(node)
    }

    pub fn free_variable(&mut self) -> Var {
        self.variable(Node::Free(self.nodes().len()))
    }

    pub fn algebraic(&mut self, coefficients: &[Int], index: usize) -> Result<Var> {
        let poly = univariate(coefficients, 0)?.normal();
        ensure!(index < real_roots(coefficients)?.len(), "a polynomial lacks the root that is named");
        let coefficients = poly.coefficients(0).iter().filter_map(Poly::as_constant).collect();
        Ok(self.variable(Node::Algebraic(coefficients, index)))
    }

    pub fn statement(&mut self, node: Node) -> Literal {
        Literal { node: self.nodes.number(node), is_positive: true }
    }

    pub fn truth(&mut self, value: bool) -> Literal {
        Literal { is_positive: value, ..self.and(Vec::new()) }
    }

    pub fn atom(&mut self, poly: Scaled, sign: Sign) -> Literal {
        match poly.normal {
            Some(normal) => self.statement(Node::Atom(normal, sign * poly.sign)),
            None => self.truth(poly.sign == sign),
        }
    }

    /// That `left - right` has this sign.
    pub fn compare(&mut self, left: &Fraction, right: &Fraction, sign: Sign) -> Literal {
        let gap = self.normalize(left.gap(right));
        self.atom(gap, sign)
    }

    pub fn and(&mut self, parts: Vec<Literal>) -> Literal {
        self.statement(Node::And(parts))
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        !self.and(parts.into_iter().map(|part| !part).collect())
    }

    pub fn choice(&mut self, condition: Literal, then: Literal, otherwise: Literal) -> Literal {
        let cases = vec![self.or([!condition, then]), self.or([condition, otherwise])];
        self.and(cases)
    }
}

/// The coefficients come constant first.
pub fn univariate(coefficients: &[Int], var: Var) -> Result<Poly> {
    let mut poly = Poly::default();
    for (coefficient, degree) in coefficients.iter().zip(0..) {
        poly.add_powers(&[(var, degree)], coefficient.clone())?;
    }
    Ok(poly)
}

pub fn real_roots(coefficients: &[Int]) -> Result<Vec<Number>> {
    Ok(Point::default().roots(&univariate(coefficients, 0)?, 0)?.unwrap_or_default())
}
