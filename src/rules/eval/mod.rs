//! Runs a program against one file (ISO 10303-11, clauses 12 to 16).

mod aggregates;
mod assign;
mod builtins;
mod compare;
mod construct;
mod decode;
mod entities;
mod expression;
mod operators;
mod query;
mod statement;
mod text;
mod uses;

use std::rc::Rc;

use foldhash::HashMap;

use super::class::Class;
use super::program::Program;
use super::tree::{BodyId, Expr};
use super::value::{Bounds, Data, Value};
use crate::express::ast::Collection;
use crate::limits;
use crate::part21::Key;
use crate::schema::{AttributeId, Model, Shape, TypeId};

/// Cached results are dropped past this many, so that memory does not grow with the work done.
const CACHE_SIZE: u64 = 8_000_000;

/// Why an evaluation gave no value.
#[derive(Clone, PartialEq)]
pub enum Stop {
    Steps,
    Depth,
    Size,
    Error(Rc<String>),
}

pub type Outcome<T = Value> = Result<T, Stop>;

#[cold]
#[inline(never)]
fn error<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(Stop::Error(Rc::new(reason.into())))
}

/// A value that is kept for later, with what `Machine::is_doubtful` said about it.
#[derive(Clone)]
struct Cached {
    value: Value,
    is_doubtful: bool,
}

/// A call whose arguments are instances or empty aggregates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CallKey {
    body: u32,
    arguments: [u32; 3],
}

pub struct Machine<'m> {
    pub program: &'m Program,
    pub model: &'m Model,
    /// The current value depends on a lost record or a bad value. If it is FALSE, the cause is a
    /// fault that is already reported.
    pub is_doubtful: bool,
    steps_left: i64,
    depth: usize,
    stack: Vec<Value>,
    /// Where the variables of the running body start.
    base: usize,
    /// The same for the latest run of each body, which the functions inside it read.
    bases: Vec<usize>,
    form_classes: Vec<Option<Rc<Class>>>,
    built_classes: HashMap<Vec<TypeId>, Rc<Class>>,
    records: Vec<Option<Box<[Cached]>>>,
    /// The result of TYPEOF, by the id of a class.
    type_names: HashMap<usize, Value>,
    populations: HashMap<TypeId, Value>,
    derived_users: HashMap<AttributeId, HashMap<Key, Vec<Key>>>,
    /// Calls whose arguments are instances, derived attributes among them, and constants.
    results: HashMap<CallKey, Cached>,
    cached: u64,
    /// The pairs of instances whose values are being compared.
    comparing: Vec<(Key, Key)>,
}

impl<'m> Machine<'m> {
    pub fn new(program: &'m Program, model: &'m Model) -> Self {
        let class = |(id, shape): (usize, &Shape)| {
            shape.is_known.then(|| Rc::new(Class::new(id, program, shape.layout.clone())))
        };
        Self {
            program,
            model,
            is_doubtful: false,
            steps_left: 0,
            depth: 0,
            stack: Vec::new(),
            base: 0,
            bases: vec![0; program.bodies.len()],
            form_classes: model.shapes.iter().enumerate().map(class).collect(),
            type_names: HashMap::default(),
            built_classes: HashMap::default(),
            records: vec![None; model.index().len()],
            populations: HashMap::default(),
            derived_users: HashMap::default(),
            results: HashMap::default(),
            cached: 0,
            comparing: Vec::new(),
        }
    }

    pub fn step_limit(&self) -> u64 {
        limits::RULE_STEPS + limits::RULE_STEPS_PER_INSTANCE * self.model.index().len() as u64
    }

    pub fn start_rule(&mut self) {
        self.steps_left = self.step_limit() as i64;
    }

    /// Evaluates something from a clean state. A doubtful result is left out.
    pub fn attempt<T>(&mut self, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Option<T>> {
        self.stack.clear();
        self.comparing.clear();
        self.depth = 0;
        self.base = 0;
        self.is_doubtful = false;
        let result = run(self)?;
        Ok((!self.is_doubtful).then_some(result))
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: u64) -> Outcome<()> {
        self.steps_left = self.steps_left.saturating_sub_unsigned(steps);
        if self.steps_left < 0 { Err(Stop::Steps) } else { Ok(()) }
    }

    /// One step, one level deeper. After a stop, `attempt` resets the depth.
    #[inline(always)]
    pub fn nested<T>(&mut self, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.spend(1)?;
        self.depth += 1;
        if self.depth > limits::RULE_DEPTH {
            return Err(Stop::Depth);
        }
        let result = run(self);
        self.depth -= 1;
        result
    }

    /// Checks a value that was just made against the limits.
    fn within_limits(&mut self, value: Value) -> Outcome {
        let extent = value.extent();
        if extent.size > limits::RULE_VALUE_SIZE as u64 || extent.depth > limits::LIST_DEPTH {
            Err(Stop::Size)
        } else {
            Ok(value)
        }
    }

    fn note_cached(&mut self, size: u64) {
        self.cached += size;
        if self.cached > CACHE_SIZE + self.records.len() as u64 {
            self.results.clear();
            self.records.fill(None);
            self.cached = 0;
        }
    }

    pub fn call_with(&mut self, body: BodyId, arguments: impl IntoIterator<Item = Value>) -> Outcome {
        let base = self.stack.len();
        self.stack.extend(arguments);
        self.call(body, base)
    }

    /// The arguments are on the stack from `base`.
    fn call(&mut self, body: BodyId, base: usize) -> Outcome {
        let key = self.cache_key(body, base);
        let result = match key.and_then(|key| self.results.get(&key)) {
            Some(Cached { value, is_doubtful }) => {
                self.is_doubtful |= is_doubtful;
                value.clone()
            }
            None => {
                let was_doubtful = std::mem::take(&mut self.is_doubtful);
                let value = self.run(body, base, |_, returned| Ok(returned))?;
                if let Some(key) = key {
                    self.note_cached(2 + value.items().len() as u64);
                    self.results.insert(key, Cached { value: value.clone(), is_doubtful: self.is_doubtful });
                }
                self.is_doubtful |= was_doubtful;
                value
            }
        };
        self.stack.truncate(base);
        Ok(result)
    }

    fn cache_key(&self, body: BodyId, base: usize) -> Option<CallKey> {
        let arguments = &self.stack[base..];
        let mut key = [0; 3];
        if arguments.len() > key.len() || self.program.bodies[body].is_nested {
            return None;
        }
        for (argument, part) in arguments.iter().zip(&mut key) {
            *part = match &argument.data {
                Data::Instance(instance) => instance.0,
                Data::Aggregate(aggregate)
                    if aggregate.items.is_empty()
                        && aggregate.bounds == Bounds::default()
                        && argument.type_().is_none() =>
                {
                    let levels = u32::from(aggregate.declared_levels.unwrap_or(0));
                    u32::MAX - aggregate.collection as u32 - levels * Collection::ALL.len() as u32
                }
                _ => return None,
            };
        }
        Some(CallKey { body: body as u32, arguments: key })
    }

    /// Runs a body whose arguments are on the stack from `base`. `then` still sees its variables.
    pub fn run<T>(&mut self, id: BodyId, base: usize, then: impl FnOnce(&mut Self, Value) -> Outcome<T>) -> Outcome<T> {
        let body = &self.program.bodies[id];
        self.spend(body.variable_count as u64)?;
        self.stack.resize(base + body.variable_count, Value::INDETERMINATE);
        let callers_base = std::mem::replace(&mut self.base, base);
        let earlier_base = std::mem::replace(&mut self.bases[id], base);
        for (slot, declared) in body.parameters.iter().enumerate().filter(|(_, declared)| declared.has_effect()) {
            let argument = self.stack[base + slot].clone();
            self.stack[base + slot] = self.conform(argument, declared)?;
        }
        let returned = self.returned_by(&body.statements)?;
        let result = then(self, returned);
        self.base = callers_base;
        self.bases[id] = earlier_base;
        result
    }

    /// Puts the values on the stack, and returns where they start.
    fn push_arguments(&mut self, arguments: &'m [Expr]) -> Outcome<usize> {
        let base = self.stack.len();
        for argument in arguments {
            let value = self.value(argument)?;
            self.stack.push(value);
        }
        Ok(base)
    }
}
