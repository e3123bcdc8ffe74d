//! What a change leaves alone is not made again, and the result is that of a fresh run.

use foretrack_core::linalg::DECOMPOSITIONS;
use serde_json::json;

use super::plot_data;
use crate::draw::plot_data::{GhostPolicy, PlotData, Plotted};
use crate::error::Result;
use crate::run::clock::Measure;
use crate::run::recording::Recording;
use crate::run::rerun::Kept;
use crate::scenario::{Spec, json, presets};
use crate::web::edit::Edit;
use crate::web::race::Race;

/// A worker's race, and the page's copy of its recording.
struct Watched {
    race: Race,
    plot_data: PlotData,
}

/// Stops each slice after this many samples.
fn after(samples: usize) -> impl FnMut() -> bool {
    let mut taken = 0;
    move || {
        taken += 1;
        taken >= samples
    }
}

fn piece(race: &mut Race) -> Recording {
    let bytes = race.current().unwrap().1.take_piece(|piece| postcard::to_allocvec(piece).unwrap());
    postcard::from_bytes(&bytes.unwrap()).unwrap()
}

impl Watched {
    fn new(spec: Spec) -> Self {
        let mut race = Race::default();
        race.open(spec, None, &mut after(7)).unwrap();
        Self { plot_data: PlotData::new(piece(&mut race)), race }
    }

    fn spec(&mut self) -> Spec {
        self.race.current().unwrap().0.clone()
    }

    fn solved(&mut self) -> usize {
        self.race.current().unwrap().1.path.solved
    }

    fn open(&mut self, spec: Spec, edit: Option<Edit>) -> Result<Kept> {
        let kept = self.race.open(spec, edit, &mut after(3))?;
        self.plot_data.follow(piece(&mut self.race), &kept, GhostPolicy::Replaced);
        Ok(kept)
    }

    fn set(&mut self, key: &str, value: f64, method: Option<usize>) -> Result<Kept> {
        let spec = self.spec();
        self.open(spec, Some(Edit::Set { key: key.into(), value, method }))
    }

    /// Runs to the end, and compares every number with a run from nothing.
    fn finish(&mut self) {
        while self.plot_data.done <= self.plot_data.steps {
            self.race.advance(&mut after(11)).unwrap();
            self.plot_data.extend(piece(&mut self.race));
        }
        let (spec, count) = (self.spec(), DECOMPOSITIONS.get());
        let fresh = plot_data(&spec, usize::MAX);
        let bytes = |plot_data: &PlotData| postcard::to_allocvec::<Recording>(plot_data).unwrap();
        assert!(bytes(&self.plot_data) == bytes(&fresh), "{:?}", spec.title);
        assert_eq!((&self.plot_data.ranges, self.plot_data.smooth_skip()), (&fresh.ranges, fresh.smooth_skip()));
        for (m, measure) in (0..spec.methods.len()).flat_map(|m| [(m, Measure::Sample), (m, Measure::Ready)]) {
            assert_eq!(
                self.plot_data.errors(m, measure).extremes(0, usize::MAX),
                fresh.errors(m, measure).extremes(0, usize::MAX)
            );
        }
        let mut text = Vec::new();
        crate::Scenario(spec).summarise().unwrap().write_json(&mut text).unwrap();
        let summaries =
            json!({ "methods": self.race.current().unwrap().1.summaries(), "accuracy": self.plot_data.accuracy });
        assert_eq!(summaries, serde_json::from_slice::<serde_json::Value>(&text).unwrap());
        DECOMPOSITIONS.set(count);
    }
}

#[test]
fn a_methods_slider_keeps_the_optimum_the_factorisations_and_the_other_methods() {
    for preset in crate::gallery::presets().into_iter().filter(|preset| !preset.name.starts_with("program-")) {
        // Unless it is pinned, the processor's speed follows the heaviest method, and every delay with it.
        let mut spec = Spec { step_time: Some(1e-3), ..presets::find(preset.name).unwrap() };
        // The second method is the one that changes, so it must have an Np.
        let predicting = (1..spec.methods.len()).find(|m| spec.methods[*m].predictor.uses_np()).unwrap();
        spec.methods.swap(1, predicting);
        let mut screen = Watched::new(spec);
        let before = DECOMPOSITIONS.get();
        // Once while the run is still being computed, and once when it is whole.
        for (key, value) in [("np", 3.0), ("order", 4.0)] {
            let solved = screen.solved();
            let kept = screen.set(key, value, Some(1)).unwrap();
            assert!(kept.path && kept.tracks[..3] == [Some(0), None, Some(2)], "{}", preset.name);
            assert_eq!(
                (screen.solved(), screen.plot_data.ghosts(Plotted::Error(Measure::Sample)).count()),
                (solved, 1)
            );
            screen.finish();
        }
        // On a D that drifts, `data` finds the L of each of its guesses.
        assert!(DECOMPOSITIONS.get() == before || preset.name == "drift", "{}", preset.name);
    }
}

#[test]
fn a_change_to_the_data_keeps_the_factorisations() {
    for name in ["elastic-net", "constrained"] {
        let mut screen = Watched::new(presets::find(name).unwrap());
        let before = DECOMPOSITIONS.get();
        for (key, value) in [("ts", 0.1), ("noise", 0.01), ("steps", 90.0)] {
            assert!(!screen.set(key, value, None).unwrap().path);
            screen.finish();
        }
        assert_eq!(DECOMPOSITIONS.get(), before, "{name}");
        screen.set("ridge", 0.5, None).unwrap();
        assert!(DECOMPOSITIONS.get() > before);
        screen.finish();
    }
}

#[test]
fn methods_can_be_reordered_renamed_and_doubled() {
    let mut screen = Watched::new(Spec { step_time: Some(1e-3), ..presets::find("robots").unwrap() });
    let mut spec = screen.spec();
    spec.methods = [4, 0, 0].map(|m| spec.methods[m].clone()).into();
    spec.methods[0].label = Some("Renamed".into());
    assert_eq!(screen.open(spec, None).unwrap().tracks, [Some(4), Some(0), None]);
    screen.finish();
}

#[test]
fn the_path_between_samples_outlasts_a_change_of_method() {
    let mut screen = Watched::new(presets::find("wall").unwrap());
    assert!(screen.set("nc", 2.0, Some(3)).unwrap().path);
    screen.finish();
    assert_eq!(screen.plot_data.fine_path.len(), 8 * screen.plot_data.steps + 1);
}

#[test]
fn a_refused_change_leaves_the_run_going() {
    let mut screen = Watched::new(presets::find("formula").unwrap());
    assert_eq!(screen.set("order", 9.0, Some(1)).err().unwrap().field(), "methods[1].predictor.order");
    let spec = screen.spec();
    let unbounded = Edit::Cost { text: "(0.15 - t)x^2 + x".into() };
    assert_eq!(screen.open(spec, Some(unbounded)).err().unwrap().field(), "problem.cost");
    screen.finish();
}

#[test]
fn samples_that_are_not_in_the_cache_are_made_again() {
    // The robots' samples depend on the optimum before.
    for name in ["robots", "graph"] {
        let mut screen = Watched::new(presets::find(name).unwrap());
        screen.finish();
        screen.race.current().unwrap().1.path.cache.as_mut().unwrap().samples.values.clear();
        assert!(screen.set("nc", 2.0, None).unwrap().path);
        screen.finish();
    }
}

#[test]
fn a_thinned_recording_starts_again_when_its_stride_changes() {
    let mut scenario = json::to_value(&presets::find("orbit").unwrap());
    scenario["steps"] = json!(1_500_000);
    let mut screen = Watched::new(json::from_value(scenario).unwrap());
    let mut spec = screen.spec();
    spec.methods.push(spec.methods[0].clone());
    assert_eq!(screen.plot_data.stride, 1);
    assert!(!screen.open(spec, None).unwrap().path);
    assert_eq!((screen.plot_data.stride, screen.plot_data.optimum.len(), screen.solved()), (2, 2, 7));
}
