//! Chordal orders on known graphs, and the admissibility of every order.

use super::*;
use crate::algebra::arbitrary::{poly, seeded};
use proptest::prelude::*;

fn edge(a: u32, b: u32) -> Poly {
    Poly::variable(Var(a)) * Poly::variable(Var(b)) - Poly::constant(1)
}

fn chordal(polys: &[Poly], variables: u32) -> Choice {
    choose(
        Problem { polys, groups: &[(0..variables).map(Var).collect()], operator: Operator::Brown },
        &Heuristic::Chordal,
        0,
    )
}

#[test]
fn a_long_path_is_chordal_and_is_eliminated_from_both_ends() {
    let path: Vec<Poly> = (1..5001).map(|index| edge(index - 1, index)).collect();
    assert_eq!(chordal(&path, 5001).reason, "chordal, 0 edges added, elimination tree of height 2500");
}

#[test]
fn completion_is_minimal() {
    let cycle: Vec<Poly> = (0..3000).map(|index| edge(index, (index + 1) % 3000)).collect();
    assert!(chordal(&cycle, 3000).reason.starts_with("chordal, 2997 edges added"));
    // The bridge between two cliques has the least degree, so the elimination game adds an edge that is not needed.
    let clique = |start: u32| (start..start + 4).flat_map(move |a| (start..a).map(move |b| edge(a, b)));
    let bridged: Vec<Poly> = clique(0).chain(clique(4)).chain([edge(0, 8), edge(8, 4)]).collect();
    assert!(chordal(&bridged, 9).reason.starts_with("chordal, 0 edges added"));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_order_is_admissible(polys in prop::collection::vec(poly(4, 2, 3), 3), split in 1..4u32) {
        let groups = [(split..4).map(Var).collect::<Vec<_>>(), (0..split).map(Var).collect()];
        let problem = Problem { polys: &polys, groups: &groups, operator: Operator::Brown };
        use Heuristic::*;
        for heuristic in [Auto, Brown, DegreeSum, Sotd, Greedy, Ndrr, Layered, LayeredRace, Chordal, Given(vec![Var(0), Var(3)])] {
            let order = choose(problem, &heuristic, budget::MILLISECOND).order;
            prop_assert!(admissible(&groups).any(|other| other == order), "{:?}", heuristic);
        }
        let least = admissible(&groups).map(|order| search::project(problem, &order).sotd()).min();
        prop_assert_eq!(Some(search::project(problem, &choose(problem, &Sotd, 0).order).sotd()), least);
    }
}
