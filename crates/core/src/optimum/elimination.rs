//! A problem in x alone. `Ax + By = c` is solved for y, so that the regularizer acts on `y = Mx + m`, and what is
//! left of it is equations in x.

use nalgebra::DMatrix;

use crate::constraint::Constraint;
use crate::linalg::{RowSpace, add_scaled, dot, norm};
use crate::qp::Row;

/// `⟨a, x⟩ + level`, which is a combination of the rows of `Ax − c`.
#[derive(Clone)]
struct Line {
    a: Vec<f64>,
    level: f64,
    /// The weight on each of those rows.
    weights: Vec<f64>,
    /// The sizes of the terms that were summed to the level and to `a`.
    sizes: [f64; 2],
}

impl Line {
    fn add(&mut self, scale: f64, other: &Self) {
        add_scaled(&mut self.a, scale, &other.a);
        add_scaled(&mut self.weights, scale, &other.weights);
        add_scaled(&mut self.sizes, scale.abs(), &other.sizes);
        self.level += scale * other.level;
    }

    fn times(&self, scale: f64) -> Self {
        let mut line =
            Self { a: vec![0.0; self.a.len()], level: 0.0, weights: vec![0.0; self.weights.len()], sizes: [0.0; 2] };
        line.add(scale, self);
        line
    }

    fn row(&self, lower: f64, upper: f64, weight: f64) -> Row {
        // A normal that has cancelled to rounding would point anywhere.
        let cancelled = norm(&self.a) <= 1e-13 * self.sizes[1];
        let a = if cancelled { vec![0.0; self.a.len()] } else { self.a.clone() };
        let [level, normal] = self.sizes.map(|size| f64::EPSILON * size);
        let exact = self.weights.iter().filter(|weight| **weight != 0.0).count() == 1;
        Row::new(&a, lower - self.level, upper - self.level, weight)
            .with_rounding(level, if exact { 0.0 } else { normal })
    }
}

/// Without a constraint, y is x.
#[derive(Default)]
pub struct Elimination {
    /// One for each component of y, with a constraint.
    y: Option<Vec<Line>>,
    equations: Vec<Line>,
    /// The line behind each row that has been handed out, and that row's scale.
    sources: Vec<(Vec<f64>, f64)>,
    /// The range of A, in which dual solvers keep w, where that is not everything.
    range: Option<RowSpace>,
}

impl Elimination {
    /// By Gauss-Jordan elimination on B, with the rows brought to one size and the largest pivot in each column.
    pub fn new(Constraint { a, c, coupling, .. }: &Constraint) -> Self {
        let (a, p) = (a.dense(), c.len());
        let b = coupling.as_ref().map_or_else(|| DMatrix::zeros(p, 0), |y| y.b.dense());
        let line = |i: usize| {
            let normal: Vec<f64> = a.row(i).iter().copied().collect();
            let line = Line {
                sizes: [c[i].abs(), norm(&normal)],
                a: normal,
                level: -c[i],
                weights: (0..p).map(|j| f64::from(i == j)).collect(),
            };
            (
                line,
                b.row(i).iter().copied().collect::<Vec<f64>>(),
                b.row(i).iter().fold(f64::MIN_POSITIVE, |most, entry| entry.abs().max(most)),
            )
        };
        let (mut lines, m) = ((0..p).map(line).collect::<Vec<_>>(), b.ncols());
        for j in 0..m {
            let size = |i: &usize| lines[*i].1[j].abs() / lines[*i].2;
            let best = (j..p).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(j);
            lines.swap(j, best);
            let (pivot, pivot_b, _) = lines[j].clone();
            for (_, (line, b, _)) in lines.iter_mut().enumerate().filter(|(i, line)| *i != j && line.1[j] != 0.0) {
                let factor = -b[j] / pivot_b[j];
                line.add(factor, &pivot);
                add_scaled(b, factor, &pivot_b);
            }
        }
        let columns = || a.as_slice().chunks_exact(p).map(<[f64]>::to_vec).collect::<Vec<_>>();
        Self {
            equations: lines.drain(m..).map(|(line, ..)| line).collect(),
            y: Some(lines.iter().enumerate().map(|(j, (line, b, _))| line.times(-1.0 / b[j])).collect()),
            sources: Vec::new(),
            range: (m == 0)
                .then(|| RowSpace::new(&columns(), &vec![0.0; a.ncols()]))
                .filter(|range| range.basis.len() < p && range.condition < 1e6),
        }
    }

    /// Takes another c.
    pub fn relevel(&mut self, c: &[f64]) {
        for line in self.y.iter_mut().flatten().chain(&mut self.equations) {
            line.level = -dot(&line.weights, c);
            line.sizes[0] = line.weights.iter().zip(c).map(|(weight, c)| (weight * c).abs()).sum();
        }
    }

    /// The length of y.
    pub fn width(&self, n: usize) -> usize {
        self.y.as_ref().map_or(n, Vec::len)
    }

    /// A row on y as one on x, with the line behind it.
    fn lifted(&self, row: &Row) -> Option<(Row, Line)> {
        let y = self.y.as_ref()?;
        let mut line = y[0].times(0.0);
        row.normal(y.len())
            .into_iter()
            .zip(y)
            .filter(|(share, _)| *share != 0.0)
            .for_each(|(share, y)| line.add(share, y));
        Some((line.row(row.lower, row.upper, row.weight), line))
    }

    /// The equations, and these rows on y, as rows on x.
    pub fn rows(&mut self, on_y: Vec<Row>) -> Vec<Row> {
        if self.y.is_none() {
            return on_y;
        }
        let equations = self.equations.iter().map(|line| (line.row(0.0, 0.0, f64::INFINITY), line.clone()));
        let rows;
        (rows, self.sources) = (equations.chain(on_y.iter().filter_map(|row| self.lifted(row))))
            .map(|(row, line)| {
                let scale = row.scale;
                (row, (line.weights, scale))
            })
            .unzip();
        rows
    }

    pub fn y(&self, x: &[f64]) -> Vec<f64> {
        self.y.as_ref().map_or_else(|| x.to_vec(), |y| y.iter().map(|line| dot(&line.a, x) + line.level).collect())
    }

    /// The size of the terms in y.
    pub fn size(&self, x: &[f64]) -> f64 {
        let size = norm(x);
        self.y
            .as_ref()
            .map_or(size, |y| norm(&y.iter().map(|line| line.sizes[0] + line.sizes[1] * size).collect::<Vec<_>>()))
    }

    /// `out += Mᵀv`, or with `sizes` the same for the sizes of M's entries.
    pub fn add_back(&self, v: &[f64], sizes: bool, out: &mut [f64]) {
        let Some(y) = &self.y else { return add_scaled(out, 1.0, v) };
        for (line, v) in y.iter().zip(v) {
            out.iter_mut().zip(&line.a).for_each(|(out, a)| *out += v * if sizes { a.abs() } else { *a });
        }
    }

    /// `MᵀKM`
    pub fn carried(&self, k: DMatrix<f64>) -> DMatrix<f64> {
        let Some(y) = &self.y else { return k };
        let m = DMatrix::from_fn(y.len(), y[0].a.len(), |i, j| y[i].a[j]);
        m.transpose() * k * m
    }

    /// Writes w, for which `∇f(x) = Aᵀw`, from the multipliers of the rows and the rest of the gradient in y.
    pub fn write_w(&self, multipliers: &[f64], pull: &[f64], w: &mut [f64]) {
        let Some(y) = &self.y else { return };
        w.fill(0.0);
        self.sources
            .iter()
            .zip(multipliers)
            .for_each(|((weights, scale), multiplier)| add_scaled(w, -multiplier / scale, weights));
        y.iter().zip(pull).for_each(|(line, pull)| add_scaled(w, -pull, &line.weights));
        if let Some(range) = &self.range {
            let mut outside = w.to_vec();
            range.project(&mut outside);
            add_scaled(w, -1.0, &outside);
        }
    }
}
