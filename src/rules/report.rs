//! Turns the failures of rules into findings.

use super::eval::Stop;
use super::program::Program;
use super::published::{self, Remark};
use crate::finding::{Code, Findings, Grade, Id, Severity, Spot, codes, say};
use crate::limits;
use crate::part21::Key;
use crate::schema::Model;
use crate::text::wording::{counted, grouped};

/// Whether another layer has reported the fault that a rule, given by owner and label, finds at an instance.
pub type IsReported<'r> = &'r dyn Fn(&str, &str, Id) -> bool;

/// How a rule is broken.
#[derive(Clone, Copy)]
pub enum Failure {
    Instance(Key),
    /// An attribute's value breaks a rule of its type.
    Value {
        instance: Key,
        slot: usize,
    },
    Duplicate {
        instance: Key,
        first: Key,
    },
    TooFewUsers {
        instance: Key,
        count: usize,
        least: i64,
    },
    TooManyUsers {
        instance: Key,
        count: usize,
        most: i64,
    },
    GlobalInstance(Key),
    /// A global rule that points at no instance.
    File,
}

impl Failure {
    fn code(self) -> &'static Code {
        match self {
            Self::Instance(_) | Self::Value { .. } => &codes::WHERE_RULE,
            Self::Duplicate { .. } => &codes::UNIQUE_RULE,
            Self::TooFewUsers { .. } | Self::TooManyUsers { .. } => &codes::INVERSE_CARDINALITY,
            Self::GlobalInstance(_) | Self::File => &codes::GLOBAL_RULE,
        }
    }
}

/// Its methods take a rule by its position in the program.
pub struct Reporter<'r> {
    pub program: &'r Program,
    pub model: &'r Model,
    pub is_reported: IsReported<'r>,
    pub findings: &'r mut Findings,
}

impl Reporter<'_> {
    pub fn failure(&mut self, number: usize, failure: Failure) {
        let rule = &self.program.rules[number];
        let spot = spot(self.model, failure);
        let instance = spot.and_then(|spot| spot.instance);
        if instance.is_some_and(|instance| (self.is_reported)(&rule.owner, &rule.label, instance)) {
            return;
        }
        self.findings.add(failure.code(), number, spot, || {
            let remark = published::remark(&self.program.dictionary.name, rule);
            let advice = match remark {
                Some(Remark::AtFault(reason)) => format!(
                    "This rule has a known mistake, so you do not need to change the file for it. {reason} The rule is:"
                ),
                Some(Remark::Meaning(meaning)) => format!("{meaning} The rule is:"),
                None => "Change the data so that it follows this rule of the schema:".into(),
            };
            let help = format!("{advice}\n{}", rule.text);
            let wording = say(message(self.model, failure, &rule.name()), help).subject(rule.name());
            if matches!(remark, Some(Remark::AtFault(_))) {
                wording.severity(Severity::Note).grade(Grade::Harmless)
            } else {
                wording
            }
        });
    }

    pub fn not_evaluated(&mut self, number: usize, instance: Option<Key>, stop: &Stop, step_limit: u64) {
        let rule = &self.program.rules[number];
        let spot = instance.map(|key| self.model.spot(key));
        self.findings.add(&codes::RULE_NOT_EVALUATED, number, spot, || {
            let reason = match stop {
                Stop::Steps => format!("It needs more than the limit of {} steps", grouped(step_limit)),
                Stop::Depth => format!(
                    "It goes past the depth limit of {} levels, which a cycle or a very long chain in the data can cause",
                    limits::RULE_DEPTH
                ),
                Stop::Size => format!(
 "It builds a value that is past the size limit of {} elements, or {} levels of nesting",
 grouped(limits::RULE_VALUE_SIZE as u64), limits::LIST_DEPTH),
                Stop::Error(reason) => format!("The schema file has a mistake: {reason}"),
            };
            let message = format!("The rule {} was not fully evaluated. {reason}.", rule.name());
            let help = format!("It is not known whether the data follows this rule. The rule is:\n{}", rule.text);
            say(message, help).subject(rule.name())
        });
    }
}

fn spot(model: &Model, failure: Failure) -> Option<Spot> {
    match failure {
        Failure::Value { instance, slot } => {
            let slot = &model.shape(instance).layout.slots[slot];
            let record = model.record(instance);
            let value = record.parameter(slot.part, slot.position)?;
            Some(Spot::within(value.offset(), model.name(instance)))
        }
        Failure::Instance(instance)
        | Failure::Duplicate { instance, .. }
        | Failure::TooFewUsers { instance, .. }
        | Failure::TooManyUsers { instance, .. }
        | Failure::GlobalInstance(instance) => Some(model.spot(instance)),
        Failure::File => None,
    }
}

fn message(model: &Model, failure: Failure, rule: &str) -> String {
    let title = |key: Key| format!("{} ({})", model.name(key), model.shape(key).title(model.index().form(key)));
    let wrong_count = |key: Key, count: usize, expected: String| {
        format!("{} breaks the rule {rule}: expected {expected} to refer to it, found {count}.", title(key))
    };
    match failure {
        Failure::Instance(instance) => format!("{} breaks the rule {rule}.", title(instance)),
        Failure::Value { instance, slot } => {
            let shape = model.shape(instance);
            let slot = &shape.layout.slots[slot];
            let record = model.record(instance);
            let value = record.parameter(slot.part, slot.position).map(|value| value.shown(40)).unwrap_or_default();
            format!("{} is {value}, which breaks the rule {rule} of its type.", shape.slot_name(slot))
        }
        Failure::Duplicate { instance, first } => {
            format!("{} has the same values as {}, which breaks the rule {rule}.", title(instance), model.name(first))
        }
        Failure::TooFewUsers { instance, count, least } => {
            wrong_count(instance, count, format!("at least {}", counted(least as usize, "instance")))
        }
        Failure::TooManyUsers { instance, count, most } => {
            wrong_count(instance, count, format!("at most {}", counted(most.max(0) as usize, "instance")))
        }
        Failure::GlobalInstance(instance) => format!("{} breaks the global rule {rule}.", title(instance)),
        Failure::File => format!("The file breaks the global rule {rule}."),
    }
}
