use super::*;

#[test]
fn block_models_keep_the_contract() {
    let (mut stream, sizes) = (stream(4), [0, 9, 1, 0, 0, 14, 0]);
    let community = |u: usize| [1, 2, 5][usize::from(u >= 9) + usize::from(u >= 10)];
    for (pairs, (least, most, _)) in settings().step_by(2) {
        let (p, weights) =
            (square(&mut stream, 7, pairs, -4, -1), values(&mut stream, 24, least, most));
        let between = |u, v| ratio(p.at(community(u), community(v)));
        check(&BlockModel::new(&sizes, p.clone(), pairs).unwrap(), 24, pairs, between);
        let corrected =
            BlockModel::degree_corrected(&sizes, p.clone(), weights.clone(), pairs).unwrap();
        check(&corrected, 24, pairs, |u, v| between(u, v) * ratio(weights[u]) * ratio(weights[v]));
    }
}
