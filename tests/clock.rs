//! When answers are ready, and how far off they are then.

mod support;

use serde_json::{Value, json};
use support::*;

#[test]
fn on_the_orbit_correction_wins_at_the_sample_and_prediction_when_ready() {
    let run = run(&preset("orbit"));
    for (m, expected) in [0.52, 0.042, 0.028, 0.36].into_iter().enumerate() {
        assert!((run.delivered_asymptotic(m).unwrap() / expected - 1.0).abs() < 0.02, "{m}");
    }
    assert!(run.asymptotic(3) < run.asymptotic(2));
    assert_eq!([run.delay(2), run.delay(3)], [Some(0.5 / 13.0), Some(13.0 * (0.5 / 13.0))]);
}

#[test]
fn the_clock_changes_no_iterate_and_a_method_that_overruns_delivers_nothing() {
    let mut slow = preset("orbit");
    slow["stepTime"] = json!(0.1);
    let (usual, slowed) = (run(&preset("orbit")), run(&slow));
    assert!((0..4).all(|m| gap((&usual, m), (&slowed, m)) == 0.0));
    let methods = &result(&slow)["methods"];
    assert_eq!(methods[0]["delivered"].as_array().map(Vec::len), Some(400));
    assert_eq!(
        [&methods[2]["delay"], &methods[2]["delivered"], &methods[2]["deliveredAsymptotic"]],
        [&json!(0.1), &Value::Null, &Value::Null]
    );
    for bad in [json!(0), json!(-1), json!("fast")] {
        slow["stepTime"] = bad;
        assert_eq!(attempt(&slow).err().unwrap().field(), "stepTime");
    }
}

#[test]
fn a_bound_is_widened_by_how_far_the_optimum_can_move_during_the_delay() {
    for method in result(&preset("orbit"))["methods"].as_array().unwrap() {
        let [widened, bound, delay, c0, mu] = [
            &method["deliveredBound"],
            &method["bound"],
            &method["delay"],
            &method["theory"]["c0"],
            &method["theory"]["mu"],
        ]
        .map(|value| value.as_f64().unwrap());
        assert!((widened - bound - delay * c0 / mu).abs() < 1e-12);
    }
}
