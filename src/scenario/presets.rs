//! The gallery's presets, as scenarios.

use super::{Spec, VERSION};
use crate::error::{Result, refuse};
use crate::gallery::presets;
use crate::text::excerpt;

pub fn find(name: &str) -> Result<Spec> {
    let Some(preset) = presets().into_iter().find(|preset| preset.name == name) else {
        let names: Vec<&str> = presets().iter().map(|preset| preset.name).collect();
        refuse!("preset", "there is none called “{}”. The presets are {}", excerpt(name, 40), names.join(", "));
    };
    let mut scenario = (preset.scenario)();
    scenario["version"] = VERSION.into();
    scenario["title"] = preset.title.into();
    super::json::from_value(scenario)
}
