//! Results as CSV.

use std::io::{self, Write};
use std::ops::Range;

use super::frames::Frames;
use super::recording::Recording;
use super::runner::MethodSummary;
use crate::text::inert;

/// The shortest text that reads back as the same number. Empty for none.
pub fn cell(value: Option<f64>) -> String {
    value.and_then(serde_json::Number::from_f64).map(|number| number.to_string()).unwrap_or_default()
}

/// A row for each method.
pub fn write_summaries(methods: &[MethodSummary], accuracy: f64, out: impl Write) -> io::Result<()> {
    let (mut table, closed_loop) =
        (csv::Writer::from_writer(out), methods.iter().any(|method| method.mean_distance.is_some()));
    let names = [
        "method",
        "status",
        "asymptotic",
        "mean",
        "bound",
        "gradients",
        "proxes",
        "delay",
        "deliveredAsymptotic",
        "deliveredBound",
        "accuracy",
        "warning",
    ];
    let metrics = |method: &MethodSummary| method.measures.unwrap_or_default().entries();
    let asked = methods.iter().take(1).flat_map(metrics).map(|(metric, _)| metric.key());
    table.write_record(names.into_iter().chain(closed_loop.then_some("meanDistance")).chain(asked))?;
    for method in methods {
        let status = if method.diverged_at.is_some() { "diverged" } else { "ok" };
        let errors = [method.asymptotic, method.mean, method.bound].map(cell);
        let counts = [method.gradients, method.proxes].map(|count| count.to_string());
        let clock = [Some(method.delay), method.delivered_asymptotic, method.delivered_bound].map(cell);
        let last = [cell(Some(accuracy)), method.warning.clone().unwrap_or_default()]
            .into_iter()
            .chain(closed_loop.then(|| cell(method.mean_distance)))
            .chain(metrics(method).map(|(_, value)| cell(value)));
        table.write_record(
            [inert(&method.label), status.into()].into_iter().chain(errors).chain(counts).chain(clock).chain(last),
        )?;
    }
    table.flush()
}

/// A row for each of these samples, after the header if they start at the first.
pub fn write_samples(recording: &Recording, samples: Range<usize>, out: impl Write) -> io::Result<()> {
    let (mut table, tracks) = (csv::Writer::from_writer(out), || recording.tracks.iter());
    // A thinned recording has every error but not every iterate.
    let n = if recording.stride == 1 { recording.optimum.width } else { 0 };
    let of_tracks = tracks().map(|track| (track.label.as_str(), &track.w, &track.y));
    let owners = [("optimum", &recording.w, &recording.y)].into_iter().chain(of_tracks).filter(|_| n > 0);
    let loops = tracks()
        .filter(|_| n > 0)
        .flat_map(|track| track.closed_loop().map(|(name, frames)| (track.label.as_str(), name, frames)));
    let truth = (recording.against_truth && n > 0).then_some(("truth", "x", &recording.truth));
    let metrics =
        tracks().flat_map(|track| track.named_metrics().map(|(name, frames)| (track.label.as_str(), name, frames)));
    let duals = owners.flat_map(|(owner, w, y)| [(owner, "w", w), (owner, "y", y)]);
    let further: Vec<(&str, &str, &Frames)> = duals.chain(loops).chain(truth).chain(metrics).collect();
    if samples.start == 0 {
        let component = |j: usize| recording.names.as_ref().map_or(format!("x{}", j + 1), |names| names[j].clone());
        let mut header = vec!["t".to_owned()];
        header.extend(
            ["error", "envelope"].iter().flat_map(|what| tracks().map(move |track| format!("{}: {what}", track.label))),
        );
        for owner in ["optimum"].into_iter().chain(tracks().map(|track| track.label.as_str())) {
            header.extend((0..n).map(|j| format!("{owner}: {}", component(j))));
        }
        header.extend(tracks().map(|track| format!("{}: delivered", track.label)));
        for (owner, name, frames) in &further {
            let number = |j: usize| {
                if ["distance", "gap", "regret", "residual"].contains(name) { String::new() } else { j.to_string() }
            };
            header.extend((1..=frames.width).map(|j| format!("{owner}: {name}{}", number(j))));
        }
        table.write_record(header.iter().map(|name| inert(name)))?;
    }
    for k in samples {
        let errors = tracks().map(|track| track.errors.values.get(k).copied());
        let bounds = tracks().map(|track| track.envelope.as_ref().map(|envelope| envelope.at(k)));
        let points = [&recording.optimum].into_iter().chain(tracks().map(|track| &track.x)).map(|frames| frames.get(k));
        let components = points.flat_map(|point| (0..n).map(move |j| point.map(|point| point[j])));
        let delivered = tracks().map(|track| track.delivered.values.get(k).copied().filter(|_| !track.diverged));
        table.write_record(
            [Some(k as f64 * recording.ts)]
                .into_iter()
                .chain(errors)
                .chain(bounds)
                .chain(components)
                .chain(delivered)
                .chain(further.iter().flat_map(|(.., frames)| (0..frames.width).map(|j| Some(frames.get(k)?[j]))))
                .map(cell),
        )?;
    }
    table.flush()
}
