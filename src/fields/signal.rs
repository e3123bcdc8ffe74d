//! A signal as a scenario states it. `gallery/signal` builds it.

use serde::{Deserialize, Serialize};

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
    /// The field was left out, for a table or live data to fill. Such a scenario does not run.
    #[default]
    #[serde(skip)]
    Awaited,
}
