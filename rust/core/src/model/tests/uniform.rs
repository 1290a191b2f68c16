use super::*;

#[test]
fn gnp_keeps_the_contract() {
    for pairs in KINDS {
        check(&Gnp::new(6, "1/3", pairs).unwrap(), 6, pairs, |_, _| testing::exact("1/3"));
    }
    let across = |u, v| ratio(if u < 2 && v >= 2 { 0.1 } else { 0.0 });
    check(&Gnp::bipartite(2, 3, 0.1).unwrap(), 5, Pairs::UNDIRECTED, across);
}
