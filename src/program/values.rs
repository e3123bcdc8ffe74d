//! What a program computes with, and the account of its work and its memory.

use std::cell::Cell;
use std::collections::VecDeque;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::LazyLock;

use rhai::{Dynamic, EvalAltResult};

use crate::limits::{PROGRAM_LIST, PROGRAM_NUMBERS};
use crate::text::number as written;

/// Rhai adds the place to a fault.
pub type Outcome<T = Dynamic> = Result<T, Box<EvalAltResult>>;

/// Stops the program, for a reason.
macro_rules! fault {
    ($($why:tt)+) => {
        return Err(format!($($why)+).into())
    };
}
pub(super) use fault;

/// Work is in multiply-adds, and memory in numbers.
#[derive(Default)]
pub struct Meter {
    /// Over the whole run.
    pub work: Cell<f64>,
    /// The most that `work` may reach in this phase, and in the run so far.
    pub phase_limit: Cell<f64>,
    pub run_limit: Cell<f64>,
    held: Cell<usize>,
    /// What the past takes of the memory, which is not the program's doing.
    pub past: Cell<usize>,
}

static TOO_MANY: LazyLock<String> =
    LazyLock::new(|| format!("the program holds more than {PROGRAM_NUMBERS} numbers. Keep fewer vectors"));

impl Meter {
    /// Called before the work is done.
    #[inline]
    pub fn charge(&self, work: f64) -> Result<(), &'static str> {
        self.work.set(self.work.get() + work);
        if self.work.get() > self.phase_limit.get() {
            return Err("this does far more work than its steps allow. Does a loop never end?");
        }
        if self.work.get() > self.run_limit.get() {
            return Err(
                "at this rate the run would pass the limit on total work. Do less for each sample, or lower steps",
            );
        }
        if self.held.get() > PROGRAM_NUMBERS + self.past.get() {
            return Err(&TOO_MANY);
        }
        Ok(())
    }
}

/// Memory that counts against a meter for as long as it is held.
pub struct Held(Rc<Meter>, usize);

impl Held {
    pub fn new(meter: &Rc<Meter>, numbers: usize) -> Self {
        meter.held.set(meter.held.get() + numbers);
        meter.work.set(meter.work.get() + numbers as f64);
        Self(meter.clone(), numbers)
    }
}

impl Clone for Held {
    fn clone(&self) -> Self {
        Self::new(&self.0, self.1)
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.0.held.set(self.0.held.get() - self.1);
    }
}

/// Numbers that a value takes beside its own.
pub const OVERHEAD: usize = 12;

/// Copies share their numbers until one is changed.
#[derive(Clone)]
pub struct Vector(Rc<(Vec<f64>, Held)>);

impl Vector {
    pub fn new(meter: &Rc<Meter>, values: Vec<f64>) -> Self {
        let held = Held::new(meter, values.len() + OVERHEAD);
        Self(Rc::new((values, held)))
    }

    pub fn as_mut(&mut self) -> &mut [f64] {
        &mut Rc::make_mut(&mut self.0).0
    }
}

impl Deref for Vector {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0.0
    }
}

/// The weighted sum of the costs of some samples. Where the Hessian is static there is only ever one.
#[derive(Clone)]
pub struct Cost(pub Rc<(Vec<(f64, Vector)>, Held)>);

impl Cost {
    pub fn new(meter: &Rc<Meter>, terms: Vec<(f64, Vector)>) -> Self {
        let held = Held::new(meter, 2 * terms.len() + OVERHEAD);
        Self(Rc::new((terms, held)))
    }

    pub fn terms(&self) -> &[(f64, Vector)] {
        &self.0.0
    }
}

/// That of a cost at a point. It is never written out, unless something is solved with it.
#[derive(Clone)]
pub struct Hessian(pub Cost, pub Vector);

/// Of numbers, vectors or costs, and never of lists, so that its size is plain.
#[derive(Clone)]
pub struct List {
    items: Rc<(VecDeque<Dynamic>, Held)>,
    /// For `costs` and `answers`: how far back they go. Before there are that many, the oldest stands for the rest.
    pub depth: Option<usize>,
}

impl List {
    pub fn new(meter: &Rc<Meter>, depth: Option<usize>) -> Self {
        Self { items: Rc::new((VecDeque::new(), Held::new(meter, OVERHEAD))), depth }
    }

    pub fn items(&self) -> &VecDeque<Dynamic> {
        &self.items.0
    }

    pub fn get(&self, i: usize) -> Outcome<&Dynamic> {
        let items = self.items();
        match (self.depth, items.get(i).or(items.back().filter(|_| self.depth.is_some()))) {
            (Some(depth), _) if i >= depth => fault!("only the last {depth} samples are kept"),
            (_, Some(item)) => Ok(item),
            _ => fault!("there is no item {i}: the list has {}, numbered from 0", items.len()),
        }
    }

    pub fn change<T>(&mut self, change: impl FnOnce(&mut VecDeque<Dynamic>) -> T) -> Outcome<T> {
        let (items, held) = Rc::make_mut(&mut self.items);
        let result = change(items);
        *held = Held::new(&held.0.clone(), 4 * items.capacity() + OVERHEAD);
        if items.len() > PROGRAM_LIST {
            fault!("a list can have {PROGRAM_LIST} items at most. Shorten it with truncate");
        }
        Ok(result)
    }
}

/// What a value is, for a sentence.
pub fn kind(value: &Dynamic) -> String {
    match () {
        () if value.is_int() || value.is_float() => "a number".into(),
        () if value.is_bool() => "a condition".into(),
        () if value.is::<Cost>() => "a cost".into(),
        () if value.is::<Hessian>() => "a Hessian".into(),
        () if value.is::<List>() => "a list".into(),
        () if value.is_unit() => "nothing".into(),
        () => get::<Vector>(value).map_or("a range".into(), |v| format!("a vector of {}", v.len())),
    }
}

pub fn get<T: Clone + 'static>(value: &Dynamic) -> Option<T> {
    value.read_lock::<T>().map(|value| value.clone())
}

pub fn scalar(value: &Dynamic) -> Option<f64> {
    value.as_float().or_else(|_| value.as_int().map(|whole| whole as f64)).ok()
}

/// A vector of one component counts as a number.
pub fn number(value: &Dynamic) -> Outcome<f64> {
    match scalar(value).or_else(|| get::<Vector>(value).filter(|v| v.len() == 1).map(|v| v[0])) {
        Some(number) => Ok(number),
        None if value.is::<Vector>() => fault!("a number is needed, and this is {}. Its size is norm(v)", kind(value)),
        None => fault!("a number is needed, and this is {}", kind(value)),
    }
}

pub fn whole(value: &Dynamic) -> Outcome<i64> {
    match number(value)? {
        number if number.fract() == 0.0 && number.abs() < 1e15 => Ok(number as i64),
        number if number.is_finite() => fault!("a whole number is needed, and this is {}. Use floor", written(number)),
        _ => fault!("a whole number is needed, and this is not finite"),
    }
}

pub fn index(value: &Dynamic) -> Outcome<usize> {
    match whole(value)? {
        ..0 => fault!("items are numbered from 0, and there is none below that"),
        i => Ok(usize::try_from(i).unwrap_or(usize::MAX)),
    }
}

/// A list of numbers counts as a vector, and a number as one of one component.
pub fn vector(meter: &Rc<Meter>, value: &Dynamic) -> Outcome<Vector> {
    let listed = || get::<List>(value)?.items().iter().map(scalar).collect::<Option<Vec<f64>>>();
    match get(value).or_else(|| Some(Vector::new(meter, scalar(value).map(|a| vec![a]).or_else(listed)?))) {
        Some(vector) => Ok(vector),
        None => fault!("a number or a vector is needed, and this is {}", kind(value)),
    }
}
