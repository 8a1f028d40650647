//! Runs each kind of rule on a file.

use foldhash::{HashMap, HashSet};

use super::eval::{Machine, Outcome, Stop};
use super::program::{GlobalCondition, InverseId, Program, RuleKind};
use super::report::{Failure, IsReported, Reporter};
use super::tree::BodyId;
use super::type_values::{self, TypedSlot};
use super::value::{Bounds, Value};
use crate::express::ast::Logic;
use crate::finding::{Coverage, Findings};
use crate::part21::Key;
use crate::schema::{Model, TypeId};

/// `progress` is told how many rules are done, and how many there are.
pub fn check(
    program: &Program,
    model: &Model,
    is_reported: IsReported<'_>,
    findings: &mut Findings,
    progress: &mut dyn FnMut(usize, usize),
) -> Coverage {
    let mut checker = Checker {
        machine: Machine::new(program, model),
        reporter: Reporter { program, model, is_reported, findings },
        rule: 0,
        is_whole: model.schema_coverage() == Coverage::Done,
    };
    for (number, rule) in program.rules.iter().enumerate() {
        progress(number, program.rules.len());
        checker.rule = number;
        checker.machine.start_rule();
        // A rule that runs out of steps has been reported as not evaluated.
        _ = match &rule.kind {
            &RuleKind::Entity { entity, condition } => checker.entity_rule(entity, condition),
            &RuleKind::Type { type_, condition } => checker.type_rule(type_, condition),
            &RuleKind::Unique { entity, values } => checker.unique_rule(entity, values),
            &RuleKind::Inverse { entity, inverse } => checker.inverse_rule(entity, inverse),
            RuleKind::Global { setup, condition } => checker.global_rule(*setup, condition),
        };
    }
    Coverage::whole_if(checker.is_whole)
}

struct Checker<'m> {
    machine: Machine<'m>,
    reporter: Reporter<'m>,
    /// The position of the current rule in the program.
    rule: usize,
    is_whole: bool,
}

impl<'m> Checker<'m> {
    fn instances(&self, entity: TypeId) -> Vec<Key> {
        self.machine.model.matching(|shape| shape.is_known && shape.layout.is_a(entity))
    }

    /// The result, unless it is doubtful or there is none. Only running out of steps ends the rule.
    fn attempt<T>(
        &mut self,
        instance: Option<Key>,
        evaluate: impl FnOnce(&mut Machine<'m>) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        self.machine.attempt(evaluate).or_else(|stop| {
            self.is_whole = false;
            self.reporter.not_evaluated(self.rule, instance, &stop, self.machine.step_limit());
            if stop == Stop::Steps { Err(stop) } else { Ok(None) }
        })
    }

    fn fail(&mut self, failure: Failure) {
        self.reporter.failure(self.rule, failure);
    }

    fn entity_rule(&mut self, entity: TypeId, condition: BodyId) -> Outcome<()> {
        for key in self.instances(entity) {
            let truth = self.attempt(Some(key), |machine| machine.rule_truth(condition, key.into()))?;
            if truth == Some(Logic::False) {
                self.fail(Failure::Instance(key));
            }
        }
        Ok(())
    }

    fn type_rule(&mut self, type_: TypeId, condition: BodyId) -> Outcome<()> {
        let model = self.machine.model;
        let slots_by_form = type_values::slots_by_form(&self.machine.program.dictionary, model, type_);
        if slots_by_form.iter().all(Vec::is_empty) {
            return Ok(());
        }
        for instance in model.index().keys() {
            for slot in &slots_by_form[model.index().form_id(instance).0 as usize] {
                let evaluate = |machine: &mut Machine<'m>| breaks_type_rule(machine, instance, slot, type_, condition);
                if self.attempt(Some(instance), evaluate)? == Some(true) {
                    self.fail(Failure::Value { instance, slot: slot.number });
                }
            }
        }
        Ok(())
    }

    fn unique_rule(&mut self, entity: TypeId, values: BodyId) -> Outcome<()> {
        let mut first_with: HashMap<Value, Key> = HashMap::default();
        for instance in self.instances(entity) {
            let values = self.attempt(Some(instance), |machine| {
                let values = machine.call_with(values, [instance.into()])?;
                machine.spend(values.extent().size)?;
                Ok(values)
            })?;
            let Some(values) = values.filter(|values| !values.items().iter().any(Value::is_indeterminate)) else {
                continue;
            };
            let first = *first_with.entry(values).or_insert(instance);
            if first != instance {
                self.fail(Failure::Duplicate { instance, first });
            }
        }
        Ok(())
    }

    fn inverse_rule(&mut self, entity: TypeId, inverse: InverseId) -> Outcome<()> {
        for instance in self.instances(entity) {
            let failure = self.attempt(Some(instance), |machine| {
                let count = machine.inverse_users(&instance.into(), inverse)?.len();
                Ok(match machine.inverse_bounds(&instance.into(), inverse)? {
                    Bounds { low: least, .. } if least > count as i64 => {
                        Some(Failure::TooFewUsers { instance, count, least })
                    }
                    Bounds { high: Some(most), .. } if most < count as i64 => {
                        Some(Failure::TooManyUsers { instance, count, most })
                    }
                    _ => None,
                })
            })?;
            if let Some(failure) = failure.flatten() {
                self.fail(failure);
            }
        }
        Ok(())
    }

    fn global_rule(&mut self, setup: BodyId, condition: &'m GlobalCondition) -> Outcome<()> {
        let evaluate = |machine: &mut Machine<'m>| machine.run(setup, 0, |machine, _| failures(machine, condition));
        for failure in self.attempt(None, evaluate)?.unwrap_or_default() {
            self.fail(failure);
        }
        Ok(())
    }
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
