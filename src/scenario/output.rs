//! A run as JSON or CSV, written piece by piece so that a long one needs no second copy.

use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::run::Run;
use crate::text::inert;
use crate::tracking::bounds::Envelope;

/// A list with an entry for each sample, computed as it is written.
struct PerSample<F>(usize, F);

impl<T: Serialize, F: Fn(usize) -> T> Serialize for PerSample<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.0).map(&self.1))
    }
}

#[derive(serde::Serialize)]
struct WithArrays<Summary, X, Errors, Bounds> {
    #[serde(flatten)]
    summary: Summary,
    x: X,
    error: Errors,
    envelope: Option<Bounds>,
}

struct Json<'a>(&'a Run);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (run, count) = (self.0, self.0.simulation.done);
        let mut map = serializer.serialize_map(None)?;
        if run.recording.is_none() {
            map.serialize_entry("methods", &run.summaries())?;
            return map.end();
        }
        map.serialize_entry("t", &PerSample(count, |k| k as f64 * run.spec.ts))?;
        map.serialize_entry("optimum", &PerSample(count, |k| run.optimum(k)))?;
        let methods = run.summaries().into_iter().enumerate().map(|(i, summary)| WithArrays {
            x: PerSample(count, move |k| run.x(i, k)),
            error: PerSample(count, move |k| run.errors(i).get(k)),
            envelope: summary.theory.envelope.clone().map(|envelope| PerSample(count, move |k| envelope.at(k))),
            summary,
        });
        map.serialize_entry("methods", &methods.collect::<Vec<_>>())?;
        map.end()
    }
}

/// The shortest text that reads back as the same number. Empty for none.
pub fn cell(value: Option<f64>) -> String {
    value.and_then(serde_json::Number::from_f64).map(|number| number.to_string()).unwrap_or_default()
}

impl Run {
    /// Writes the result in the public format.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        Ok(serde_json::to_writer(out, &Json(self))?)
    }

    /// Writes a table with a row for each sample or, for a summary, for each method.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        let Some(recording) = &self.recording else {
            table.write_record(["method", "status", "asymptotic", "mean", "bound", "gradients", "proxes"])?;
            for method in self.summaries() {
                let status = if method.diverged_at.is_some() { "diverged" } else { "ok" };
                let errors = [method.asymptotic, method.mean, method.bound].map(cell);
                let counts = [method.gradients, method.proxes].map(|count| count.to_string());
                table.write_record([inert(&method.label), status.into()].into_iter().chain(errors).chain(counts))?;
            }
            return table.flush();
        };
        // A thinned recording has every error but not every iterate.
        let n = if recording.stride == 1 { self.instance().dimension() } else { 0 };
        let component =
            |j: usize| self.instance().names.as_ref().map_or(format!("x{}", j + 1), |names| names[j].clone());
        let mut header = vec!["t".to_owned()];
        header.extend(
            ["error", "envelope"]
                .iter()
                .flat_map(|what| self.labels.iter().map(move |label| format!("{label}: {what}"))),
        );
        for owner in ["optimum"].into_iter().chain(self.labels.iter().map(String::as_str)) {
            header.extend((0..n).map(|j| format!("{owner}: {}", component(j))));
        }
        table.write_record(header.iter().map(|name| inert(name)))?;
        let methods = 0..self.labels.len();
        let envelopes: Vec<Option<Envelope>> = methods.clone().map(|i| self.theory(i).envelope).collect();
        for k in 0..self.simulation.done {
            let errors = methods.clone().map(|i| self.errors(i).get(k).copied());
            let bounds = envelopes.iter().map(|envelope| envelope.as_ref().map(|envelope| envelope.at(k)));
            let points = [self.optimum(k)].into_iter().chain(methods.clone().map(|i| self.x(i, k)));
            let components = points.flat_map(|point| (0..n).map(move |j| point.map(|point| point[j])));
            table.write_record(
                [Some(k as f64 * self.spec.ts)].into_iter().chain(errors).chain(bounds).chain(components).map(cell),
            )?;
        }
        table.flush()
    }
}
