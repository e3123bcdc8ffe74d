use serde_json::{Value, json};

use super::{plot_data, run};
use crate::draw::geometry::Rect;
use crate::draw::plot_data::{GhostPolicy, PlotData};
use crate::draw::{self, Moment, Panel, Sheet, Viewpoint};
use crate::run::clock::Measure;
use crate::run::recording::Recording;
use crate::run::rerun::Kept;
use crate::scenario::{Spec, json, presets};
use crate::study::charts::draw_study;
use crate::study::settings::settings;
use crate::web::backend::svg;

const PANELS: [Panel; 6] = [Panel::Scene, Panel::Timeline, Panel::Error, Panel::Magnifier, Panel::Dual, Panel::Weights];

fn sheet(width: f64, height: f64) -> Sheet {
    Sheet { width, height, dark: false, export: width > 700.0 }
}

/// The painter itself stops at a coordinate that is not finite. Text and colours are checked here.
fn checked(sheet: Sheet, draw: impl FnOnce(&mut draw::painter::Painter)) -> String {
    let svg = svg(sheet, draw);
    assert!(!svg.contains("NaN") && !svg.contains("inf") && svg.contains("</svg>"));
    svg
}

fn picture(spec: &Spec, plot_data: &PlotData, panel: Panel, sheet: Sheet, playhead: f64) -> String {
    // Away from the start, all that a view can turn on is on.
    let on = playhead > 0.0;
    let measure = if on { Measure::Ready } else { Measure::Sample };
    let moment = Moment::new(
        plot_data,
        Viewpoint { playhead, focus: 1, measure, ghosts: 1.0, all_bounds: on, clock_runs: on, ..Viewpoint::default() },
    );
    let scene = spec.problem.view().scene(plot_data).unwrap();
    checked(sheet, |painter| _ = draw::draw_run(painter, panel, &*scene, &moment, None, &settings(spec, &[])))
}

fn whole_picture(spec: &Spec, panel: Panel) -> String {
    picture(spec, &plot_data(spec, usize::MAX), panel, sheet(720.0, 420.0), 0.0)
}

#[test]
#[cfg(debug_assertions)]
#[should_panic = "NaN cannot be drawn"]
fn a_coordinate_that_is_not_finite_fails_the_check() {
    checked(sheet(100.0, 100.0), |painter| painter.marker([50.0, 50.0], 0, f64::NAN));
}

#[test]
#[should_panic = "NaN"]
fn a_label_that_is_not_finite_fails_the_check() {
    checked(sheet(100.0, 100.0), |painter| {
        painter.text(&f64::NAN.to_string(), [50.0, 50.0], 12.0, painter.theme.ink, draw::painter::Align::Left);
    });
}

fn changed(name: &str, changes: &[(&str, Value)]) -> Spec {
    let mut scenario = json::to_value(&presets::find(name).unwrap());
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        scenario.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    json::from_value(scenario).unwrap()
}

#[test]
fn every_panel_draws_whatever_the_run_and_the_size() {
    let ordinary = crate::gallery::presets().into_iter().flat_map(|preset| {
        [
            vec![],
            vec![("/steps", json!(1))],
            vec![("/stepTime", json!(1e20))],
            vec![("/methods/1/solver/step", json!(1e9))],
            vec![("/methods/1/predictor", json!({ "kind": "adaptive" }))],
        ]
        .map(|changes| changed(preset.name, &changes))
    });
    let extreme = [[0.0, 0.0], [1e-200, 1e-200], [1e30, 1.0]]
        .map(|amplitude| changed("orbit", &[("/problem/signal/amplitude", json!(amplitude)), ("/x0", json!([0, 0]))]));
    for spec in ordinary.chain(extreme) {
        for (samples, playhead, sheet) in
            [(1, 9.0, sheet(360.0, 280.0)), (61, 20.5, sheet(720.0, 420.0)), (61, 1e9, sheet(8.0, 8.0))]
        {
            // Followed by itself, the run has its own errors as ghosts.
            let mut plot_data = plot_data(&spec, samples);
            plot_data.follow(Recording::clone(&plot_data), &Kept::default(), GhostPolicy::Replaced);
            PANELS.into_iter().for_each(|panel| _ = picture(&spec, &plot_data, panel, sheet, playhead));
        }
    }
}

#[test]
fn a_segment_that_leaves_the_frame_keeps_its_slope() {
    let frame = Rect { left: 0.0, top: 0.0, right: 10.0, bottom: 10.0 };
    assert_eq!(frame.clip_segment([0.0, 0.0], [8.0, 80.0]), Some(([0.0, 0.0], [1.0, 10.0])));
    assert_eq!(frame.clip_segment([-5.0, 1.0], [1.0, -5.0]), None);
}

#[test]
fn a_logarithmic_axis_has_ticks_below_machine_epsilon() {
    let spec = changed("orbit", &[("/problem/signal/amplitude", json!([1e-20, 1e-20])), ("/x0", json!([0, 0]))]);
    assert!(whole_picture(&spec, Panel::Error).contains("−22"));
}

#[test]
fn a_long_series_is_reduced_to_the_pixels() {
    assert!(whole_picture(&changed("orbit", &[("/steps", json!(300_000))]), Panel::Error).len() < 200_000);
}

#[test]
fn users_text_stays_text_in_svg_and_csv() {
    let (hostile, rows) = ("=<script>&\u{1}", vec![[1, 2, 3]; 3]);
    let signal = json!({ "kind": "samples", "rows": rows, "columns": [hostile, "b", "c"] });
    let spec = changed(
        "group-lasso",
        &[
            ("/problem/signal", signal),
            ("/problem/regularizer", Value::Null),
            ("/steps", json!(2)),
            ("/methods/0/label", json!(hostile)),
        ],
    );
    let svg = whole_picture(&spec, Panel::Scene);
    assert!(svg.contains("=&lt;script&gt;&amp;") && !svg.contains("<script") && !svg.contains('\u{1}'));
    let mut table = Vec::new();
    run(&spec).write_csv(&mut table).unwrap();
    let header = csv::Reader::from_reader(&table[..]).headers().unwrap().clone();
    assert!(header.iter().any(|name| name.contains(hostile)) && header.iter().all(|name| !name.starts_with('=')));
}

#[test]
fn studies_draw_with_a_target_for_each_point() {
    let range = |key: &str| json!({ "parameter": key, "count": 3 });
    let requests = [
        (json!({ "kind": "sweep", "x": range("step") }), 12),
        (json!({ "kind": "sweep", "x": { "parameter": "noise", "values": [0] } }), 4),
        (json!({ "kind": "heat", "x": range("np"), "y": range("step"), "method": 1 }), 9),
        (json!({ "kind": "tune", "budget": 1, "maxNc": 0, "method": 1 }), 8),
    ];
    for (request, count) in requests {
        let study = super::studies::finished(&presets::find("orbit").unwrap(), request);
        for sheet in [sheet(720.0, 420.0), sheet(8.0, 8.0)] {
            checked(sheet, |painter| assert_eq!(draw_study(painter, &study).targets.len(), count));
        }
    }
}

#[test]
fn an_exported_figure_names_its_axes_its_lines_and_its_settings() {
    let orbit = presets::find("orbit").unwrap();
    let [scene, error] = [Panel::Scene, Panel::Error].map(|panel| whole_picture(&orbit, panel));
    for words in ["x₁", "x₂", "Its path", "The cost now", "predicted by I = 2", "Ts = 0.5;", "Np = 12, Nc = 1"] {
        assert!(scene.contains(words), "{words}");
    }
    assert!(
        error.contains("Bound on Extrapolation I = 2") && error.contains("at the sample") && error.contains("Sample k")
    );
    // The four errors are the long lines.
    let long = error.lines().filter(|line| line.starts_with("<polyline") && line.len() > 2_000);
    let widths: Vec<&str> = long.filter_map(|line| line.split("stroke-width=").nth(1)?.split(' ').next()).collect();
    assert!(widths.len() == 4 && widths.iter().all(|width| *width == widths[0]), "{widths:?}");

    let study =
        super::studies::finished(&orbit, json!({ "kind": "sweep", "x": { "parameter": "ts" }, "measure": "ready" }));
    let sweep = checked(sheet(720.0, 420.0), |painter| _ = draw_study(painter, &study));
    for words in ["Fitted line", "when ready", "200 s of simulated time", "τ = 0.001923"] {
        assert!(sweep.contains(words), "{words}");
    }
}

#[test]
fn a_predicted_cost_that_is_not_convex_is_found() {
    let saddle = |spec: Spec| {
        let plot_data = plot_data(&spec, usize::MAX);
        let moment = Moment::new(&plot_data, Viewpoint { focus: 2, ..Viewpoint::default() });
        spec.problem.view().scene(&plot_data).unwrap().saddle(&moment)
    };
    let k = saddle(changed("moving-hessian", &[("/methods/2/predictor/order", json!(7))])).unwrap();
    let weights = foretrack_core::predictor::binomial_weights(7.min(k + 1));
    let curvature: f64 =
        weights.iter().enumerate().map(|(age, w)| w * (2.0 + 0.5 * (1.5 * (k - age) as f64).sin())).sum();
    assert!(curvature < 0.0);
    assert_eq!(saddle(presets::find("orbit").unwrap()), None);
}
