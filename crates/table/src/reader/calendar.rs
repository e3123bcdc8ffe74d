//! Dates that are not the whole time: those whose year means nothing, and those with a numbered period beside them.

use chrono::Datelike;

use super::DateOrder;
use super::dates::{DAY, Date, NO_YEAR, Timestamp};
use super::layout::Layout;
use super::names::{among, words};
use super::steps::median;

const PERIODS: &str = "period periode he hb hour hours hr interval sp isp ptu mtu slot block qh";

/// Gives dates without a year, and those of a typical year, the same one. A typical year has each month from some real
/// year, so it runs in order only without them.
pub fn as_one_year(moments: &mut [Option<Timestamp>], order: DateOrder, notes: &mut Vec<String>) -> Option<()> {
    let days: Vec<_> =
        moments.iter().flatten().map(|moment| Some((moment.day(order)?, moment.clock))).collect::<Option<_>>()?;
    let pairs = || days.windows(2).map(|pair| (pair[0], pair[1]));
    let is_yearless = days.iter().all(|(day, _)| day.year() == NO_YEAR as i32);
    let jumps = || pairs().filter(|((a, _), (b, _))| a.year() != b.year());
    // A month's last hour may be written as midnight on the first of the next.
    let runs_on = jumps().all(|((a, early), (b, late))| {
        b.month() == a.month() % 12 + 1
            || ((a.month(), a.day(), b.day(), early) == (b.month(), 1, 1, 0.0) && late > 0.0)
    });
    let is_typical = runs_on && jumps().any(|((a, _), (b, _))| b.year() < a.year() && a.month() < 12);
    (is_typical || (is_yearless && !days.is_empty())).then_some(())?;
    let mut years = vec![0];
    for (i, ((a, _), next)) in pairs().enumerate() {
        years.push(match (a.month(), next.0.month()) {
            // The next series of a long table.
            _ if is_typical && next == days[0] => 0,
            (12, 1) => years[i] + 1,
            (1, 12) => years[i] - 1,
            _ => years[i],
        });
    }
    // A year that has a 29 February must be a leap year.
    let leap = days.iter().position(|(day, _)| (day.month(), day.day()) == (2, 29));
    let first = leap.map_or(2001, |at| 2000 - years[at]);
    for ((moment, (day, _)), year) in moments.iter_mut().flatten().zip(&days).zip(years) {
        moment.date = Some(Date::Known(day.with_year(first + year).unwrap_or(*day)));
    }
    notes.push(if is_typical {
        format!("The months come from different years, as in a typical year, and are shown as those of {first}. Set order to time to sort them.")
    } else {
        format!("The dates have no year, and are shown as from {first}.")
    });
    Some(())
}

/// Where times repeat, finds a column that numbers their rows, as a day's hours or settlement periods are, and shares
/// out each step of time by it. Returns that column.
pub fn add_periods(layout: &Layout, used: &[usize], times: &mut [f64]) -> Option<usize> {
    let repeats: Vec<usize> = (1..times.len()).filter(|i| times[*i] == times[i - 1]).collect();
    let numbering = |(j, sign): (usize, f64)| {
        let number =
            |cell: &str| cell.split([' ', '-', '\u{a0}']).next()?.parse::<f64>().ok().filter(|n| n.fract() == 0.0);
        let numbers: Vec<f64> = layout.rows.iter().map(|row| number(row.cell(j))).collect::<Option<_>>()?;
        let steps = |by: f64| repeats.iter().filter(|i| numbers[**i] - numbers[**i - 1] == sign * by).count();
        // One that does not start again with each time counts the rows.
        let restarts = (1..times.len())
            .all(|i| sign * (times[i] - times[i - 1]) <= 0.0 || sign * (numbers[i] - numbers[i - 1]) <= 0.0);
        let is_plausible =
            !words(&layout.names[j]).iter().any(|word| among("block slot", word)) || numbers.contains(&24.0);
        (restarts && is_plausible && steps(1.0) > 0 && 10 * (steps(1.0) + steps(0.0)) >= 9 * repeats.len())
            .then_some((j, numbers))
    };
    let is_period = |j: &usize| !used.contains(j) && words(&layout.names[*j]).iter().any(|word| among(PERIODS, word));
    let candidates = (0..layout.names.len()).filter(|_| 2 * repeats.len() >= times.len()).filter(is_period);
    let (j, numbers) = candidates.flat_map(|j| [(j, 1.0), (j, -1.0)]).find_map(numbering)?;
    let first = numbers.iter().fold(1.0, |least, number| number.min(least));
    // The day on which summer time ends has a few more.
    let lasts: Vec<f64> =
        (1..times.len()).filter(|i| times[*i] != times[i - 1]).map(|i| numbers[i - 1].max(numbers[i])).collect();
    let most = numbers.iter().fold(first, |most, number| number.max(most));
    let count = median(lasts).filter(|last| *last >= 0.9 * most).unwrap_or(most) - first + 1.0;
    let gaps = times.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|gap| *gap > 0.0);
    let share = median(gaps.collect()).unwrap_or(DAY) / count;
    // A file may hold only a part of each day.
    let usual = [3600.0, 1800.0, 900.0, 600.0, 300.0].into_iter().find(|usual| (*usual..2.0 * usual).contains(&share));
    times.iter_mut().zip(numbers).for_each(|(time, number)| *time += (number - first) * usual.unwrap_or(share));
    Some(j)
}
