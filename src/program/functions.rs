//! Registers every function and operator that a program has. `lint.rs` lists their names for users.

use std::any::TypeId;
use std::cell::RefCell;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use foretrack_core::linalg::{dot, norm};
use rhai::{Array, Dynamic, Engine};

use super::arithmetic::{COMPARISONS, OF_ONE, OF_TWO, OPERATORS, Operator, of_each};
use super::lint::LIST;
use super::oracle::Oracle;
use super::values::{Cost, Hessian, List, Meter, Outcome, Vector, fault, get, index, kind, number, vector, whole};

/// Multiply-adds that one operation of the interpreter takes, roughly.
pub const OPERATION: f64 = 150.0;

#[derive(Clone)]
pub struct Context {
    pub meter: Rc<Meter>,
    pub oracle: Rc<RefCell<Oracle>>,
}

type Arguments<'a, 'b> = &'a mut [&'b mut Dynamic];

/// Each function takes any values, and says itself what is wrong with them.
fn register(engine: &mut Engine, name: &str, count: usize, function: Rc<dyn Fn(Arguments) -> Outcome>) {
    let (number, vector, cost) = (TypeId::of::<f64>(), TypeId::of::<Vector>(), TypeId::of::<Cost>());
    // Rhai finds a function sooner by its exact types, so the calls of an ordinary step are registered so too.
    let usual = match (name, count) {
        ("grad", _) => Some(vec![cost, vector]),
        ("prox", _) => Some(vec![cost, vector, number]),
        ("*", _) => Some(vec![number, vector]),
        ("+" | "-", 2) => Some(vec![vector, vector]),
        _ => None,
    };
    for types in usual.into_iter().chain([vec![TypeId::of::<Dynamic>(); count]]) {
        let function = function.clone();
        engine.register_raw_fn(name, types, move |_, arguments| function(arguments));
    }
}

impl Context {
    fn operate(&self, operator: Operator, arguments: Arguments) -> Outcome {
        let [a, b] = arguments else { unreachable!("registered for two") };
        let is_product = matches!(operator, Operator::Multiply) && a.is_variant() && b.is_variant();
        match is_product.then(|| get::<Hessian>(a)).flatten() {
            Some(hessian) => self.oracle.borrow_mut().times(&hessian, b),
            None => operator.apply(&self.meter, a, b),
        }
    }

    /// A list cannot hold a list, but for one of numbers, which it holds as a vector.
    fn item(&self, value: &Dynamic) -> Outcome {
        if !value.is::<List>() {
            return Ok(value.clone());
        }
        vector(&self.meter, value)
            .map(Dynamic::from)
            .map_err(|_| "a list can hold numbers, vectors and costs, but not lists".into())
    }

    fn list(&self, literal: &mut Dynamic) -> Outcome {
        let items: Array = std::mem::take(literal).try_cast().unwrap_or_default();
        let items = items.iter().map(|item| self.item(item)).collect::<Outcome<_>>()?;
        let mut list = List::new(&self.meter, None);
        list.change(|own| *own = items)?;
        Ok(Dynamic::from(list))
    }

    fn read(&self, from: &Dynamic, at: &Dynamic) -> Outcome {
        match (get::<List>(from), get::<Vector>(from), index(at)?) {
            (Some(list), _, i) => list.get(i).cloned(),
            (_, Some(v), i) if i < v.len() => Ok(v[i].into()),
            (_, Some(v), i) => fault!("there is no component {i}: the vector has {}, numbered from 0", v.len()),
            _ => fault!("only a vector or a list has items, and this is {}", kind(from)),
        }
    }

    fn write(&self, to: &mut Dynamic, at: &Dynamic, value: &Dynamic) -> Outcome {
        _ = self.read(to, at)?;
        let (i, item) = (index(at)?, self.item(value)?);
        if let Some(mut v) = to.write_lock::<Vector>() {
            v.as_mut()[i] = number(value)?;
            return Ok(Dynamic::UNIT);
        }
        change(to, 0, |items| items[i] = item)
    }
}

/// Changes a list of the program's own, which has `least` items at least.
fn change(list: &mut Dynamic, least: usize, how: impl FnOnce(&mut std::collections::VecDeque<Dynamic>)) -> Outcome {
    if !list.is::<List>() {
        fault!("a list such as [a, b] is needed, and this is {}", kind(list));
    }
    let mut list = list.write_lock::<List>().expect("checked above");
    if list.depth.is_some() {
        fault!("the past cannot be changed. Keep a list of your own");
    }
    if list.items().len() < least {
        fault!("there is no such place: the list has {}, numbered from 0", list.items().len());
    }
    list.change(how).map(Dynamic::from)
}

fn length(value: &Dynamic) -> Outcome {
    match get::<List>(value).map(|list| list.items().len()).or(get::<Vector>(value).map(|v| v.len())) {
        Some(length) => Ok((length as f64).into()),
        None => fault!("only a vector or a list has a length, and this is {}", kind(value)),
    }
}

type Function = fn(&Context, Arguments) -> Outcome;

const FUNCTIONS: [(&str, usize, Function); 20] = [
    ("grad", 2, |c, a| c.oracle.borrow_mut().gradient(a[0], a[1])),
    ("value", 2, |c, a| c.oracle.borrow_mut().value(a[0], a[1])),
    ("hess", 2, |c, a| c.oracle.borrow_mut().hessian(a[0], a[1])),
    ("solve", 2, |c, a| c.oracle.borrow_mut().solve(a[0], a[1])),
    ("prox", 3, |c, a| {
        let [f, v, step] = a else { unreachable!("registered for three") };
        c.oracle.borrow_mut().prox(f, v, step)
    }),
    ("weights", 2, |c, a| c.oracle.borrow_mut().weights(a[0], a[1])),
    ("mix", 2, |c, a| c.oracle.borrow_mut().mix(a[0], a[1])),
    ("norm", 1, |c, a| {
        let v = vector(&c.meter, a[0])?;
        c.meter.charge(v.len() as f64)?;
        Ok(norm(&v).into())
    }),
    ("dot", 2, |c, a| {
        let (u, v) = (vector(&c.meter, a[0])?, vector(&c.meter, a[1])?);
        if u.len() != v.len() {
            fault!("the sizes differ: {} and {}", kind(a[0]), kind(a[1]));
        }
        c.meter.charge(v.len() as f64)?;
        Ok(dot(&u, &v).into())
    }),
    ("len", 1, |_, a| length(a[0])),
    ("get$len", 1, |_, a| length(a[0])),
    (LIST, 1, |c, a| c.list(a[0])),
    ("index$get$", 2, |c, a| c.read(a[0], a[1])),
    ("index$set$", 3, |c, a| {
        let [to, at, value] = a else { unreachable!("registered for three") };
        c.write(to, at, value)
    }),
    ("push", 2, |c, a| {
        let item = c.item(a[1])?;
        change(a[0], 0, |items| items.push_back(item))
    }),
    ("insert", 3, |c, a| {
        let (i, item) = (index(a[1])?, c.item(a[2])?);
        change(a[0], i, |items| items.insert(i, item))
    }),
    ("remove", 2, |c, a| {
        let (i, item) = (index(a[1])?, c.read(a[0], a[1])?);
        change(a[0], 0, |items| _ = items.remove(i)).map(|_| item)
    }),
    ("truncate", 2, |_, a| {
        let length = index(a[1])?;
        change(a[0], 0, |items| items.truncate(length))
    }),
    ("..", 2, |_, a| Ok(Dynamic::from(whole(a[0])?..whole(a[1])?))),
    ("..=", 2, |_, a| Ok(Dynamic::from(whole(a[0])?..=whole(a[1])?))),
];

pub fn register_all(engine: &mut Engine, context: &Context) {
    for (name, count, function) in FUNCTIONS {
        let context = context.clone();
        register(engine, name, count, Rc::new(move |arguments| function(&context, arguments)));
    }
    for (name, operator) in OPERATORS.into_iter().chain(OF_TWO) {
        let context = context.clone();
        register(engine, name, 2, Rc::new(move |arguments| context.operate(operator, arguments)));
    }
    for (name, operator) in OPERATORS {
        let context = context.clone();
        let assign = move |arguments: Arguments| {
            *arguments[0] = context.operate(operator, arguments)?;
            Ok(Dynamic::UNIT)
        };
        register(engine, &format!("{name}="), 2, Rc::new(assign));
    }
    for (name, function) in OF_ONE {
        let meter = context.meter.clone();
        register(engine, name, 1, Rc::new(move |arguments| of_each(&meter, function, arguments[0])));
    }
    for (name, holds) in COMPARISONS {
        register(engine, name, 2, Rc::new(move |a| Ok(holds(&number(a[0])?, &number(a[1])?).into())));
    }
    let negation = |a: Arguments| a[0].as_bool().map(|holds| (!holds).into()).map_err(|_| "! takes a condition".into());
    register(engine, "!", 1, Rc::new(negation));
    engine.register_iterator::<Range<i64>>().register_iterator::<RangeInclusive<i64>>();
    let meter = context.meter.clone();
    engine.on_progress(move |_| meter.charge(OPERATION).err().map(Dynamic::from));
}
