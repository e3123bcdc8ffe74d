use foretrack_core::linalg::distance;

use super::{instance, run};
use crate::run::instance::Instance;
use crate::scenario::{Spec, presets};
use crate::study::parameters;

fn preset(name: &str) -> (crate::Run, std::rc::Rc<Instance>) {
    let spec: Spec = presets::find(name).unwrap();
    (run(&spec), instance(&spec))
}

fn sample(Instance { problem, source, guess, .. }: &Instance, k: usize) -> Vec<f64> {
    let (mut data, mut sample) = (vec![0.0; problem.data_length()], vec![0.0; problem.cost.sample_length()]);
    source.data(k, guess, &mut data);
    problem.encode(&data, &mut sample);
    sample
}

#[test]
fn the_optimum_of_the_papers_first_problem_is_good_to_rounding() {
    let (run, instance) = preset("lasso");
    for k in 0..=1000 {
        // Independently: bisection on the one scalar that couples the components.
        let d = sample(&instance, k);
        let x =
            |pull: f64| d.iter().map(|d| (d - pull).signum() * ((d - pull).abs() - 0.5).max(0.0)).collect::<Vec<f64>>();
        let (mut low, mut high) = (0.0, 0.75);
        for _ in 0..80 {
            let pull = 0.5 * (low + high);
            *(if pull > 0.75 / (1.0 + (-x(pull).iter().sum::<f64>()).exp()) { &mut high } else { &mut low }) = pull;
        }
        assert!(distance(run.optimum(k).unwrap(), &x(low)) < 1e-14);
    }
}

#[test]
fn the_regression_optimum_is_that_of_the_centralised_lasso() {
    let (run, instance) = preset("regression");
    // The same problem, solved as the agents see it: on the dual of the consensus constraint.
    let (mut consensus, mut theirs) =
        (foretrack_core::optimum::exact(&instance.problem).unwrap(), instance.first_guess());
    for k in (0..=300).step_by(7) {
        let (x, q, mut gradient) = (run.optimum(k).unwrap(), sample(&instance, k), vec![0.0; 30]);
        assert!(consensus.solve(&q, &mut theirs).is_ok() && distance(&theirs.x, x) < 1e-8);
        instance.problem.cost.gradient(x, &q, &mut gradient);
        for (j, x) in x[..6].iter().enumerate() {
            let pooled: f64 = gradient.iter().skip(j).step_by(6).sum();
            assert!(if *x == 0.0 { pooled.abs() <= 20.0 + 1e-8 } else { (pooled + 20.0 * x.signum()).abs() < 1e-8 });
        }
    }
}

#[test]
fn regression_work_grows_linearly_with_the_agents() {
    let work = |agents: f64| {
        let mut spec = presets::find("regression").unwrap();
        parameters::set(parameters::find("agents", &spec).unwrap(), &mut spec, None, agents).unwrap();
        instance(&spec).problem.gradient_work
    };
    assert_eq!(work(20.0), 4.0 * work(5.0));
}
