use serde_json::{Value, json};

use super::{footage, run};
use crate::draw::footage::{Footage, Haunting};
use crate::draw::geometry::Rect;
use crate::draw::painter::svg;
use crate::draw::{self, Moment, Panel, Sheet, Viewpoint};
use crate::run::recording::Recording;
use crate::run::rerun::Kept;
use crate::scenario::{Spec, json, presets};
use crate::study::charts::draw_study;

const PANELS: [Panel; 5] = [Panel::Scene, Panel::Error, Panel::Magnifier, Panel::Dual, Panel::Weights];

fn sheet(width: f64, height: f64) -> Sheet {
    Sheet { width, height, dark: false, export: width > 700.0 }
}

/// The painter itself stops at a coordinate that is not finite. Text and colours are checked here.
fn checked(sheet: Sheet, draw: impl FnOnce(&mut draw::painter::Painter)) -> String {
    let svg = svg(sheet, draw);
    assert!(!svg.contains("NaN") && !svg.contains("inf") && svg.contains("</svg>"));
    svg
}

fn picture(spec: &Spec, footage: &Footage, panel: Panel, sheet: Sheet, playhead: f64) -> String {
    let moment = Moment::new(footage, Viewpoint { playhead, focus: 1, ..Viewpoint::default() });
    let scene = spec.problem.exhibit().scene(footage).unwrap();
    checked(sheet, |painter| _ = draw::draw_run(painter, panel, &*scene, &moment, None))
}

fn whole_picture(spec: &Spec, panel: Panel) -> String {
    picture(spec, &footage(spec, usize::MAX), panel, sheet(720.0, 420.0), 0.0)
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
            let mut footage = footage(&spec, samples);
            footage.follow(Recording::clone(&footage), &Kept::default(), Haunting::Replaced);
            PANELS.into_iter().for_each(|panel| _ = picture(&spec, &footage, panel, sheet, playhead));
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
        (json!({ "kind": "sweep", "x": range("step") }), 9),
        (json!({ "kind": "sweep", "x": { "parameter": "noise", "values": [0] } }), 3),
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
