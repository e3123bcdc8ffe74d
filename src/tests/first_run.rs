//! From a table to a run that says something.

use foretrack_table::reader::{self, File, Options};

use crate::gallery::ProblemKind;
use crate::gallery::table::Table;
use crate::run::clock::Measure;
use crate::scenario::{Spec, json, presets};
use crate::study::finding::finding;
use crate::web::first_run::first_run;
use crate::web::with_table::replace_signal;

fn read(text: &str) -> Table {
    let file = File { name: "file.csv".into(), bytes: text.into(), sheet: None };
    reader::read(&[file], &Options::default()).unwrap().data().into()
}

fn table(width: usize, value: impl Fn(f64, f64) -> f64) -> Table {
    let names: Vec<String> = (0..width).map(|j| format!("v{j}")).collect();
    let line =
        |k: u32| (0..width).map(|j| value(f64::from(k), j as f64).to_string()).collect::<Vec<_>>().join(",") + "\n";
    read(&(names.join(",") + "\n" + &(0..400).map(line).collect::<String>()))
}

fn smooth(k: f64, j: f64) -> f64 {
    (0.05 * k + j).sin() + (0.013 * k * (1.0 + j)).cos()
}

fn says(spec: &Spec, measure: Measure) -> String {
    finding(spec, &super::run(spec).0, measure).unwrap()
}

#[test]
fn uneven_times_are_kept_for_the_axis() {
    let marks = read("t,a\n0,10\n1,31\n2,12\n3,53\n5.5,14\n6.5,15\n7,26\n").time.unwrap();
    for (time, row) in [0.0, 1.0, 2.0, 3.0, 5.5, 6.5, 7.0].iter().zip(0..) {
        assert!((marks.time_of(f64::from(row)) - time).abs() <= 0.4);
    }
}

#[test]
fn every_preset_with_a_signal_runs_on_a_table_of_any_width() {
    for (preset, width) in
        crate::gallery::presets().into_iter().flat_map(|preset| [2, 3, 7].map(|width| (preset, width)))
    {
        let before = presets::find(preset.name).unwrap();
        let data = if preset.name == "dispatch" {
            table(width, |k, j| 3e3 + 1e3 * smooth(k, j))
        } else {
            table(width, smooth)
        };
        let Ok((spec, notes)) = replace_signal(json::to_value(&before), &data, true) else {
            assert!(before.problem.definition().signal().is_none(), "{}", preset.name);
            continue;
        };
        assert!(super::run(&spec).asymptotic(0).is_some(), "{}", preset.name);
        assert!(spec.methods == before.methods || !notes.is_empty());
    }
    let refusal = |name: &str, width| {
        replace_signal(json::to_value(&presets::find(name).unwrap()), &table(width, smooth), false)
            .err()
            .unwrap()
            .to_string()
    };
    assert!(refusal("graph", 1).contains("--columns"));
}

#[test]
fn a_preset_takes_a_short_table_of_any_size_as_the_page_does() {
    for (name, scale, words) in
        [("lasso", 1.0, "399 steps"), ("dispatch", 3e4, "times as large"), ("sensor-graph", 900.0, "do not suit")]
    {
        let data = table(4, |k, j| scale * (3.0 + smooth(k, j)));
        let (spec, notes) = replace_signal(json::to_value(&presets::find(name).unwrap()), &data, false).unwrap();
        assert!(notes.iter().any(|note| note.contains(words)), "{name}: {notes:?}");
        let run = super::run(&spec);
        assert!(run.asymptotic(spec.methods.len() - 1).unwrap() < 0.1 * run.0.path.size, "{name}");
    }
}

#[test]
fn one_bad_sample_does_not_turn_the_verdict() {
    let spec =
        first_run(&table(3, |k, j| smooth(k, j) + f64::from(k == 300.0)), ProblemKind::LeastSquares, "").unwrap();
    let words = says(&spec, Measure::Ready);
    assert!(words.contains("prediction helps: the mean error") && words.ends_with("times higher."), "{words}");
    assert_eq!(words.matches("when ready").count(), 1);
    let lost = first_run(&table(3, |k, j| (1e3 * k * k + j).sin()), ProblemKind::LeastSquares, "").unwrap();
    assert!(says(&lost, Measure::Ready).starts_with("No method follows"));
}

#[test]
fn least_squares_starts_plain_and_says_whether_prediction_helps() {
    let first = |value: fn(f64, f64) -> f64| first_run(&table(3, value), ProblemKind::LeastSquares, "").unwrap();
    assert_eq!(
        json::to_value(&first(smooth))["problem"].as_object().unwrap().keys().collect::<Vec<_>>(),
        ["kind", "signal"]
    );
    assert!(says(&first(smooth), Measure::Ready).contains("prediction helps"));
    assert!(says(&first(smooth), Measure::Sample).contains("Correction alone is exact"));
    assert!(says(&first(|k, j| if k < 300.0 { j } else { 5.0 }), Measure::Ready).contains("does not help"));
    assert!(says(&first(|_, j| j), Measure::Ready).contains("the data does not change"));
}

#[test]
fn a_graph_is_tracked_alike_at_any_scale_of_the_data() {
    let errors = |scale: f64| {
        let run = super::run(&first_run(&table(6, |k, j| scale * smooth(k, j)), ProblemKind::Graph, "").unwrap());
        [0, 1].map(|m| run.delivered_asymptotic(m).unwrap())
    };
    for [correcting, predicting] in [1e-4, 1.0, 1e5].map(errors) {
        assert!(correcting < 0.2 && 2.0 * predicting < correcting, "{correcting} {predicting}");
    }
}
