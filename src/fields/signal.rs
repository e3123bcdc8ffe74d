//! A signal as a scenario states it. `gallery/signal` builds it.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::tagged::tagged;
use super::timestamps::Timestamps;
use crate::matrix::Matrix;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Noise {
    pub std: f64,
    #[serde(default = "first_seed")]
    #[cfg_attr(test, ts(as = "Option<u32>", optional))]
    pub seed: u32,
}

pub fn first_seed() -> u32 {
    1
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Dataset {
    Unemployment,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind", rename = "Signal"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[serde(remote = "Self", rename = "tagged")]
pub enum SignalSpec {
    Sinusoid {
        #[cfg_attr(test, ts(as = "crate::fields::numbers::Numbers"))]
        amplitude: Vec<f64>,
        #[cfg_attr(test, ts(as = "crate::fields::numbers::Numbers"))]
        omega: Vec<f64>,
        #[cfg_attr(test, ts(as = "crate::fields::numbers::Numbers"))]
        phase: Vec<f64>,
        #[cfg_attr(test, ts(optional, as = "Option<crate::fields::numbers::Numbers>"))]
        offset: Option<Vec<f64>>,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
    },
    Samples {
        #[cfg_attr(test, ts(optional))]
        columns: Option<Vec<String>>,
        /// Longitude and latitude, for each column.
        #[cfg_attr(test, ts(optional))]
        coordinates: Option<Vec<Vec<f64>>>,
        /// The times of the rows, for the axes.
        #[cfg_attr(test, ts(optional))]
        time: Option<Timestamps>,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
        rows: Matrix,
    },
    /// Synthetic: sensors under a wave whose direction turns.
    Field {
        nodes: usize,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
    },
    Dataset {
        name: Dataset,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
    },
    /// A typed expression in t for each component.
    Formula {
        components: Vec<String>,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
    },
    /// From `start`, a Gaussian step of size `std` in each component with each sample.
    Walk {
        #[cfg_attr(test, ts(as = "crate::fields::numbers::Numbers"))]
        start: Vec<f64>,
        std: f64,
        #[serde(default = "first_seed")]
        #[cfg_attr(test, ts(as = "Option<u32>", optional))]
        seed: u32,
        #[cfg_attr(test, ts(optional))]
        noise: Option<Noise>,
    },
    /// The field was left out, for a table or live data to fill. Such a scenario does not run.
    #[default]
    #[serde(skip)]
    Awaited,
}

tagged!(SignalSpec);

/// The fields of a sinusoid or a walk for which one number may stand.
pub const SIGNAL_VECTORS: [&str; 5] = ["amplitude", "omega", "phase", "offset", "start"];

/// The length of a list in JSON that is still to be read, unless it is empty.
pub fn list_length(list: &Value) -> Option<usize> {
    Some(list.as_array()?.len()).filter(|length| *length > 0)
}

/// From the first of its vectors that is written out.
pub fn signal_width(signal: &Value) -> Option<usize> {
    SIGNAL_VECTORS.iter().chain(&["components"]).find_map(|name| list_length(&signal[name]))
}

/// The width of a vector, a matrix or a signal in JSON that is still to be read.
pub fn written_width(field: &Value) -> Option<usize> {
    [&field[0], field, &field["rows"][0]].into_iter().find_map(list_length).or_else(|| signal_width(field))
}
