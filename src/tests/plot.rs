use foretrack_core::linalg::{distance, norm};
use serde_json::{Value, json};

use super::{plot_data, run};
use crate::draw::geometry::Rect;
use crate::draw::plot_data::{GhostPolicy, PlotData};
use crate::draw::surface::FINE;
use crate::draw::theme::{Colour, Theme};
use crate::draw::{self, Moment, Panel, Sheet, Viewpoint};
use crate::gallery::general::saddle::saddle_point;
use crate::run::clock::Measure;
use crate::run::inside::{Phase, Replay};
use crate::run::recording::Recording;
use crate::run::rerun::Kept;
use crate::scenario::{Scenario, Spec, json, presets};
use crate::study::Report;
use crate::study::charts::draw_study;
use crate::study::parameters::{self, NC};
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
        Viewpoint {
            playhead,
            focus: 1,
            measure,
            ghosts: 1.0,
            all_bounds: on,
            clock_runs: on,
            magnified: on,
            ..Viewpoint::default()
        },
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

/// That of a preset's second method. `active-set` takes no step, and gives way to `admm`.
fn solver_with_huge_step(preset: &str) -> Value {
    let kind = json!(presets::find(preset).unwrap().methods[1].solver.kind);
    json!({ "kind": if kind == "active-set" { json!("admm") } else { kind }, "step": 1e9 })
}

#[test]
fn every_panel_draws_whatever_the_run_and_the_size() {
    let ordinary = crate::gallery::presets().into_iter().flat_map(|preset| {
        [
            vec![],
            vec![("/steps", json!(1))],
            vec![("/stepTime", json!(1e20))],
            vec![("/methods/1/solver", solver_with_huge_step(preset.name))],
            vec![("/methods/1/predictor", json!({ "kind": "adaptive" })), ("/methods/1/lead", Value::Null)],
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

/// A panel as the page shows it when ready, with a method selected.
fn on_page(spec: &Spec, panel: Panel, focus: usize) -> String {
    let (plot_data, sheet) = (plot_data(spec, 61), Sheet { export: false, ..sheet(1000.0, 280.0) });
    let view = Viewpoint { playhead: 20.5, focus, measure: Measure::Ready, ..Viewpoint::default() };
    let (scene, moment) = (spec.problem.view().scene(&plot_data).unwrap(), Moment::new(&plot_data, view));
    checked(sheet, |painter| _ = draw::draw_run(painter, panel, &*scene, &moment, None, &[]))
}

fn noisy(name: &str) -> Spec {
    changed(name, &[("/problem/signal/noise", json!({ "std": 0.1 })), ("/against", json!("truth"))])
}

#[test]
fn the_timeline_and_the_key_say_where_a_method_aims() {
    let wall = presets::find("wall").unwrap();
    let timeline = on_page(&wall, Panel::Timeline, 0);
    assert!(timeline.contains("aims at the sample: 0.38 s late") && timeline.contains("aims 0.25 s ahead: on time"));
    assert!(on_page(&wall, Panel::Scene, 3).contains("1.375 samples on"));
    assert!(on_page(&wall, Panel::Scene, 2).contains("The next, as predicted"));
    let constant = changed("wall", &[("/methods/1/predictor/order", json!(1))]);
    assert!(on_page(&constant, Panel::Timeline, 0).contains("aims at the sample: 0.25 s late"));
    assert!(!on_page(&presets::find("orbit").unwrap(), Panel::Timeline, 0).contains("aims"));
}

#[test]
fn what_is_drawn_when_ready_is_as_far_from_the_optimum_as_the_error_says() {
    for spec in [presets::find("wall").unwrap(), noisy("wall")] {
        let (plot_data, mut offset) = (plot_data(&spec, 61), Vec::new());
        for (m, k) in (0..4).flat_map(|m| (1..59).map(move |k| (m, k))) {
            let (track, error) = (&plot_data.tracks[m], plot_data.errors(m, Measure::Ready).values[k]);
            let playhead = k as f64 + track.timing.lateness;
            let view = Viewpoint { playhead, focus: m, measure: Measure::Ready, ..Viewpoint::default() };
            let moment = Moment::new(&plot_data, view);
            assert!((distance(&moment.x(m).unwrap(), &moment.optimum()) - error).abs() < 1e-9);
            moment.offset(m, k, moment.recording.dimension(), &mut offset).unwrap();
            assert!((norm(&offset) - error).abs() < 1e-9);
            let aim = if track.lead.is_some() { moment.optimum() } else { plot_data.optimum_at(k as f64).unwrap() };
            assert_eq!(moment.aim(), Some(aim));
        }
    }
}

#[test]
fn a_leads_envelope_when_ready_is_lower_and_still_over_its_error() {
    let plot_data = plot_data(&presets::find("wall").unwrap(), usize::MAX);
    let moment = Moment::new(&plot_data, Viewpoint { focus: 3, measure: Measure::Ready, ..Viewpoint::default() });
    assert!(moment.shows_bound(3) && plot_data.tracks[3].margin.unwrap() < 0.0);
    assert!(moment.errors(3).values.iter().enumerate().all(|(k, error)| *error <= moment.bound(3, k).unwrap()));
    assert!(!on_page(&noisy("wall"), Panel::Error, 3).contains("bound"));
}

#[test]
fn a_noisy_run_against_the_truth_names_both_optima() {
    for name in ["wall", "lasso", "graph"] {
        let scene = on_page(&noisy(name), Panel::Scene, 1).to_lowercase();
        assert!(scene.contains("true optimum") && scene.contains("noisy"), "{name}");
        assert!(on_page(&noisy(name), Panel::Error, 1).contains("To true optimum"), "{name}");
    }
    let truth = ("/against", json!("truth"));
    let network = changed("network", &[("/problem/sensors/noise", json!(0.02)), truth.clone()]);
    assert!(on_page(&network, Panel::Scene, 1).contains("Round the true optimum; × is the noisy one"));
    let dispatch = changed("dispatch", &[("/problem/demand/noise", json!({ "std": 80 })), truth]);
    assert!(on_page(&dispatch, Panel::Scene, 1).contains("true demand; noisy in grey"));
    assert!(!on_page(&presets::find("wall").unwrap(), Panel::Scene, 1).to_lowercase().contains("noisy"));
}

#[test]
fn the_stages_of_a_lead_end_at_its_answer_and_its_error() {
    let spanned = changed("wall", &[("/methods/3/predictor/span", json!(30)), ("/against", json!("samples"))]);
    for spec in [presets::find("wall").unwrap(), noisy("wall"), spanned] {
        let (plot_data, instance, mut replay) = (plot_data(&spec, 61), super::instance(&spec), None);
        let scene = spec.problem.view().scene(&plot_data).unwrap();
        for (m, k) in [1, 3].into_iter().flat_map(|m| [0, 47, 46].map(|k| (m, k))) {
            let closeup = Replay::closeup(&mut replay, &instance, &spec.methods[m], spec.step_time(), k).unwrap();
            let (inside, last) = (&closeup.inside, closeup.inside.stages.last().unwrap());
            assert_eq!(Some(&last.x[..]), plot_data.tracks[m].x.get(k + 1));
            assert!((inside.error.unwrap() - plot_data.errors(m, Measure::Ready).values[k + 1]).abs() < 1e-9);
            let target = if m == 3 { inside.extrapolated.as_ref().unwrap() } else { &inside.optimum };
            assert_eq!((last.phase == Phase::Lead, last.distance), (m == 1, Some(distance(&last.x, target))));
            for stage in (0..inside.stages.len()).map(Some) {
                let moment = Moment::new(&plot_data, Viewpoint { focus: m, stage, ..Viewpoint::default() });
                checked(sheet(360.0, 280.0), |p| {
                    _ = draw::draw_run(p, Panel::Scene, &*scene, &moment, Some(closeup), &[])
                });
            }
        }
    }
}

#[test]
fn sixteen_methods_are_drawn_in_every_panel() {
    let mut spec = noisy("wall");
    spec.methods = spec.methods.iter().cycle().take(16).cloned().collect();
    let plot_data = plot_data(&spec, 61);
    for sheet in [sheet(360.0, 280.0), sheet(720.0, 420.0), sheet(8.0, 8.0)] {
        PANELS.into_iter().for_each(|panel| _ = picture(&spec, &plot_data, panel, sheet, 20.5));
    }
    assert_eq!(on_page(&spec, Panel::Timeline, 15).matches("aims ").count(), 16);
}

#[test]
fn studies_name_the_leads() {
    let wall = changed("wall", &[("/steps", json!(40))]);
    let chart = |request: Value| {
        let study = super::studies::finished(&wall, request);
        checked(sheet(360.0, 420.0), |painter| _ = draw_study(painter, &study))
    };
    let sweep = chart(json!({ "kind": "sweep", "x": { "parameter": "lead", "to": 2 }, "measure": "ready" }));
    assert!(["none", "answer", "cost"].iter().all(|name| sweep.lines().any(|line| line == *name)));
    let tuner = chart(json!({ "kind": "tune", "budget": 4, "maxNc": 4, "method": 2, "measure": "ready" }));
    assert!(tuner.contains("Answer aimed ahead") && tuner.contains("Cost aimed ahead") && tuner.contains("Best: "));
}

/// The radius in pixels of the largest circle that is outlined in a method's colour.
fn circle_of(svg: &str, style: usize) -> f64 {
    let Colour(r, g, b, _) = Theme::new(false).method(style);
    let circles = svg
        .lines()
        .filter(|line| line.starts_with("<circle") && line.contains(&format!("stroke=\"#{r:02X}{g:02X}{b:02X}\"")));
    let radius = |line: &str| line.split_once(" r=\"")?.1.split('"').next()?.parse::<f64>().ok();
    circles.filter_map(radius).fold(0.0, f64::max) / FINE
}

/// Likewise, how far across is its last upright bar of the ruler's height.
fn bar_of(svg: &str, style: usize) -> f64 {
    let Colour(r, g, b, _) = Theme::new(false).method(style);
    let across = |line: &str| {
        let points = line.split_once("points=\"")?.1.split('"').next()?;
        let numbers: Vec<f64> = points.split([' ', ',']).filter_map(|number| number.parse().ok()).collect();
        (numbers.len() == 4 && numbers[0] == numbers[2] && numbers[3] - numbers[1] == 20.0 * FINE)
            .then(|| numbers[0] / FINE)
    };
    svg.lines()
        .filter(|line| line.contains(&format!("stroke=\"#{r:02X}{g:02X}{b:02X}\"")))
        .filter_map(across)
        .next_back()
        .unwrap()
}

#[test]
fn every_presets_scene_draws_its_best_and_its_worst_method_apart() {
    for preset in crate::gallery::presets() {
        let spec = presets::find(preset.name).unwrap();
        let (plot_data, summary) = (plot_data(&spec, usize::MAX), Scenario(spec.clone()).summarise().unwrap());
        let scene = spec.problem.view().scene(&plot_data).unwrap();
        for measure in [Measure::Sample, Measure::Ready] {
            let error = |m: usize| {
                if measure == Measure::Ready { summary.delivered_asymptotic(m) } else { summary.asymptotic(m) }
            };
            let mut ranked: Vec<(f64, usize)> = (0..spec.methods.len()).filter_map(|m| Some((error(m)?, m))).collect();
            ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
            // A laptop's scene, and a phone's.
            for (share, [width, height]) in [0.2, 0.55, 0.9]
                .into_iter()
                .flat_map(|share| [[1004.0, 426.0], [372.0, 250.0]].map(|size| (share, size)))
            {
                let playhead = share * spec.steps as f64;
                let moment =
                    Moment::new(&plot_data, Viewpoint { playhead, measure, magnified: true, ..Viewpoint::default() });
                let svg = checked(Sheet { width, height, dark: false, export: false }, |painter| {
                    draw::draw_run(painter, Panel::Scene, &*scene, &moment, None, &[]);
                });
                let place = if width < 400.0 || scene.wants_ruler() { bar_of } else { circle_of };
                let places: Vec<f64> = ranked.iter().map(|(_, m)| place(&svg, moment.style(*m))).collect();
                let case = format!("{} {}, {width} wide: {ranked:?} at {places:?}", preset.name, measure.words());
                assert!(ranked.iter().all(|(error, m)| moment.worst_error(*m) == Some(*error)), "{case}");
                assert!(places.is_sorted(), "{case}");
                let is_opening = (measure == Measure::Ready)
                    == spec.methods.iter().any(|m| m.lead.is_some() || m.equal_work == Some(true));
                assert!(!is_opening || places[places.len() - 1] - places[0] >= 12.0, "{case}");
            }
        }
    }
}

#[test]
fn a_saddle_is_found_where_it_is_and_a_bowl_has_none() {
    let cost =
        |sign: f64| move |x: &[f64]| (x[0] - 3.0).powi(2) + sign * (x[1] + 1.0).powi(2) + (x[0] - 3.0) * (x[1] + 1.0);
    assert!(distance(&saddle_point(&cost(-1.0), &[0.0, 0.0], 1e-3).unwrap(), &[3.0, -1.0]) < 1e-6);
    assert_eq!(saddle_point(&cost(1.0), &[0.0, 0.0], 1e-3), None);
}

#[test]
fn a_study_on_its_own_processors_gives_each_scenario_its_own_errors() {
    let wall = Spec { steps: 40, ..presets::find("wall").unwrap() };
    let x = json!({ "parameter": "nc", "values": [1, 3, 9] });
    let study =
        super::studies::finished(&wall, json!({ "kind": "sweep", "x": x, "measure": "ready", "ownProcessor": true }));
    let Report::Sweep(sweep) = study.report() else { unreachable!() };
    for (i, nc) in [1.0, 3.0, 9.0].into_iter().enumerate() {
        let mut alone = wall.clone();
        parameters::set(&NC, &mut alone, None, nc).unwrap();
        let summary = Scenario(alone).summarise().unwrap();
        assert!(
            sweep.methods.iter().enumerate().all(|(m, curve)| curve.asymptotic[i] == summary.delivered_asymptotic(m))
        );
    }
}
