//! A system under control.

pub trait Plant {
    fn start(&self) -> Vec<f64>;

    /// Adds what a state contributes to the data of a sample.
    fn observe(&self, state: &[f64], data: &mut [f64]);

    /// What is applied of a plan: its first stage, within the limits.
    fn input(&self, plan: &[f64]) -> Vec<f64>;

    /// Holds an input for some seconds, between sample k and the next.
    fn advance(&self, k: usize, state: &mut [f64], input: &[f64], seconds: f64);

    /// From where it should be at sample k.
    fn distance(&self, k: usize, state: &[f64]) -> f64;
}
