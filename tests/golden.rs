//! Every case in `golden/` agrees with an independent NumPy model to 1e-9, natively and in a browser.

use foretrack::Scenario;
use serde_json::Value;

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

/// Compares whatever `expected` holds, and returns how many numbers that was.
fn compare(actual: &Value, expected: &Value, path: &str) -> usize {
    match expected {
        Value::Object(fields) => {
            fields.iter().map(|(key, field)| compare(&actual[key], field, &format!("{path}.{key}"))).sum()
        }
        Value::Array(items) => {
            assert_eq!(actual.as_array().map(Vec::len), Some(items.len()), "{path}");
            items.iter().enumerate().map(|(i, item)| compare(&actual[i], item, &format!("{path}[{i}]"))).sum()
        }
        Value::Null => {
            assert!(actual.is_null(), "{path}");
            0
        }
        _ => {
            let gap = (actual.as_f64().expect(path) - expected.as_f64().expect(path)).abs();
            assert!(gap <= 1e-9, "{path}: {actual} against {expected}");
            1
        }
    }
}

fn check(text: &str) {
    let case: Value = serde_json::from_str(text).unwrap();
    let mut result = Vec::new();
    Scenario::from_json(&case["scenario"].to_string()).unwrap().run().unwrap().write_json(&mut result).unwrap();
    assert!(compare(&serde_json::from_slice(&result).unwrap(), &case["expected"], "") > 100);
}

macro_rules! cases {
    ($($name:ident: $file:literal,)*) => {$(
        #[cfg_attr(not(target_arch = "wasm32"), test)]
        #[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
        fn $name() {
            check(include_str!(concat!("golden/", $file, ".json")));
        }
    )*};
}

cases! {
    clock_default: "clock-default",
    clock_given: "clock-given",
    core_box: "core-box",
    core_lasso: "core-lasso",
    core_paper: "core-paper",
    core_samples: "core-samples",
    core_smooth: "core-smooth",
    drift: "drift",
    dual_admm: "dual-admm",
    dual_ascent: "dual-ascent",
    dual_fbs: "dual-fbs",
    dual_multipliers: "dual-multipliers",
    lead_lasso: "lead-lasso",
    lead_moving_ball: "lead-moving-ball",
    measures: "measures",
    moving_admm: "moving-admm",
    moving_ball: "moving-ball",
    moving_box: "moving-box",
    moving_equality: "moving-equality",
    network_dgd: "network-dgd",
    network_edge_admm: "network-edge-admm",
    network_gradient_tracking: "network-gradient-tracking",
    predictor_weights: "predictor-weights",
    primal_affine: "primal-affine",
    primal_ball: "primal-ball",
    primal_elastic_net: "primal-elastic-net",
    primal_group: "primal-group",
    primal_ppa: "primal-ppa",
    primal_predictors: "primal-predictors",
    solver_accelerated: "solver-accelerated",
    span: "span",
    truth_box: "truth-box",
    truth_samples: "truth-samples",
}
