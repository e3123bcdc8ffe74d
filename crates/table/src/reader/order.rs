//! The order of the rows. They are moved only when that is certainly right.

use foretrack_core::text::counted;

use super::RowOrder;
use super::dates::DAY;
use super::steps::Spacing;
use crate::TimeUnit;

fn falls(times: &[f64]) -> usize {
    times.windows(2).filter(|pair| pair[1] < pair[0]).count()
}

/// Whether every step onwards is the same, and every step back.
fn wraps(times: &[f64]) -> bool {
    [1.0, -1.0].into_iter().all(|sign| {
        let steps: Vec<f64> =
            times.windows(2).map(|pair| sign * (pair[1] - pair[0])).filter(|step| *step > 0.0).collect();
        steps.len() > 1 && steps.iter().all(|step| (step / steps[0] - 1.0).abs() < 0.01)
    })
}

/// Whether these are rows of one series that were written out of order. A clock that was set back, restarted or
/// wrapped looks no better sorted: it then repeats, interleaves or jumps.
fn is_shuffled(times: &[f64], unit: TimeUnit) -> bool {
    let mut sorted = times.to_vec();
    sorted.sort_by(f64::total_cmp);
    let Some(spacing) = Spacing::of(&sorted, unit) else { return false };
    let steps = || sorted.windows(2).map(|pair| pair[1] - pair[0]);
    let (falls, repeats) = (falls(times), steps().filter(|step| *step == 0.0).count());
    let mended =
        Spacing::of(times, unit).map_or(0, |own| own.odd(times).count()).saturating_sub(spacing.odd(&sorted).count());
    let scattered = 4 * falls >= times.len() && 3 * repeats < times.len();
    if unit != TimeUnit::Date {
        return repeats == 0 && (mended >= 2 || scattered) && !(wraps(times) && spacing.odd(&sorted).next().is_some());
    }
    let leaps = steps().any(|step| step > 0.9 * (sorted[sorted.len() - 1] - sorted[0]));
    // No clock is set back by whole days, nor so that it never meets its own past.
    let overlaps = times.windows(2).any(|pair| pair[1] < pair[0] && pair[0] - pair[1] < DAY);
    mended >= 1 || scattered || (!leaps && !overlaps && 3 * repeats < times.len())
}

/// `rows` are in the file's order, each with its time.
pub fn arrange(rows: &mut [(usize, f64)], unit: TimeUnit, wanted: Option<RowOrder>, notes: &mut Vec<String>) {
    let times = |rows: &[(usize, f64)]| rows.iter().map(|(_, time)| *time).collect::<Vec<f64>>();
    let rises = rows.windows(2).filter(|pair| pair[0].1 < pair[1].1).count();
    if wanted == Some(RowOrder::Reversed) {
        rows.reverse();
    } else if wanted != Some(RowOrder::File) && falls(&times(rows)) > 2 * rises {
        rows.reverse();
        notes.push("The newest row came first, so the rows were reversed.".into());
    }
    let (times, automatic) = (times(rows), wanted.is_none());
    match falls(&times) {
        0 => {}
        _ if wanted == Some(RowOrder::Time) || (automatic && is_shuffled(&times, unit)) => {
            rows.sort_by(|a, b| a.1.total_cmp(&b.1));
            notes.push("The rows were not in order of time, and were sorted.".into());
        }
        count if automatic => notes.push(format!(
            "The clock goes back {}, as when a timer restarts or summer time ends. The rows keep their order; set order to time to sort them.",
            counted(count, "time")
        )),
        _ => {}
    }
}
