//! The paper's three tables and two error figures, computed afresh.

use foretrack_core::linalg::standardise;
use foretrack_core::predictor::{Predictor, PredictorKind};
use foretrack_core::solver::SolverKind;
use serde::Serialize;

use super::batch::{Batch, Outcome};
use super::paper;
use super::parameters::{self, STEP, TS};
use super::sweep::{Range, Sweep, SweepReport};
use crate::error::{Result, refuse};
use crate::gallery::ProblemSpec;
use crate::gallery::graph::GraphSpec;
use crate::gallery::regression::{ErrorTarget, RegressionSpec};
use crate::gallery::signal::SignalSpec;
use crate::gallery::signal::controls::SEED;
use crate::method::{Method, labels};
use crate::scenario::{Spec, presets};

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Comparison {
    /// Null while it is being computed.
    pub ours: Option<f64>,
    pub paper: f64,
    /// Ours over the paper's, where the two are comparable.
    pub ratio: Option<f64>,
    pub cell: usize,
    #[serde(skip)]
    statistic: fn(&Outcome) -> Option<f64>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ComparisonTable {
    pub title: &'static str,
    pub note: String,
    /// The heading of each column's group, and its own.
    pub columns: Vec<(String, String)>,
    pub rows: Vec<(String, Vec<Comparison>)>,
    /// False where the paper omits parameters or data, so that only the ordering can be compared.
    pub comparable: bool,
    /// Whether its note goes on to say where the ordering differs.
    #[serde(skip)]
    ranked: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ReproduceReport {
    pub tables: Vec<ComparisonTable>,
    pub robots: SweepReport,
}

pub struct Reproduction {
    tables: Vec<ComparisonTable>,
    pub robots: Sweep,
    /// The scenario of the figure of error against time.
    pub lasso: Spec,
    /// The methods that each cell of a table is shown among.
    columns: Vec<(std::ops::Range<usize>, Spec)>,
}

fn empty_table(title: &'static str, note: &str, methods: &[Method], comparable: bool) -> ComparisonTable {
    let rows = labels(methods, &[]).into_iter().map(|label| (label, Vec::new())).collect();
    ComparisonTable { title, note: note.into(), columns: Vec::new(), rows, comparable, ranked: false }
}

impl ComparisonTable {
    /// Adds a column whose cells start at `first`.
    fn push(
        &mut self,
        heading: (String, String),
        first: usize,
        paper: impl Fn(usize) -> f64,
        statistic: fn(&Outcome) -> Option<f64>,
    ) {
        self.columns.push(heading);
        for (row, (_, cells)) in self.rows.iter_mut().enumerate() {
            cells.push(Comparison { ours: None, paper: paper(row), ratio: None, cell: first + row, statistic });
        }
    }
}

/// Errors within this factor of one another are a tie.
const TIE: f64 = 1.1;

impl ComparisonTable {
    /// In a column, each method that the paper has clearly ahead of others, which we have clearly ahead of it.
    fn reversals(&self, column: usize) -> Option<Vec<String>> {
        let cells = self.rows.iter().map(|(label, cells)| {
            Some((label.replace("Extrapolation ", ""), cells[column].ours?, cells[column].paper))
        });
        let cells: Vec<(String, f64, f64)> = cells.collect::<Option<_>>()?;
        let upset = |(label, ours, paper): &(String, f64, f64)| {
            let ahead: Vec<&str> = cells
                .iter()
                .filter(|other| other.1 * TIE < *ours && other.2 > paper * TIE)
                .map(|other| &other.0[..])
                .collect();
            (!ahead.is_empty()).then(|| format!("{label} falls behind {}", ahead.join(", ")))
        };
        Some(cells.iter().filter_map(upset).collect())
    }

    /// Where our ordering differs from the paper's. None until every cell is there.
    fn disagreements(&self) -> Option<String> {
        let mut places = Vec::new();
        for (column, (group, name)) in self.columns.iter().enumerate() {
            let reversals = self.reversals(column)?;
            places.extend((!reversals.is_empty()).then(|| format!(" {group}, {name}: {}.", reversals.join("; "))));
        }
        let lead = if places.is_empty() {
            "is nowhere the reverse of the paper's"
        } else {
            "is still the reverse of the paper's here"
        };
        Some(format!(" Counting errors within 10% as a tie, our ordering {lead}.{}", places.concat()))
    }
}

/// The two baselines, then the given predictors.
fn line_up(predictors: &[Predictor], np: usize, nc: usize, solver: SolverKind) -> Vec<Method> {
    let baselines =
        [Method::new(Predictor::one_step_back(), np, 0, solver), Method::new(Predictor::none(), 0, nc, solver)];
    baselines
        .into_iter()
        .chain(predictors.iter().map(|predictor| Method::new(predictor.clone(), np, nc, solver)))
        .collect()
}

impl Reproduction {
    /// `data` is a user's signal for the graph table. `seed` draws the phases of the first table, and the data of the
    /// third.
    pub fn new(data: Option<&SignalSpec>, seed: u32, batch: &mut Batch) -> Result<Self> {
        let mut lasso = presets::find("lasso")?;
        parameters::set(&SEED, &mut lasso, None, seed.into())?;
        let range = Range { parameter: TS.key.into(), from: Some(0.1), to: Some(1.0), count: Some(7), values: None };
        let robots = Sweep::new(&presets::find("robots")?, &range, batch)?;
        let mut this = Self { tables: Vec::new(), robots, lasso, columns: Vec::new() };
        this.add_lasso(batch)?;
        this.add_graph(data, batch)?;
        this.add_regression(seed, batch)?;
        Ok(this)
    }

    fn add_lasso(&mut self, batch: &mut Batch) -> Result<()> {
        let predictors =
            [Predictor::of(PredictorKind::Taylor), Predictor::extrapolation(2), Predictor::extrapolation(3)];
        let methods = |np: usize| line_up(&predictors, np, 5, SolverKind::Fbs);
        let note = "Asymptotic error over 200 s, with Nc = 5. The phases are random, so ours differ from the paper's. \
            Its Taylor and I = 2 rows appear to be swapped in print, and are swapped back here.";
        let mut table = empty_table("Table 1: regularised least squares", note, &methods(5), true);
        for (ts, steps) in [(0.2, 1_000), (0.02, 10_000), (0.002, 100_000)] {
            let horizons = [5, 20, 40];
            let spec =
                Spec { ts, steps, methods: horizons.into_iter().flat_map(methods).collect(), ..self.lasso.clone() };
            for (first, np) in batch.add(spec.clone())?.step_by(5).zip(horizons) {
                let column = table.columns.len();
                let heading = (format!("Ts = {ts}"), format!("Np = {np}"));
                table.push(
                    heading,
                    first,
                    |row| paper::LASSO[[0, 1, 3, 2, 4][row]][column],
                    |outcome| outcome.asymptotic,
                );
                self.columns.push((first..first + 5, Spec { methods: methods(np), ..spec.clone() }));
            }
        }
        self.tables.push(table);
        Ok(())
    }

    fn add_graph(&mut self, data: Option<&SignalSpec>, batch: &mut Batch) -> Result<()> {
        let mut spec = presets::find("graph")?;
        let mut source =
            "Ours is on a synthetic sensor field; the paper's is on Irish temperatures, which you can open as a file.";
        if let Some(SignalSpec::Samples { rows, columns, coordinates, .. }) = data {
            let mut rows = rows[..rows.len().min(1_500)].to_vec();
            if rows.len() < 200 {
                refuse!("data", "needs at least 200 rows for a window of 168, but has {}", rows.len());
            }
            standardise(&mut rows.iter_mut().flatten().collect::<Vec<_>>());
            (spec.ts, spec.steps, spec.title) = (1.0, rows.len() - 168, Some("Your table".into()));
            let signal = SignalSpec::Samples {
                rows: rows.into(),
                columns: columns.clone(),
                coordinates: coordinates.clone(),
                time: None,
                noise: None,
            };
            spec.problem = ProblemSpec::Graph(GraphSpec { signal, window: 168, lambda1: 10.0, lambda2: 10.0 });
            parameters::set(&STEP, &mut spec, None, 0.05)?;
            source = "Ours is on the first 1,500 rows of your table, standardised, with window 168, λ₁ = λ₂ = 10 and step 0.05.";
        }
        spec.methods.insert(1, spec.methods[1].with_steps(Predictor::taylor_fd(2), 1, 1));
        let note = format!(
            "Error over the second half, with Np = Nc = 1. {source} The paper omits its parameters, so only the ordering is comparable."
        );
        let mut table = empty_table("Table 2: graph learning", &note, &spec.methods, false);
        let cells = batch.add(spec.clone())?;
        let statistics: [fn(&Outcome) -> Option<f64>; 3] = [|o| o.least, |o| o.mean, |o| o.asymptotic];
        for (column, (name, statistic)) in ["Least", "Mean", "Greatest"].into_iter().zip(statistics).enumerate() {
            table.push(("Error".into(), name.into()), cells.start, |row| paper::GRAPH[row][column], statistic);
        }
        self.columns.push((cells, spec));
        self.tables.push(table);
        Ok(())
    }

    fn add_regression(&mut self, seed: u32, batch: &mut Batch) -> Result<()> {
        let predictors =
            [Predictor::extrapolation(2), Predictor::extrapolation(3), Predictor::zead(1.0), Predictor::zead(2.0)];
        let textbook = |method: Method| method.with_carry().with_step(30.0).with_relaxation(0.5);
        let methods = line_up(&predictors, 10, 2, SolverKind::Admm).into_iter().map(textbook).collect();
        let mut spec = Spec { methods, ts: 0.5, steps: 200, ..presets::find("regression")? };
        let note = "Asymptotic distance from the coordinator's y to the true signal, with Np = 10 and Nc = 2. The paper omits \
            its parameters, and ours were chosen to resemble its table: synthetic data with 6 features, ωTs = 0.15, μ = 1 and \
            L = 10 for each agent, ν = 2, and textbook ADMM with ρ = 30 and α = ½.";
        let mut table = empty_table("Table 3: distributed regression by ADMM", note, &spec.methods, true);
        table.ranked = true;
        for (variance, agents) in
            [0.2, 0.002].into_iter().flat_map(|variance| [1, 5, 10].map(|agents| (variance, agents)))
        {
            spec.problem = ProblemSpec::Regression(RegressionSpec {
                agents,
                points: 250,
                features: 6,
                weight: 2.0,
                omega: 0.3,
                variance,
                seed,
                error: ErrorTarget::Coordinator,
                spectrum: Some([1.0, 10.0]),
            });
            let (cells, column) = (batch.add(spec.clone())?, table.columns.len());
            let heading = (format!("Variance {variance}"), format!("N = {agents}"));
            table.push(heading, cells.start, |row| paper::REGRESSION[row][column], |outcome| outcome.asymptotic);
            self.columns.push((cells, spec.clone()));
        }
        self.tables.push(table);
        Ok(())
    }

    pub fn report(&self, batch: &Batch) -> ReproduceReport {
        let mut tables = self.tables.clone();
        for table in &mut tables {
            for comparison in table.rows.iter_mut().flat_map(|(_, cells)| cells) {
                comparison.ours = batch.outcome(comparison.cell).and_then(comparison.statistic);
                comparison.ratio = comparison.ours.filter(|_| table.comparable).map(|ours| ours / comparison.paper);
            }
            if let Some(differences) = table.disagreements().filter(|_| table.ranked) {
                table.note += &differences;
            }
        }
        ReproduceReport { tables, robots: self.robots.report(batch) }
    }

    pub fn open(&self, cell: usize) -> Option<(Spec, usize)> {
        let column = self.columns.iter().find(|(cells, _)| cells.contains(&cell));
        column.map(|(cells, spec)| (spec.clone(), cell - cells.start)).or_else(|| self.robots.open(cell))
    }
}
