//! Evaluates a supplied schema's own rules: WHERE, UNIQUE, INVERSE and global. Only FALSE is a fault.

mod compile;
mod eval;
mod known_faults;
mod program;
mod type_values;
mod value;

use foldhash::{HashMap, HashSet};

use crate::express::ast::Logic;
use crate::finding::{Code, Coverage, Findings, Id, Spot, codes, say};
use crate::limits;
use crate::part21::Key;
use crate::schema::{Dictionary, Model, TypeId};
use crate::text::wording::{counted, grouped};
use eval::{Machine, Outcome, Stop};
pub use program::Program;
use program::{BodyId, Expr, Rule, RuleKind};
use value::{Data, Value};

/// Whether another layer has reported the fault that a rule, by owner and label, finds at an instance.
pub type IsReported<'r> = &'r dyn Fn(&str, &str, Id) -> bool;

/// `progress` hears how many rules are done, of how many.
pub fn check(
    program: &Program,
    model: &Model,
    is_reported: IsReported<'_>,
    findings: &mut Findings,
    progress: &mut dyn FnMut(usize, usize),
) -> Coverage {
    let (mut machine, mut is_whole) = (Machine::new(program, model), model.schema_coverage() == Coverage::Done);
    for (number, rule) in program.rules.iter().enumerate() {
        progress(number, program.rules.len());
        machine.start_rule();
        let mut run =
            Run { machine: &mut machine, model, number, rule, is_reported, findings, is_whole: &mut is_whole };
        // A rule that is out of steps has been listed as such, and stops here.
        _ = match &rule.kind {
            &RuleKind::Where(entity, body) if program.dictionary.is_entity(entity) => run.entity_rule(entity, body),
            &RuleKind::Where(type_, body) => run.type_rule(type_, body),
            &RuleKind::Unique(entity, body) => run.unique_rule(entity, body),
            &RuleKind::Inverse(entity, inverse, bounds) => run.inverse_rule(entity, inverse, bounds),
            RuleKind::Global(body, condition) => run.global_rule(*body, condition),
        };
    }
    Coverage::whole_if(is_whole)
}

struct Run<'r, 'm> {
    machine: &'r mut Machine<'m>,
    model: &'m Model,
    number: usize,
    rule: &'m Rule,
    is_reported: IsReported<'r>,
    findings: &'r mut Findings,
    is_whole: &'r mut bool,
}

fn instance(key: Key) -> Value {
    Data::Instance(key).into()
}

impl<'m> Run<'_, 'm> {
    fn name(&self) -> String {
        format!("{}.{}", self.rule.owner, self.rule.label)
    }

    fn instances(&self, entity: TypeId) -> Vec<Key> {
        self.model.matching(|shape| shape.is_known && shape.layout.is_a(entity))
    }

    /// The result, unless it is doubtful or there is none. Only running out of steps ends the rule.
    fn attempt<T>(
        &mut self,
        key: Option<Key>,
        evaluate: impl FnOnce(&mut Machine<'m>) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let stop = match self.machine.attempt(evaluate) {
            Ok((result, is_doubtful)) => return Ok((!is_doubtful).then_some(result)),
            Err(stop) => stop,
        };
        *self.is_whole = false;
        let (name, budget, text) = (self.name(), self.machine.step_budget(), &self.rule.text);
        self.findings.add(&codes::RULE_NOT_EVALUATED, self.number, key.map(|key| self.model.spot(key)), || {
            let reason = match &stop {
                Stop::Steps => format!("it ran out of its budget of {} steps", grouped(budget)),
                Stop::Depth => format!(
                    "it ran out of its depth budget of {} levels, as cyclic data or a long chain makes it",
                    limits::RULE_DEPTH
                ),
                Stop::Size => "it builds a value that is past the budget for size".into(),
                Stop::Error(reason) => format!("in the schema, {reason}"),
            };
            say(
                format!("The rule {name} was not fully evaluated: {reason}."),
                format!("There it has neither passed nor failed. The rule is:\n{text}"),
            )
        });
        if stop == Stop::Steps { Err(stop) } else { Ok(None) }
    }

    fn fail(&mut self, code: &Code, spot: Option<Spot>, message: impl Fn() -> String) {
        let (rule, Dictionary { name, title, .. }) = (self.rule, &*self.machine.program.dictionary);
        if spot.and_then(|spot| spot.instance).is_some_and(|name| (self.is_reported)(&rule.owner, &rule.label, name)) {
            return;
        }
        self.findings.add(code, self.number, spot, || {
            let help = match known_faults::remark(name, rule) {
                Some(remark) => format!("This rule is known to fail on all real files that it applies to: {remark}. It is evaluated as written:"),
                None => format!("Change the data so that the rule holds. {title} demands:"),
            };
            say(message(), format!("{help}\n{}", rule.text)).subject(format!("{}.{}", rule.owner, rule.label))
        });
    }

    fn title(&self, key: Key) -> impl Fn() -> String + use<'m> {
        let model = self.model;
        move || format!("{} ({})", model.name(key), model.shape(key).title(model.index().form(key)))
    }

    fn entity_rule(&mut self, entity: TypeId, body: BodyId) -> Outcome<()> {
        for key in self.instances(entity) {
            if self.attempt(Some(key), |machine| machine.call_truth(body, instance(key)))? == Some(Logic::False) {
                let (title, name) = (self.title(key), self.name());
                self.fail(&codes::WHERE_RULE, Some(self.model.spot(key)), || {
                    format!("{} breaks the rule {name}.", title())
                });
            }
        }
        Ok(())
    }

    fn type_rule(&mut self, type_: TypeId, body: BodyId) -> Outcome<()> {
        let (model, dictionary) = (self.model, &*self.machine.program.dictionary);
        let mut holds: HashMap<TypeId, bool> = HashMap::default();
        let mut slots_of = |shape: &crate::schema::Shape| {
            let slots = shape.layout.slots.iter().enumerate().filter(|_| shape.is_known);
            let mut typed: Vec<_> =
                slots.map(|(number, slot)| (number, type_values::slot_types(dictionary, slot))).collect();
            typed.retain(|(_, types)| {
                types.iter().any(|&it| *holds.entry(it).or_insert_with(|| type_values::may_hold(dictionary, it, type_)))
            });
            typed
        };
        let slots: Vec<_> = model.shapes.iter().map(&mut slots_of).collect();
        if slots.iter().all(Vec::is_empty) {
            return Ok(());
        }
        for key in model.index().keys() {
            for (number, types) in &slots[model.index().form_id(key).0 as usize] {
                let is_broken = self.attempt(Some(key), |machine| {
                    let (value, mut found) = (machine.stored(&instance(key), *number), Vec::new());
                    types
                        .iter()
                        .try_for_each(|&declared| machine.values_of_type(&value, declared, type_, &mut found))?;
                    // The bad values beside it do not make a sound one doubtful.
                    machine.is_doubtful &= found.iter().any(|value| value.as_aggregate().is_some());
                    found.into_iter().try_fold(false, |is_broken, value| {
                        Ok(is_broken || machine.call_truth(body, value)? == Logic::False)
                    })
                })?;
                if is_broken == Some(true) {
                    let (shape, record, name) = (model.shape(key), model.record(key), self.name());
                    let slot = &shape.layout.slots[*number];
                    let Some(value) = record.parameter(slot.part, slot.position) else { continue };
                    self.fail(&codes::WHERE_RULE, Some(Spot::within(value.offset(), model.name(key))), || {
                        format!(
                            "{} is {}, which breaks the rule {name} of its type.",
                            shape.slot_name(slot),
                            value.shown(40)
                        )
                    });
                }
            }
        }
        Ok(())
    }

    // A value's hash does not depend on the caches in its class.
    #[allow(clippy::mutable_key_type)]
    fn unique_rule(&mut self, entity: TypeId, body: BodyId) -> Outcome<()> {
        let mut first_with: HashMap<Value, Key> = HashMap::default();
        for key in self.instances(entity) {
            let values = self.attempt(Some(key), |machine| {
                let values = machine.call_with(body, [instance(key)])?;
                machine.spend(values.extent().size).map(|()| values)
            })?;
            let Some(values) = values.filter(|values| !values.items().iter().any(Value::is_indeterminate)) else {
                continue;
            };
            let first = *first_with.entry(values).or_insert(key);
            if first != key {
                let (title, first, name) = (self.title(key), self.model.name(first), self.name());
                self.fail(&codes::UNIQUE_RULE, Some(self.model.spot(key)), || {
                    format!("{} has the same values as {first}, which breaks the rule {name}.", title())
                });
            }
        }
        Ok(())
    }

    fn inverse_rule(&mut self, entity: TypeId, inverse: usize, bounds: BodyId) -> Outcome<()> {
        for key in self.instances(entity) {
            let measured = self.attempt(Some(key), |machine| {
                Ok((machine.inverse_users(&instance(key), inverse)?.len(), machine.call_with(bounds, [instance(key)])?))
            })?;
            let Some((count, bounds)) = measured else { continue };
            let [least, most] = [0, 1].map(|position| bounds.items().get(position).and_then(Value::as_integer));
            let due = match (least, most) {
                (Some(least), _) if (count as i64) < least => format!("at least {least}"),
                (_, Some(most)) if count as i64 > most => format!("at most {most}"),
                _ => continue,
            };
            let (title, name) = (self.title(key), self.name());
            self.fail(&codes::INVERSE_CARDINALITY, Some(self.model.spot(key)), || {
                format!("{} is referred to by {} as {name}, where {due} must.", title(), counted(count, "instance"))
            });
        }
        Ok(())
    }

    fn global_rule(&mut self, body: BodyId, condition: &'m Expr) -> Outcome<()> {
        let name = self.name();
        let Some(result) = self.attempt(None, |machine| {
            machine.run(body, 0, |machine, _| match condition {
                Expr::Offenders(_) => machine.value(condition),
                _ => machine.truth(condition).map(Value::from),
            })
        })?
        else {
            return Ok(());
        };
        let mut seen = HashSet::default();
        let keys =
            result.items().iter().filter_map(|item| if let Data::Instance(key) = item.data { Some(key) } else { None });
        let offenders: Vec<Key> = keys.filter(|&key| seen.insert(key)).collect();
        for &key in &offenders {
            let title = self.title(key);
            self.fail(&codes::GLOBAL_RULE, Some(self.model.spot(key)), || {
                format!("{} breaks the global rule {name}.", title())
            });
        }
        if matches!(result.data, Data::Logical(Logic::False)) || offenders.is_empty() && !result.items().is_empty() {
            self.fail(&codes::GLOBAL_RULE, None, || format!("The file breaks the global rule {name}."));
        }
        Ok(())
    }
}
