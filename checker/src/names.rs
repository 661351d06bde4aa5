//! The steps that give names to variables (`v1`), polynomials (`p1`) and statements (`s1`).

use crate::Result;
use crate::algebra::{Fraction, Int, Poly, Sign, Var};
use crate::graph::{Graph, IndexedRoot, Literal, Node, PolyId, Scaled};
use crate::problem::{Declared, Problem};
use crate::sexpr::Sexpr;

/// The things of one kind, named by a letter and a number. Each must take the next number and can use only earlier
/// ones, so no definition can be cyclic or be made twice.
pub struct Register<T> {
    letter: char,
    items: Vec<T>,
}

impl<T> Register<T> {
    pub fn new(letter: char) -> Register<T> {
        Register { letter, items: Vec::new() }
    }

    fn position(&self, word: &str) -> Option<usize> {
        word.strip_prefix(self.letter)?.parse::<usize>().ok()?.checked_sub(1)
    }

    pub fn add(&mut self, name: &Sexpr, item: T) -> Result<()> {
        let next = self.items.len();
        ensure!(self.position(name.symbol()?) == Some(next), "expected the name {}{}", self.letter, next + 1);
        self.items.push(item);
        Ok(())
    }

    pub fn get(&self, name: &Sexpr) -> Result<&T> {
        self.find(name.symbol()?)
    }

    fn find(&self, word: &str) -> Result<&T> {
        match self.position(word).and_then(|position| self.items.get(position)) {
            Some(item) => Ok(item),
            None => refuse!("{word} is not an earlier name that starts with {}", self.letter),
        }
    }
}

pub struct Names {
    pub problem: Problem,
    pub variables: Register<Var>,
    /// As written, and up to a positive factor.
    pub polys: Register<(Poly, Scaled)>,
    statements: Register<Literal>,
}

pub fn sign(relation: &Sexpr) -> Result<Sign> {
    match relation {
        Sexpr::Word("<") => Ok(Sign::Negative),
        Sexpr::Word("=") => Ok(Sign::Zero),
        Sexpr::Word(">") => Ok(Sign::Positive),
        _ => refuse!("expected <, = or >"),
    }
}

/// Roots, assertions and witnesses are counted from one.
pub fn index(number: &Sexpr) -> Result<usize> {
    Ok(number.count::<usize>()?.checked_sub(1).ok_or("counting starts at one")?)
}

pub fn integers(list: &Sexpr) -> Result<Vec<Int>> {
    list.items()?.iter().map(Sexpr::integer).collect()
}

/// Names that alternate with positive exponents.
pub fn powers<'a, T>(items: &'a [Sexpr], lookup: impl Fn(&'a Sexpr) -> Result<T>) -> Result<Vec<(T, u32)>> {
    let power = |pair: &'a [Sexpr]| match pair {
        [base, exponent] if exponent.count::<u32>()? > 0 => Ok((lookup(base)?, exponent.count()?)),
        _ => refuse!("expected a name and a positive exponent"),
    };
    items.chunks(2).map(power).collect()
}

impl Names {
    pub fn new(problem: Problem) -> Names {
        Names { problem, variables: Register::new('v'), polys: Register::new('p'), statements: Register::new('s') }
    }

    pub fn graph(&mut self) -> &mut Graph {
        &mut self.problem.graph
    }

    pub fn variable(&self, name: &Sexpr) -> Result<Var> {
        self.variables.get(name).copied()
    }

    pub fn normal_poly(&self, name: &Sexpr) -> Result<PolyId> {
        Ok(self.polys.get(name)?.1.normal.ok_or("expected a polynomial that is not constant")?)
    }

    pub fn literal(&self, name: &Sexpr) -> Result<Literal> {
        let word = name.symbol()?;
        match word.strip_prefix('-') {
            Some(negated) => self.statements.find(negated).map(|&literal| !literal),
            None => self.statements.find(word).copied(),
        }
    }

    pub fn literals(&self, names: &[Sexpr]) -> Result<Vec<Literal>> {
        names.iter().map(|name| self.literal(name)).collect()
    }

    pub fn indexed_root(&self, poly: &Sexpr, var: Var, number: &Sexpr) -> Result<IndexedRoot> {
        let poly = self.normal_poly(poly)?;
        ensure!(self.problem.graph.poly(poly).degree(var) > 0, "the polynomial of a root lacks its variable");
        Ok(IndexedRoot { poly, var, index: index(number)? })
    }

    pub fn function(&self, name: &Sexpr) -> Result<usize> {
        let name = name.symbol()?;
        let Some(&Declared::Function(function)) = self.problem.symbols.get(name) else {
            refuse!("the problem declares no function {name}")
        };
        Ok(function)
    }

    fn fraction(&self, written: &Sexpr) -> Result<Fraction> {
        let [numerator, denominator] = written.items()? else { refuse!("expected a polynomial and a denominator") };
        Fraction::new(self.polys.get(numerator)?.0.clone(), denominator.integer()?)
    }

    /// Runs a step that defines a name.
    pub fn define(&mut self, kind: &str, arguments: &[Sexpr]) -> Result<()> {
        let (name, arguments) = arguments.split_first().ok_or("the step is empty")?;
        match kind {
            "poly" => {
                let poly = self.read_poly(arguments)?;
                let scaled = self.graph().normalize(poly.clone());
                self.polys.add(name, (poly, scaled))
            }
            "atom" | "root" | "and" => {
                let literal = self.read_statement(kind, arguments)?;
                self.statements.add(name, literal)
            }
            _ => {
                let var = self.read_variable(kind, arguments)?;
                self.variables.add(name, var)
            }
        }
    }

    fn read_poly(&self, terms: &[Sexpr]) -> Result<Poly> {
        let mut poly = Poly::default();
        for term in terms {
            let (coefficient, factors) = term.items()?.split_first().ok_or("a term is empty")?;
            poly.add_powers(&powers(factors, |name| self.variable(name))?, coefficient.integer()?)?;
        }
        Ok(poly)
    }

    fn read_statement(&mut self, kind: &str, arguments: &[Sexpr]) -> Result<Literal> {
        let node = match (kind, arguments) {
            ("atom", [poly, relation]) => return Ok(self.problem.graph.atom(self.polys.get(poly)?.1, sign(relation)?)),
            ("root", [var, relation, poly, number]) => {
                Node::RootAtom(self.indexed_root(poly, self.variable(var)?, number)?, sign(relation)?)
            }
            ("and", parts) => Node::And(self.literals(parts)?),
            _ => refuse!("no step takes these arguments"),
        };
        Ok(self.graph().statement(node))
    }

    fn read_variable(&mut self, kind: &str, arguments: &[Sexpr]) -> Result<Var> {
        let node = match (kind, arguments) {
            ("constant", [symbol]) => match self.problem.symbols.get(symbol.symbol()?) {
                Some(&Declared::Constant(var)) => return Ok(var),
                _ => refuse!("the problem declares no constant {}", symbol.symbol()?),
            },
            ("witness", [assertion, position]) => {
                let assertion = self.problem.assertions.get(index(assertion)?).ok_or("there is no such assertion")?;
                return Ok(*assertion.witnesses.get(index(position)?).ok_or("there is no such quantified variable")?);
            }
            ("algebraic", [list, number]) => return self.graph().algebraic(&integers(list)?, index(number)?),
            ("ite", [condition, a, b]) => Node::Ite(self.literal(condition)?, self.fraction(a)?, self.fraction(b)?),
            ("quotient", [dividend, divisor]) => Node::Quotient(self.fraction(dividend)?, self.fraction(divisor)?),
            ("apply", [function, values @ ..]) => {
                let values = values.iter().map(|value| self.fraction(value)).collect::<Result<_>>()?;
                Node::Application(self.function(function)?, values)
            }
            _ => refuse!("there is no such step, or it takes other arguments"),
        };
        Ok(self.graph().variable(node))
    }
}
