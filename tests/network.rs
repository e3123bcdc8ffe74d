//! Agents without a coordinator.

mod support;

use serde_json::{Value, json};
use support::{attempt, gap, mean, method, order, preset, run, scenario, with};

const SOLVERS: [&str; 3] = ["dgd", "gradient-tracking", "edge-admm"];

/// Each agent measures one direction, and they disagree.
fn agents(count: usize) -> Vec<Value> {
    let agent = |i: f64| json!({ "D": [[i.cos(), i.sin()]], "signal": { "kind": "sinusoid", "amplitude": 0, "omega": 1, "phase": 0, "offset": i } });
    (0..count).map(|i| agent(i as f64)).collect()
}

fn ring(count: usize) -> Value {
    json!({ "kind": "network", "agents": agents(count), "edges": (0..count).map(|i| [i, (i + 1) % count]).collect::<Vec<_>>() })
}

#[test]
fn with_a_fifth_of_the_messages_lost_two_solvers_still_reach_a_still_optimum() {
    let sensors = |topology: &str| json!({ "kind": "network", "sensors": { "count": 9, "topology": topology, "path": "circle", "period": 1e30 } });
    for problem in ["ring", "star", "complete", "geometric"].map(sensors).into_iter().chain([ring(6)]) {
        let lossy = with(problem, "loss", json!(0.2));
        let run =
            run(&scenario(lossy.clone(), 1.0, 200, SOLVERS.map(|solver| method(order(0), 0, 30, solver)).to_vec()));
        let [biased, tracking, admm] = [0, 1, 2].map(|m| run.asymptotic(m).unwrap());
        assert!(biased > 1e-3 && tracking < 1e-9 && admm < 1e-9, "{biased} {tracking} {admm} {lossy}");
    }
}

#[test]
fn losses_follow_the_seed_and_the_round() {
    let race = |seed: u32| {
        let problem = with(with(ring(5), "loss", json!(0.3)), "seed", json!(seed));
        run(&scenario(problem, 1.0, 10, vec![method(order(0), 0, 3, "edge-admm"), method(order(1), 2, 1, "edge-admm")]))
    };
    assert!(gap((&race(1), 0), (&race(1), 1)) < 1e-14 && gap((&race(1), 0), (&race(2), 0)) > 1e-3);
}

#[test]
fn an_agent_predicts_from_its_own_costs_alone() {
    let mut loud = preset("network");
    let signal = |noise: f64| json!({ "kind": "sinusoid", "amplitude": 1, "omega": 0.7, "phase": [0], "noise": { "std": noise } });
    // News crosses one link in a round, so with one round a sample it takes 30 samples to get from end to end.
    let chain = |noise: f64| {
        let agents: Vec<Value> =
            (0..31).map(|i| json!({ "signal": signal(if i == 30 { noise } else { 0.0 }) })).collect();
        json!({ "kind": "network", "agents": agents, "edges": (0..30).map(|i| [i, i + 1]).collect::<Vec<_>>() })
    };
    loud["methods"] = json!([method(json!({ "kind": "adaptive" }), 1, 0, "dgd")]);
    let [quiet, loud] = [0.0, 5.0].map(|noise| run(&with(loud.clone(), "problem", chain(noise))));
    assert_eq!(quiet.x(0, 25).unwrap()[0], loud.x(0, 25).unwrap()[0]);
    assert_ne!(quiet.x(0, 25).unwrap()[29], loud.x(0, 25).unwrap()[29]);
}

#[test]
fn prediction_helps_the_solvers_that_have_no_bias() {
    for solver in SOLVERS {
        let mut scenario = preset("network");
        scenario["methods"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|method| method["solver"]["kind"] = json!(solver));
        let run = run(&scenario);
        let ready = |m: usize| run.delivered_asymptotic(m).unwrap();
        println!(
            "{solver}: {:.4?} at the sample, {:.4?} when ready",
            [0, 1, 2, 3].map(|m| run.asymptotic(m).unwrap()),
            [0, 1, 2, 3].map(ready)
        );
        assert!(if solver == "dgd" { mean(&run, 2) > 0.95 * mean(&run, 1) } else { ready(3) > 10.0 * ready(2) });
    }
}

#[test]
fn a_network_that_cannot_work_is_refused_by_field() {
    let edges = |edges: Value| with(ring(5), "edges", edges);
    let blind = json!([{ "D": [[1, 0]], "signal": agents(1)[0]["signal"] }]);
    for (problem, expected) in [
        (
            edges(json!([[0, 3], [1, 2], [2, 4]])),
            "problem.edges: the network is not connected: agents 0, 3 cannot talk to the rest",
        ),
        (
            with(ring(5), "cut", json!([[1, 0], [1, 2]])),
            "problem.cut: the network is not connected: agent 1 cannot talk to the rest",
        ),
        (with(ring(5), "cut", json!([[0, 2]])), "problem.cut[0]: is not a link"),
        (edges(json!([[0, 5]])), "problem.edges[0]: names agent 5"),
        (edges(json!([[0, 1], [1, 0]])), "problem.edges[1]: repeats"),
        (edges(json!([[2, 2]])), "problem.edges[0]: links agent 2 to itself"),
        (with(ring(5), "loss", json!(1)), "problem.loss"),
        (with(edges(json!([])), "agents", blind), "problem.agents: the sum of their costs is not strongly convex"),
        (
            with(ring(5), "agents", json!([{ "signal": { "kind": "samples", "rows": [[1]] } }])),
            "problem.agents[0].signal.rows: too few",
        ),
    ] {
        let text = attempt(&scenario(problem, 1.0, 3, vec![method(order(0), 0, 1, "dgd")])).err().unwrap().to_string();
        assert!(text.starts_with(expected), "{text}");
    }
    let field = |method: Value| attempt(&scenario(ring(4), 1.0, 3, vec![method])).err().unwrap().field().to_owned();
    assert_eq!(field(method(order(0), 0, 1, "fbs")), "methods[0].solver.kind");
    assert_eq!(field(method(json!({ "kind": "solution" }), 0, 1, "dgd")), "methods[0].predictor.kind");
}
