//! The numbers printed in the paper's three tables. They are shown beside ours, and never used to
//! compute ours.

/// For Ts = 0.2, 0.02, 0.002; each with Np = 5, 20, 40. The rows are in the printed order: one step
/// back, correction only, Taylor, I = 2, I = 3.
pub const LASSO: [[f64; 9]; 5] = [
    [3.39e-2, 3.02e-2, 3.02e-2, 3.42e-3, 3.02e-3, 3.02e-3, 3.15e-4, 2.78e-4, 2.78e-4],
    [3.96e-3, 3.96e-3, 3.96e-3, 4.02e-4, 4.02e-4, 4.02e-4, 3.71e-5, 3.71e-5, 3.71e-5],
    [4.21e-4, 5.45e-5, 5.45e-5, 4.28e-5, 6.67e-7, 6.63e-7, 3.91e-6, 9.46e-9, 5.62e-9],
    [4.19e-4, 2.72e-5, 2.72e-5, 4.26e-5, 3.39e-7, 3.31e-7, 3.91e-6, 7.55e-9, 2.81e-9],
    [4.18e-4, 2.35e-7, 5.25e-7, 4.24e-5, 6.82e-8, 5.48e-10, 3.91e-6, 6.33e-9, 1.67e-12],
];

/// Least, mean and greatest error, for correction only, Taylor, I = 2, I = 3. Taylor's last exponent is
/// missing in print, and is read as that of the row below.
pub const GRAPH: [[f64; 3]; 4] = [
    [5.293e-3, 7.393e-2, 3.616e-1],
    [3.264e-3, 4.478e-2, 2.490e-1],
    [3.263e-3, 4.478e-2, 2.490e-1],
    [2.812e-3, 4.161e-2, 2.156e-1],
];

/// For noise 0.2 and 0.002; each with 1, 5 and 10 agents. The rows are one step back, correction only,
/// I = 2, I = 3, ZeaD ζ = 1, ZeaD ζ = 2.
pub const REGRESSION: [[f64; 6]; 6] = [
    [1.37, 0.50, 0.28, 1.06, 0.38, 0.36],
    [1.29, 0.63, 0.20, 1.07, 0.50, 0.45],
    [1.37, 0.34, 0.12, 0.93, 0.16, 0.13],
    [1.37, 0.42, 0.15, 0.93, 0.15, 0.12],
    [1.37, 0.38, 0.15, 0.93, 0.16, 0.13],
    [1.35, 0.48, 0.18, 0.93, 0.15, 0.12],
];
