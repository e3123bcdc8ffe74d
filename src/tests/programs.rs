//! Built-in methods as programs, programs on the page, metrics and seeds.

use serde_json::{Value, json};

use crate::run::memo::Memo;
use crate::scenario::{Run, Spec, json as format, presets};
use crate::study::{Plan, Study};
use crate::web::edit::Edit;
use crate::web::race::Race;

fn changed(name: &str, change: impl FnOnce(&mut Value)) -> Spec {
    let mut value = format::to_value(&presets::find(name).unwrap());
    change(&mut value);
    format::from_value(value).unwrap()
}

#[test]
fn every_method_that_is_offered_as_code_takes_the_same_steps() {
    let order = |kind: &str, order: usize| json!({ "kind": kind, "order": order });
    let spanned = json!({ "kind": "extrapolation", "order": 2, "span": 7 });
    let predictors = [
        (json!({ "kind": "none" }), None),
        (json!({ "kind": "one-step-back" }), None),
        (order("extrapolation", 1), None),
        (json!({ "kind": "extrapolation" }), None),
        (order("extrapolation", 4), None),
        (order("extrapolation", 3), Some("cost")),
        (order("extrapolation", 3), Some("answer")),
        (spanned.clone(), None),
        (spanned.clone(), Some("cost")),
        (spanned, Some("answer")),
        (json!({ "kind": "zead", "zeta": 0.7 }), None),
        (json!({ "kind": "weights", "weights": [1.5, 1e-7, -0.5000001] }), None),
        (order("solution", 2), None),
        (order("solution", 3), Some("answer")),
    ];
    let mut compared = 0;
    for name in
        ["orbit", "wall", "moving-set", "lasso", "group-lasso", "elastic-net", "formula", "curve", "mpc", "robots"]
    {
        for (solver, [np, nc]) in [("fbs", [5, 3]), ("accelerated", [4, 4]), ("fbs", [0, 4]), ("fbs", [9, 0])] {
            for (predictor, lead) in &predictors {
                let mut spec = changed(name, |scenario| {
                    scenario["steps"] = 30.into();
                    scenario["methods"] = json!([{ "predictor": predictor, "np": np, "nc": nc, "solver": { "kind": solver }, "lead": lead }]);
                });
                let Ok(instance) = spec.compile(&Memo::default()) else { continue };
                let Some(code) = spec.methods[0].as_code(&instance.problem) else { continue };
                spec.methods.push(code);
                let run = Run::new(&spec, true, |_| {}).unwrap();
                for (a, b) in (0..=30).filter_map(|k| run.x(0, k).zip(run.x(1, k))).flat_map(|(a, b)| a.iter().zip(b)) {
                    assert!(
                        (a - b).abs() <= 1e-12 * a.abs().max(1.0),
                        "{name} {solver} {predictor} {lead:?}: {a}, {b}"
                    );
                }
                let summaries = run.0.summaries();
                assert_eq!(summaries[0].delay, summaries[1].delay);
                assert_eq!(summaries[0].gradients, summaries[1].gradients, "{name} {predictor}");
                compared += usize::from(run.x(1, 30).is_some());
            }
        }
    }
    assert!(compared > 450, "{compared}");
}

fn rewritten(race: &mut Race, correct: &str) -> crate::error::Result<Value> {
    let (spec, texts) = (race.current().unwrap().0.clone(), ["", "", correct].map(String::from));
    race.open(spec, Some(Edit::Program { method: 1, texts, values: [("back".into(), 0.9)].into() }), &mut || false)?;
    Ok(format::to_value(&race.current().unwrap().0)["methods"][1].clone())
}

#[test]
fn an_edit_makes_free_names_parameters_and_a_refused_one_keeps_the_run() {
    let mut race = Race::default();
    race.open(presets::find("wall").unwrap(), None, &mut || false).unwrap();
    let method = rewritten(&mut race, "x -= gain * grad(f, x) * omega;").unwrap();
    assert_eq!(method["program"]["parameters"], json!({ "gain": 0.5, "omega": 0.5 }));
    assert_eq!([&method["label"], &method["lead"]], [&Value::Null; 2]);
    // A name that the problem has too gets a slider of its own.
    let before = race.current().unwrap().0.clone();
    let set = Edit::Set { key: "program.omega".into(), value: 0.3, method: Some(1) };
    race.open(before.clone(), Some(set), &mut || false).unwrap();
    assert_eq!(race.current().unwrap().0.problem, before.problem);
    assert_eq!(rewritten(&mut race, "x *= omega;").unwrap()["program"]["parameters"], json!({ "omega": 0.3 }));

    let kept = race.current().unwrap().0.clone();
    let refusal = rewritten(&mut race, "if k == 150 { x = x[9]; }").unwrap_err();
    assert!(refusal.message().starts_with("line 1, at sample 150"));
    let (spec, simulation) = race.current().unwrap();
    assert!(*spec == kept && simulation.is_finished());
}

fn report(spec: &Spec, request: Value) -> crate::error::Result<Value> {
    let mut study = Study::new(spec, &Plan::new(spec, serde_json::from_value(request).unwrap())?)?;
    for job in 0..study.batch.jobs.len() {
        let outcomes = study.batch.run(job, Vec::new());
        study.batch.accept(job, outcomes);
    }
    Ok(serde_json::to_value(study.report()).unwrap())
}

#[test]
fn in_a_study_a_refused_program_fails_alone() {
    let spec =
        changed("orbit", |scenario| scenario["methods"][1]["program"] = json!({ "correct": "x -= r * grad(f, x);" }));
    let sweep = report(&spec, json!({ "sweep": { "x": { "parameter": "nc", "values": [0, 1] } } })).unwrap();
    assert_eq!([1, 2].map(|m| sweep["methods"][m]["status"].clone()), [json!(["failed", "ok"]), json!(["ok", "ok"])]);
}

#[test]
fn seeds_give_the_mean_and_the_quantiles_of_the_runs_made_one_by_one() {
    let noisy = |seed: u32| {
        changed("orbit", |scenario| {
            (scenario["steps"], scenario["measures"]) = (40.into(), json!(["gap"]));
            scenario["problem"]["signal"]["noise"] = json!({ "std": 0.1, "seed": seed });
        })
    };
    let runs: Vec<Run> = (7..12).map(|seed| Run::new(&noisy(seed), true, |_| {}).unwrap()).collect();
    let check = |curve: &Value, at: usize, of: &dyn Fn(&Run) -> f64| {
        let mut v: Vec<f64> = runs.iter().map(of).collect();
        v.sort_by(f64::total_cmp);
        let expected = [v.iter().sum::<f64>() / 5.0, 0.6 * v[0] + 0.4 * v[1], 0.4 * v[3] + 0.6 * v[4]];
        for (key, expected) in ["mean", "low", "high"].into_iter().zip(expected) {
            assert!((curve[key][at].as_f64().unwrap() - expected).abs() < 1e-14 && v[0] < v[4], "{key}");
        }
    };
    let over_time = |more: &str| {
        report(&noisy(7), serde_json::from_str(&format!(r#"{{"seeds": {{"seeds": 5{more}}}}}"#)).unwrap()).unwrap()
    };
    check(&over_time("")["methods"][2], 40, &|run| run.errors(2)[40]);
    check(&over_time(r#", "measure": "ready""#)["methods"][1], 39, &|run| run.delivered(1).unwrap()[39]);
    check(&over_time(r#", "metric": "gap""#)["methods"][0], 9, &|run| run.measure(0, "gap").unwrap()[9]);
    let x = json!({ "parameter": "nc", "values": [1, 2] });
    let sweep = report(&noisy(7), json!({ "sweep": { "x": x, "seeds": 5 } })).unwrap();
    check(&sweep["methods"][0], 0, &|run| run.asymptotic(0).unwrap());
    let sweep = report(&noisy(7), json!({ "sweep": { "x": x, "seeds": 5, "metric": "regret" } })).unwrap();
    check(&sweep["methods"][0], 0, &|run| run.measure(0, "gap").unwrap().iter().sum());
}

#[test]
fn every_seed_is_raised_even_one_that_is_left_to_its_default() {
    let varies =
        |spec: Spec| report(&Spec { steps: 10, ..spec }, json!({ "seeds": { "seeds": 2 } })).unwrap()["varies"] == true;
    assert!(varies(changed("network", |scenario| scenario["problem"]["seed"] = Value::Null)));
    assert!(varies(changed("regression", |_| {})));
    assert!(varies(changed("mpc", |scenario| scenario["problem"]["gusts"] = json!({ "std": 0.1 }))));
    assert!(!varies(changed("orbit", |_| {})));
}

#[test]
fn every_preset_has_the_metrics_or_says_why_not() {
    for preset in crate::gallery::presets() {
        let spec = changed(preset.name, |scenario| {
            (scenario["steps"], scenario["measures"]) = (20.into(), json!(["residual", "gap", "regret"]));
        });
        match Run::new(&spec, true, |_| {}) {
            Err(error) => {
                assert!(["constrained", "dispatch", "network", "regression"].contains(&preset.name), "{}", preset.name);
                assert_eq!(error.field(), "measures");
            }
            Ok(run) => {
                let [gap, residual] = ["gap", "residual"].map(|name| run.measure(0, name).unwrap());
                assert!(gap[1..].iter().chain(residual).all(|value| *value > -1e-9), "{}", preset.name);
                assert!(gap.iter().any(|gap| *gap > 0.0) && residual.len() == 21, "{}", preset.name);
            }
        }
    }
}
