//! Orders that keep the variable graph sparse (Li, Xia, Zhang and Zheng 2021).

use super::{Choice, Problem};
use crate::algebra::Var;
use crate::budget::{self, work};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Variables are adjacent if a polynomial holds both. Vertices are numbered group by group, in Brown's order.
#[derive(Clone)]
pub struct Graph {
    variables: Vec<Var>,
    vertices: FxHashMap<Var, usize>,
    /// Where each group's vertices end.
    group_ends: Vec<usize>,
    neighbours: Vec<FxHashSet<usize>>,
}

impl Graph {
    pub fn new(problem: Problem) -> Graph {
        let variables = super::brown(problem.polys, problem.groups);
        let vertices: FxHashMap<Var, usize> = variables.iter().copied().zip(0..).collect();
        let group_ends =
            problem.groups.iter().scan(0, |end, group| Some(*end + group.len()).inspect(|&next| *end = next)).collect();
        let mut graph =
            Graph { neighbours: vec![FxHashSet::default(); variables.len()], variables, vertices, group_ends };
        for poly in problem.polys {
            graph.join(&poly.variables().iter().map(|var| graph.vertices[var]).collect::<Vec<_>>());
        }
        graph
    }

    fn edges(&self) -> usize {
        self.neighbours.iter().map(FxHashSet::len).sum::<usize>() / 2
    }

    /// With few variables or most edges present, every elimination tree is nearly a path.
    pub fn is_sparse(&self) -> bool {
        let count = self.variables.len();
        count >= 6 && 3 * self.edges() <= count * (count - 1)
    }

    /// Makes a clique of the vertices, and returns the new edges.
    fn join(&mut self, vertices: &[usize]) -> Vec<(usize, usize)> {
        budget::tick(work::GRAPH_JOIN.over(vertices.len() * vertices.len()));
        let pairs = vertices.iter().flat_map(|&a| vertices.iter().map(move |&b| (a, b)));
        pairs.filter(|&(a, b)| a != b && self.neighbours[a].insert(b) && a < b).collect()
    }

    fn is_clique(&self, vertices: &[usize]) -> bool {
        vertices.iter().enumerate().all(|(index, &a)| {
            budget::tick(work::CLIQUE_TEST.over(index));
            vertices[..index].iter().all(|b| self.neighbours[a].contains(b))
        })
    }

    fn around(&self, vertex: usize) -> Vec<usize> {
        let mut around: Vec<usize> = self.neighbours[vertex].iter().copied().collect();
        around.sort_unstable();
        around
    }

    /// Removes a vertex after joining its neighbours; returns them and the new edges.
    fn eliminate(&mut self, vertex: usize) -> (Vec<usize>, Vec<(usize, usize)>) {
        let around = self.around(vertex);
        around.iter().for_each(|&other| _ = self.neighbours[other].remove(&vertex));
        let fill = self.join(&around);
        (around, fill)
    }

    /// Whether projecting `var` after `projected` adds no edge.
    pub fn is_simplicial(&self, var: Var, projected: &[Var]) -> bool {
        let mut around = self.around(self.vertices[&var]);
        around.retain(|&other| !projected.contains(&self.variables[other]));
        self.is_clique(&around)
    }

    /// A minimal chordal completion, which is the graph itself exactly if that is chordal.
    ///
    /// The elimination game by least degree gives a completion. It is minimal once no added edge has a clique for
    /// its common neighbours (Rose, Tarjan and Lueker 1976).
    pub fn completed(&self) -> Graph {
        let (mut game, mut completion, mut added) = (self.clone(), self.clone(), Vec::new());
        let group_of = |vertex: usize| self.group_ends.partition_point(|&end| end <= vertex);
        let key = |game: &Graph, vertex: usize| (group_of(vertex), game.neighbours[vertex].len(), vertex);
        let mut queue: BTreeSet<_> = (0..self.variables.len()).map(|vertex| key(&game, vertex)).collect();
        while let Some((_, _, vertex)) = queue.pop_first() {
            game.around(vertex).iter().for_each(|&other| _ = queue.remove(&key(&game, other)));
            let (around, fill) = game.eliminate(vertex);
            queue.extend(around.iter().map(|&other| key(&game, other)));
            added.extend(fill.into_iter().inspect(|&(a, b)| _ = completion.join(&[a, b])));
        }
        added.reverse();
        loop {
            let before = added.len();
            added.retain(|&(a, b)| {
                let common: Vec<usize> =
                    completion.neighbours[a].intersection(&completion.neighbours[b]).copied().collect();
                !(completion.is_clique(&common)
                    && completion.neighbours[a].remove(&b)
                    && completion.neighbours[b].remove(&a))
            });
            if added.len() == before {
                return completion;
            }
        }
    }

    /// Each round takes as many nonadjacent simplicial vertices as it can, which gives the least height of any
    /// perfect elimination order (Jess and Kees 1982; Liu 1989).
    fn rounds(mut self) -> Vec<Vec<Var>> {
        let (mut rounds, mut start) = (Vec::new(), 0);
        for end in self.group_ends.clone() {
            let mut left: BTreeSet<usize> = (std::mem::replace(&mut start, end)..end).collect();
            let mut simplicial: BTreeSet<usize> =
                left.iter().copied().filter(|&v| self.is_clique(&self.around(v))).collect();
            // A quantifier block may have no simplicial vertex; then fill cannot be avoided.
            while let Some(&first) =
                simplicial.first().or_else(|| left.iter().min_by_key(|&&v| self.neighbours[v].len()))
            {
                let (mut round, mut touched) = (Vec::new(), BTreeSet::new());
                for vertex in [first].into_iter().chain(simplicial.clone()) {
                    if !touched.contains(&vertex) && left.remove(&vertex) {
                        simplicial.remove(&vertex);
                        touched.extend(self.eliminate(vertex).0);
                        round.push(self.variables[vertex]);
                    }
                }
                touched.retain(|vertex| left.contains(vertex) && !simplicial.contains(vertex));
                simplicial.extend(touched.into_iter().filter(|&vertex| self.is_clique(&self.around(vertex))));
                rounds.push(round);
            }
        }
        rounds
    }
}

pub fn least_height(problem: Problem) -> Choice {
    let graph = Graph::new(problem);
    let completion = graph.completed();
    let fill = completion.edges() - graph.edges();
    let rounds = completion.rounds();
    Choice::new(
        rounds.concat(),
        format!("chordal, {fill} edges added, elimination tree of height {}", rounds.len().saturating_sub(1)),
    )
}
