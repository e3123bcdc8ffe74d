//! A study as CSV.

use foretrack_core::Lead;

use super::batch::Outcome;
use super::{Report, Study, regimes};
use crate::run::clock::Measure;
use crate::run::csv::cell;
use crate::run::metrics::Metric;
use crate::text::inert;

const SPREAD: [&str; 3] = ["mean", "low", "high"];

impl Study {
    /// The report with one row for each run.
    pub fn write_csv(&self, out: impl std::io::Write) -> std::io::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        let status = |cell: usize| self.batch.outcome(cell).map_or("", Outcome::word).to_owned();
        let lead =
            |lead: Option<Lead>| lead.map_or("", |lead| if lead == Lead::Cost { "cost" } else { "answer" }).to_owned();
        let [error, bound] = if self.batch.measure == Measure::Ready {
            ["deliveredAsymptotic", "deliveredBound"]
        } else {
            ["asymptotic", "bound"]
        };
        let error = self.batch.metric.map_or(error, Metric::key);
        match self.report() {
            Report::Seeds(report) => {
                let names = report
                    .methods
                    .iter()
                    .flat_map(|curve| SPREAD.map(|name| inert(&format!("{}: {name}", curve.label))));
                table.write_record(["t".into()].into_iter().chain(names))?;
                for (k, t) in report.t.iter().enumerate() {
                    let values =
                        report.methods.iter().flat_map(|curve| [curve.mean[k], curve.low[k], curve.high[k]].map(cell));
                    table.write_record([cell(Some(*t))].into_iter().chain(values))?;
                }
            }
            Report::Sweep(report) => {
                let names = [report.axis.parameter, "method", "status", error, bound, "slope", "regimeSlope", "cause"];
                table.write_record(names.into_iter().chain(report.seeds.into_iter().flat_map(|_| SPREAD)))?;
                for (curve, i) in
                    report.methods.iter().flat_map(|curve| (0..curve.cells.len()).map(move |i| (curve, i)))
                {
                    let head = [cell(Some(report.axis.values[i])), inert(&curve.label), status(curve.cells[i])];
                    let regime =
                        curve.regimes.iter().find(|regime| (regime.from..=regime.to).contains(&report.axis.values[i]));
                    let numbers = [curve.asymptotic[i], curve.bound[i], curve.slope, regime.map(|regime| regime.slope)];
                    let cause = regime.and_then(|regime| regime.cause).map_or("", regimes::Cause::words);
                    let band =
                        [&curve.mean, &curve.low, &curve.high].into_iter().flatten().map(|values| cell(values[i]));
                    table.write_record(head.into_iter().chain(numbers.map(cell)).chain([cause.into()]).chain(band))?;
                }
            }
            Report::Heat(report) => {
                table.write_record([report.x.parameter, report.y.parameter, "status", error])?;
                for (y, row) in report.y.values.iter().zip(&report.cells) {
                    for (x, at) in report.x.values.iter().zip(row) {
                        table.write_record([
                            cell(Some(*x)),
                            cell(Some(*y)),
                            status(*at),
                            cell(self.batch.asymptotic(*at)),
                        ])?;
                    }
                }
            }
            Report::Tune(report) => {
                table.write_record(["order", "np", "nc", "status", error, "lead", "span"])?;
                for c in report.candidates {
                    table.write_record([c.order, c.np, c.nc].map(|n| n.to_string()).into_iter().chain([
                        status(c.cell),
                        cell(c.asymptotic),
                        lead(c.lead),
                        c.span.map(|span| span.to_string()).unwrap_or_default(),
                    ]))?;
                }
            }
            Report::Rival(report) => {
                table.write_record(["method", "np", "nc", error])?;
                for row in report.comparison.iter().chain([&report.best]).flatten() {
                    let [np, nc] = [row.method.np(), row.method.nc].map(|steps| steps.to_string());
                    table.write_record([inert(&row.label), np, nc, cell(Some(row.asymptotic))])?;
                }
            }
            Report::Reproduce(report) => {
                table.write_record(["table", "method", "group", "column", "ours", "paper"])?;
                for (source, (label, row)) in
                    report.tables.iter().flat_map(|source| source.rows.iter().map(move |row| (source, row)))
                {
                    for ((group, column), entry) in source.columns.iter().zip(row) {
                        table.write_record([
                            source.title,
                            label,
                            group,
                            column,
                            &cell(entry.ours),
                            &cell(Some(entry.paper)),
                        ])?;
                    }
                }
            }
        }
        table.flush()
    }
}
