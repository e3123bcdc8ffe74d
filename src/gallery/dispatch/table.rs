//! A column of a user's table as the demand.

use super::DispatchSpec;
use super::presets;
use crate::error::{Error, Result};
use crate::fields::signal::Noise;
use crate::gallery::table::{Adapted, FirstRun, Table, two_digits};
use crate::gallery::view::Sizes;
use crate::text::{excerpt, number};

/// The table with one column: the largest that is named as a demand, or else the first of all.
fn as_demand(table: &Table) -> Table {
    let named = |name: &String| ["demand", "load"].iter().any(|word| name.to_lowercase().contains(word));
    let total = |j: &usize| table.rows.iter().map(|row| row[*j]).sum::<f64>();
    let j = (0..table.columns.len())
        .filter(|j| named(&table.columns[*j]))
        .max_by(|a, b| total(a).total_cmp(&total(b)))
        .unwrap_or(0);
    let rows: Vec<Vec<f64>> = table.rows.iter().map(|row| vec![row[j]]).collect();
    Table { columns: vec![table.columns[j].clone()], rows: rows.into(), coordinates: None, ..table.clone() }
}

pub fn adapt(problem: &mut DispatchSpec, table: &Table, noise: Option<Noise>) -> Result<Adapted> {
    let demand = as_demand(table);
    problem.demand = demand.signal(noise);
    let mut notes: Vec<String> = (table.columns.len() > 1)
        .then(|| format!("The demand is “{}”. Choose another with --columns.", demand.columns[0]))
        .into_iter()
        .collect();
    let (least, most) = problem.reach();
    let reshaped = most > 0.0 && demand.rows.iter().any(|row| row[0] > most || (0.0 < row[0] && row[0] < least));
    if reshaped {
        let scale = number(resize(problem, &demand));
        notes.push(format!("The demand is beyond the generators' reach, so each is {scale} times as large."));
    }
    Ok(Adapted { sizes: Sizes::new(problem.generators.len(), None), notes, reshaped, stiffness: None })
}

/// Scales the generators so that the peak is four fifths of their capacity, at the same prices. Returns the factor.
fn resize(problem: &mut DispatchSpec, demand: &Table) -> f64 {
    let peak = demand.rows.iter().fold(1e-9, |peak, row| row[0].max(peak));
    let scale = two_digits(peak / (0.8 * problem.reach().1));
    for generator in &mut problem.generators {
        (generator.max, generator.quadratic) =
            (two_digits(generator.max * scale), two_digits(generator.quadratic / scale));
        generator.min = generator.min.map(|min| two_digits(min * scale));
    }
    scale
}

/// The generators are those of the preset, resized.
pub fn first_run(table: &Table) -> Result<(DispatchSpec, FirstRun)> {
    let demand = as_demand(table);
    let mut problem = DispatchSpec { generators: presets::generators().into(), demand: demand.signal(None) };
    resize(&mut problem, &demand);
    let methods = serde_json::from_value(presets::methods()).map_err(|e| Error::new("methods", e.to_string()))?;
    Ok((problem, FirstRun { methods, remark: format!(": {}", excerpt(&demand.columns[0], 40)), stiffness: None }))
}
