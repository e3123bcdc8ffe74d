//! The steps between times.

use super::dates::DAY;
use crate::text::number;

/// The usual step, and the others with the row that each leads to.
pub fn irregular(times: &[f64], calendar: bool) -> Option<(f64, Vec<(usize, f64)>)> {
    let steps: Vec<f64> = times.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
    let mut sorted: Vec<f64> = steps.iter().copied().filter(|step| *step > 0.0).collect();
    sorted.sort_by(f64::total_cmp);
    let usual = *sorted.get(sorted.len().saturating_sub(1) / 2)?;
    // Months and years differ in length.
    let slack = if calendar && usual >= 28.0 * DAY { 3.0 * DAY } else { 0.01 * usual };
    Some((
        usual,
        steps
            .into_iter()
            .enumerate()
            .filter(|(_, step)| (step - usual).abs() > slack)
            .map(|(i, step)| (i + 2, step))
            .collect(),
    ))
}

pub fn report_steps(times: &[f64], calendar: bool) -> Option<String> {
    let (usual, odd) = irregular(times, calendar).filter(|(_, odd)| !odd.is_empty())?;
    let span = |step: f64| match [(DAY, "d"), (3600.0, "h"), (60.0, "min"), (0.0, "s")]
        .iter()
        .find(|(size, _)| calendar && step >= *size)
    {
        Some((size, unit)) => format!("{} {unit}", number(step / size.max(1.0))),
        None => number(step),
    };
    let repeats = odd.iter().filter(|(_, step)| *step == 0.0).count();
    let repeated = if repeats > 0 { format!(" In {repeats} of them the time repeats.") } else { String::new() };
    Some(format!(
        "Uneven time steps: {} of {} differ from the usual {}; the first is {} before row {}.{repeated} Each row counts as one sample.",
        odd.len(),
        times.len() - 1,
        span(usual),
        span(odd[0].1),
        odd[0].0
    ))
}
