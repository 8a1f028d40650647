//! Runs a program against one file (ISO 10303-11, clauses 12 to 16).

mod aggregates;
mod assign;
mod builtins;
mod cache;
mod call;
mod compare;
mod conform;
mod construct;
mod decode;
mod doubt;
mod entities;
mod expression;
mod format;
mod invariant;
mod like;
mod lookup;
mod operators;
mod query;
mod statement;
mod uses;

use std::rc::Rc;

use foldhash::HashMap;

use super::class::Class;
use super::program::Program;
use super::value::{Bounds, Value};
use crate::express::ast::Collection;
use crate::limits;
use crate::part21::Key;
use crate::schema::{AttributeId, Model, Shape, TypeId};
use cache::Cache;
use invariant::LastValue;
use lookup::LookupIndex;
use uses::DerivedUsers;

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

pub struct Machine<'m> {
    pub program: &'m Program,
    model: &'m Model,
    /// Of the value that is being evaluated: see [`doubt`].
    pub is_doubtful: bool,
    /// What the current rule has left. It is negative once the rule has run out.
    pub steps_left: i64,
    depth: usize,
    stack: Vec<Value>,
    /// Where the variables of the running body start.
    base: usize,
    /// For each body, where the variables of its innermost running call start. The functions inside it read them.
    bases: Vec<usize>,
    form_classes: Vec<Option<Rc<Class>>>,
    built_classes: HashMap<Vec<TypeId>, Rc<Class>>,
    /// The result of TYPEOF, by the id of a class.
    type_names: HashMap<usize, Value>,
    populations: HashMap<TypeId, Value>,
    derived_users: HashMap<AttributeId, DerivedUsers>,
    /// The usual result of USEDIN, which is made only once.
    no_users: Value,
    cache: Cache,
    /// By the id of an invariant.
    last_values: Vec<Option<Box<LastValue>>>,
    /// By the id of a look-up.
    indexes: HashMap<usize, LookupIndex>,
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
            populations: HashMap::default(),
            derived_users: HashMap::default(),
            no_users: Value::instances(Collection::Bag, Vec::new(), Bounds::default()),
            cache: Cache::new(model),
            last_values: vec![None; program.invariant_count],
            indexes: HashMap::default(),
            comparing: Vec::new(),
        }
    }

    pub fn step_limit(&self) -> u64 {
        limits::RULE_STEPS + limits::RULE_STEPS_PER_INSTANCE * self.model.index().len() as u64
    }

    /// Evaluates something from a clean state. A doubtful result is left out.
    pub fn attempt<T>(&mut self, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Option<T>> {
        self.stack.clear();
        self.comparing.clear();
        self.is_doubtful = false;
        let result = run(self)?;
        Ok((!self.is_doubtful).then_some(result))
    }

    /// Evaluates something that the schema did not ask for here. If that fails, nothing is reported.
    fn speculate<T>(&mut self, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Option<T>> {
        let stack_size = self.stack.len();
        let comparisons = self.comparing.len();
        let result = run(self);
        self.stack.truncate(stack_size);
        self.comparing.truncate(comparisons);
        match result {
            Err(Stop::Steps) => Err(Stop::Steps),
            result => Ok(result.ok()),
        }
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: u64) -> Outcome<()> {
        self.steps_left = self.steps_left.saturating_sub_unsigned(steps);
        if self.steps_left < 0 { Err(Stop::Steps) } else { Ok(()) }
    }

    /// One step, one level deeper.
    #[inline(always)]
    pub fn nested<T>(&mut self, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.spend(1)?;
        if self.depth == limits::RULE_DEPTH {
            return Err(Stop::Depth);
        }
        self.depth += 1;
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
}
