//! Runs each kind of rule on a file.

use foldhash::{HashMap, HashSet};

use super::eval::{Machine, Outcome, Stop};
use super::program::{GlobalCondition, InverseId, Program, Rule, RuleKind};
use super::report::{Failure, IsReported, Reporter};
use super::tree::BodyId;
use super::type_values::{self, TypedSlot};
use super::value::{Bounds, Value};
use crate::express::ast::Logic;
use crate::finding::{Coverage, Findings};
use crate::part21::Key;
use crate::schema::{Model, TypeId};

/// Progress is reported after this many instances.
const PROGRESS_INTERVAL: usize = 1024;

/// `progress` is told how many rules are done, and how many there are.
pub fn check(
    program: &Program,
    model: &Model,
    is_reported: IsReported<'_>,
    findings: &mut Findings,
    progress: &mut dyn FnMut(usize, usize),
) -> Coverage {
    let machine = Machine::new(program, model);
    let mut checker = Checker {
        steps_left: vec![Some(machine.step_limit() as i64); program.rules.len()],
        machine,
        reporter: Reporter { program, model, is_reported, findings },
        first_with: HashMap::default(),
        is_whole: model.schema_coverage() == Coverage::Done,
    };

    // All rules of one instance are run together, because they mostly ask for the same values, which are then cached.
    let local_count = program.rules.partition_point(|rule| !matches!(rule.kind, RuleKind::Global { .. }));
    let tasks = tasks_by_form(program, model);
    for (position, instance) in model.index().keys().enumerate() {
        if position.is_multiple_of(PROGRESS_INTERVAL) {
            let share = position as f64 / model.index().len() as f64;
            progress((share * local_count as f64) as usize, program.rules.len());
        }
        for task in &tasks[model.index().form_id(instance).0 as usize] {
            checker.local_rule(task, instance);
        }
    }

    for (number, rule) in program.rules.iter().enumerate() {
        if let RuleKind::Global { setup, condition } = &rule.kind {
            progress(number, program.rules.len());
            checker.global_rule(number, *setup, condition);
        }
    }
    Coverage::whole_if(checker.is_whole)
}

/// One thing to check on an instance.
struct Task {
    /// A position in `Program::rules`.
    rule: usize,
    test: Test,
}

enum Test {
    Condition(BodyId),
    ValuesOfType { slot: TypedSlot, type_: TypeId, condition: BodyId },
    Unique(BodyId),
    UserCount(InverseId),
}

/// For each form of the file, what to check on its instances.
fn tasks_by_form(program: &Program, model: &Model) -> Vec<Vec<Task>> {
    let mut tasks: Vec<Vec<Task>> = model.shapes.iter().map(|_| Vec::new()).collect();
    for (rule, Rule { kind, .. }) in program.rules.iter().enumerate() {
        let mut add = |entity: TypeId, test: &dyn Fn() -> Test| {
            for (shape, tasks) in model.shapes.iter().zip(&mut tasks) {
                if shape.is_known && shape.layout.is_a(entity) {
                    tasks.push(Task { rule, test: test() });
                }
            }
        };
        match *kind {
            RuleKind::Entity { entity, condition } => add(entity, &|| Test::Condition(condition)),
            RuleKind::Unique { entity, values } => add(entity, &|| Test::Unique(values)),
            RuleKind::Inverse { entity, inverse } => add(entity, &|| Test::UserCount(inverse)),
            RuleKind::Type { type_, condition } => {
                let task = |slot| Task { rule, test: Test::ValuesOfType { slot, type_, condition } };
                for (slots, tasks) in
                    type_values::slots_by_form(&program.dictionary, model, type_).into_iter().zip(&mut tasks)
                {
                    tasks.extend(slots.into_iter().map(task));
                }
            }
            RuleKind::Global { .. } => {}
        }
    }
    tasks
}

struct Checker<'m> {
    machine: Machine<'m>,
    reporter: Reporter<'m>,
    /// For each rule. `None` once it has run out, which was reported when it happened.
    steps_left: Vec<Option<i64>>,
    /// For each UNIQUE rule and list of values, the first instance that has them.
    first_with: HashMap<(usize, Value), Key>,
    is_whole: bool,
}

impl<'m> Checker<'m> {
    /// Evaluates a part of a rule. There is no result if it is doubtful, or if the rule cannot be evaluated.
    fn run_within_budget<T>(
        &mut self,
        rule: usize,
        instance: Option<Key>,
        evaluate: impl FnOnce(&mut Machine<'m>) -> Outcome<T>,
    ) -> Option<T> {
        self.machine.steps_left = self.steps_left[rule]?;
        let result = self.machine.attempt(evaluate);
        self.steps_left[rule] = (!matches!(result, Err(Stop::Steps))).then_some(self.machine.steps_left.max(0));
        result.unwrap_or_else(|stop| {
            self.is_whole = false;
            self.reporter.not_evaluated(rule, instance, &stop, self.machine.step_limit());
            None
        })
    }

    fn local_rule(&mut self, task: &Task, instance: Key) {
        if let Some(failure) = self.failure(task, instance) {
            self.reporter.failure(task.rule, failure);
        }
    }

    fn failure(&mut self, task: &Task, instance: Key) -> Option<Failure> {
        let rule = task.rule;
        match task.test {
            Test::Condition(body) => {
                let truth =
                    self.run_within_budget(rule, Some(instance), |machine| machine.rule_truth(body, instance.into()))?;
                (truth == Logic::False).then_some(Failure::Instance(instance))
            }
            Test::ValuesOfType { ref slot, type_, condition } => {
                let evaluate = |machine: &mut Machine<'m>| breaks_type_rule(machine, instance, slot, type_, condition);
                self.run_within_budget(rule, Some(instance), evaluate)?
                    .then_some(Failure::Value { instance, slot: slot.number })
            }
            Test::Unique(body) => {
                let values =
                    self.run_within_budget(rule, Some(instance), |machine| unique_values(machine, instance, body))??;
                let first = *self.first_with.entry((rule, values)).or_insert(instance);
                (first != instance).then_some(Failure::Duplicate { instance, first })
            }
            Test::UserCount(inverse) => {
                self.run_within_budget(rule, Some(instance), |machine| wrong_user_count(machine, instance, inverse))?
            }
        }
    }

    fn global_rule(&mut self, rule: usize, setup: BodyId, condition: &'m GlobalCondition) {
        let evaluate = |machine: &mut Machine<'m>| machine.run(setup, 0, |machine, _| failures(machine, condition));
        for failure in self.run_within_budget(rule, None, evaluate).unwrap_or_default() {
            self.reporter.failure(rule, failure);
        }
    }
}

/// `None` if one of the values is indeterminate. The instance is then not compared with others.
fn unique_values(machine: &mut Machine<'_>, instance: Key, body: BodyId) -> Outcome<Option<Value>> {
    let values = machine.call_with(body, [instance.into()])?;
    machine.spend(values.extent().size)?;
    Ok((!values.items().iter().any(Value::is_indeterminate)).then_some(values))
}

fn wrong_user_count(machine: &mut Machine<'_>, instance: Key, inverse: InverseId) -> Outcome<Option<Failure>> {
    let count = machine.inverse_users(&instance.into(), inverse)?.len();
    Ok(match machine.inverse_bounds(&instance.into(), inverse)? {
        Bounds { low: least, .. } if least > count as i64 => Some(Failure::TooFewUsers { instance, count, least }),
        Bounds { high: Some(most), .. } if most < count as i64 => Some(Failure::TooManyUsers { instance, count, most }),
        _ => None,
    })
}

fn breaks_type_rule(
    machine: &mut Machine<'_>,
    instance: Key,
    slot: &TypedSlot,
    type_: TypeId,
    condition: BodyId,
) -> Outcome<bool> {
    let stored = machine.stored(&instance.into(), slot.number);
    let mut values = Vec::new();
    for &declared in &slot.types {
        type_values::collect(machine, &stored, declared, type_, &mut values)?;
    }
    // A bad element of a list does not make the other elements doubtful. It only makes the list doubtful.
    machine.is_doubtful &= values.iter().any(|value| value.as_aggregate().is_some());
    for value in values {
        if machine.rule_truth(condition, value)? == Logic::False {
            return Ok(true);
        }
    }
    Ok(false)
}

/// One failure for each instance that breaks a global rule, or one for the file.
fn failures<'m>(machine: &mut Machine<'m>, condition: &'m GlobalCondition) -> Outcome<Vec<Failure>> {
    let found = match condition {
        GlobalCondition::FindsNothing(query) => machine.certain_matches(query)?,
        GlobalCondition::Holds(condition) => {
            let is_broken = machine.truth(condition)? == Logic::False;
            return Ok(if is_broken { vec![Failure::File] } else { Vec::new() });
        }
    };
    let mut seen = HashSet::default();
    let instances = found.iter().filter_map(Value::as_instance).filter(|&key| seen.insert(key));
    let failures: Vec<Failure> = instances.map(Failure::GlobalInstance).collect();
    Ok(if failures.is_empty() && !found.is_empty() { vec![Failure::File] } else { failures })
}
