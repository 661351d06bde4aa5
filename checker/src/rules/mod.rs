//! The rules by which a clause may be added. Each shows that the clause's literals cannot all be false.

mod boolean;
mod cell;
mod definition;
mod identity;
mod interval;
mod projections;

pub use boolean::{gate, propagation};
pub use cell::cell;
pub use definition::definition;
pub use identity::identity;
pub use interval::interval;
pub use projections::Projections;

use crate::algebra::{Sign, Signs};
use crate::graph::{Graph, IndexedRoot, Literal, Node, PolyId, Scaled};
use std::collections::BTreeMap;

/// That the root exists and its variable minus it has the sign; or, if `holds` is false, the opposite.
pub struct RootHypothesis {
    pub root: IndexedRoot,
    pub sign: Sign,
    pub holds: bool,
}

/// What the arithmetic literals of a clause say if all of them are false. Leaving out the others only assumes less.
#[derive(Default)]
pub struct Hypotheses {
    pub signs: BTreeMap<PolyId, Signs>,
    pub roots: Vec<RootHypothesis>,
}

impl Hypotheses {
    pub fn against(clause: &[Literal], graph: &Graph) -> Hypotheses {
        let mut hypotheses = Hypotheses::default();
        for literal in clause {
            let holds = !literal.is_positive;
            match *graph.nodes()[literal.node] {
                Node::Atom(poly, sign) => {
                    let known = hypotheses.signs.entry(poly).or_insert(Signs::ANY);
                    *known = *known & if holds { sign.into() } else { !Signs::from(sign) };
                }
                Node::RootAtom(root, sign) => hypotheses.roots.push(RootHypothesis { root, sign, holds }),
                _ => {}
            }
        }
        hypotheses
    }

    pub fn of_normal(&self, poly: PolyId) -> Signs {
        self.signs.get(&poly).copied().unwrap_or(Signs::ANY)
    }

    pub fn of(&self, poly: Scaled) -> Signs {
        poly.normal.map_or(Sign::Positive.into(), |normal| self.of_normal(normal)) * poly.sign.into()
    }
}
