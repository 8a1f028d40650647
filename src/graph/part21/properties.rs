//! What else a file says of its documents: format, size, aliases, approvals, people, dates, security.

use foldhash::HashMap;

use super::nodes::Nodes;
use super::people::{approval_details, when, who};
use super::statements::Category;
use crate::graph::{NodeKind, Property, PropertyKind, non_blank};
use crate::part21::{Key, Value};
use crate::schema::{Attribute, Entity, Model, View};
use crate::text::{Text, is_word};

/// An entity that assigns a person, an organization or a date in a role.
struct RoleAssignment {
    entity: Entity,
    assigned: Attribute,
    role: Entity,
    /// The property's name where the role has none.
    fallback_name: &'static str,
    kind: PropertyKind,
    describe: fn(&Model, Key) -> Option<Text>,
}

const ROLE_ASSIGNMENTS: [RoleAssignment; 4] = [
    RoleAssignment {
        entity: Entity::person_and_organization_assignment,
        assigned: Attribute::assigned_person_and_organization,
        role: Entity::person_and_organization_role,
        fallback_name: "person and organization",
        kind: PropertyKind::Person,
        describe: who,
    },
    RoleAssignment {
        entity: Entity::organization_assignment,
        assigned: Attribute::assigned_organization,
        role: Entity::organization_role,
        fallback_name: "organization",
        kind: PropertyKind::Organization,
        describe: who,
    },
    RoleAssignment {
        entity: Entity::date_assignment,
        assigned: Attribute::assigned_date,
        role: Entity::date_role,
        fallback_name: "date",
        kind: PropertyKind::Date,
        describe: when,
    },
    RoleAssignment {
        entity: Entity::date_and_time_assignment,
        assigned: Attribute::assigned_date_and_time,
        role: Entity::date_time_role,
        fallback_name: "date and time",
        kind: PropertyKind::Date,
        describe: when,
    },
];

/// A property's name and value.
type Named = (Text, Text);

struct Attacher<'a, 'm> {
    model: &'m Model,
    nodes: &'a mut Nodes<'m>,
}

pub fn attach<'m>(model: &'m Model, nodes: &mut Nodes<'m>, categories: &[Category]) {
    if !nodes.iter().any(|node| node.kind.is_document_data()) {
        return;
    }
    let mut attacher = Attacher { model, nodes };
    attacher.document_properties();
    attacher.identifiers();
    attacher.categories(categories);
    attacher.approvals();
    for kind in &ROLE_ASSIGNMENTS {
        attacher.assignments(model.all(kind.entity), kind.kind, |assignment| {
            let role =
                non_blank(assignment.follow(Attribute::role, kind.role).and_then(|role| role.text(Attribute::name)));
            let value = (kind.describe)(model, assignment.target(kind.assigned)?)?;
            Some((role.unwrap_or_else(|| kind.fallback_name.into()), value))
        });
    }
    attacher.assignments(model.all(Entity::security_classification_assignment), PropertyKind::Security, security);
}

fn security(assignment: &View<'_>) -> Option<Named> {
    let classification =
        assignment.follow(Attribute::assigned_security_classification, Entity::security_classification)?;
    let level = classification.follow(Attribute::security_level, Entity::security_classification_level)?;
    let purpose = non_blank(classification.text(Attribute::purpose));
    Some(("security classification".into(), with_remark(level.text(Attribute::name)?, purpose)))
}

fn with_remark(text: Text, remark: Option<Text>) -> Text {
    match remark {
        Some(remark) => format!("{text} ({remark})").into(),
        None => text,
    }
}

impl<'m> Attacher<'_, 'm> {
    fn takes_properties(&self, key: Key) -> bool {
        self.nodes.kind(key).is_some_and(NodeKind::is_document_data)
    }

    fn add(&mut self, target: Key, kind: PropertyKind, (name, value): &Named, statement: Key) {
        let instance = self.model.name(statement);
        if self.model.budget.spend_on_entry(name.len() + value.len())
            && let Some(node) = self.nodes.get_mut(target)
        {
            let properties = &mut node.details_mut().properties;
            if properties.is_empty() {
                // Most nodes have one property, and `push` alone would make room for four.
                properties.reserve_exact(1);
            }
            properties.push(Property { kind, name: name.clone(), value: value.clone(), instance });
        }
    }

    /// `read` finds the name and value that an assignment gives to each of its items.
    fn assignments(
        &mut self,
        assignments: impl Iterator<Item = View<'m>>,
        kind: PropertyKind,
        read: impl Fn(&View<'_>) -> Option<Named>,
    ) {
        for assignment in assignments {
            let targets: Vec<Key> =
                assignment.targets(Attribute::items).filter(|&target| self.takes_properties(target)).collect();
            if targets.is_empty() {
                continue;
            }
            let Some(property) = read(&assignment) else { continue };
            for target in targets {
                self.add(target, kind, &property, assignment.key);
            }
        }
    }

    fn categories(&mut self, categories: &[Category]) {
        for category in categories {
            let Some(name) = category.name.clone().filter(|name| name != "document") else { continue };
            let property = ("category".into(), name);
            for &product in &category.products {
                if self.takes_properties(product) {
                    self.add(product, PropertyKind::Category, &property, category.key);
                }
            }
        }
    }

    /// Version labels and aliases. An alias is valid within an organization, or a scope that its role describes.
    fn identifiers(&mut self) {
        let model = self.model;
        let mut organizations: HashMap<Key, Key> = HashMap::default();
        for assignment in model.all(Entity::organization_assignment) {
            let Some(organization) = assignment.target(Attribute::assigned_organization) else { continue };
            organizations.extend(assignment.targets(Attribute::items).map(|item| (item, organization)));
        }
        let assignments = model.all_but(Entity::identification_assignment, Entity::external_identification_assignment);
        self.assignments(assignments, PropertyKind::Identifier, |assignment| {
            let role = assignment.follow(Attribute::role, Entity::identification_role)?;
            let scope = non_blank(role.text(Attribute::description))
                .or_else(|| who(model, *organizations.get(&assignment.key)?));
            Some((role.text(Attribute::name)?, with_remark(assignment.text(Attribute::assigned_id)?, scope)))
        });
    }

    fn approvals(&mut self) {
        let details = approval_details(self.model);
        self.assignments(self.model.all(Entity::approval_assignment), PropertyKind::Approval, |assignment| {
            let approval = assignment.follow(Attribute::assigned_approval, Entity::approval)?;
            let status = approval.follow(Attribute::status, Entity::approval_status)?.text(Attribute::name)?;
            let mut value = String::from(with_remark(status, non_blank(approval.text(Attribute::level))));
            for detail in details.get(&approval.key).into_iter().flatten() {
                value.push_str("; ");
                value.push_str(detail);
            }
            Some(("approval".into(), value.into()))
        });
    }

    /// A file may have several 'document property' definitions. They are merged.
    fn document_properties(&mut self) {
        let model = self.model;
        let languages = languages(model);
        for link in model.all(Entity::property_definition_representation) {
            let Some(definition) = link.follow(Attribute::definition, Entity::property_definition) else { continue };
            let Some(target) = definition.target(Attribute::definition) else { continue };
            let is_document_property = |name: Text| is_word(&name, "document property");
            if !self.takes_properties(target) || !definition.text(Attribute::name).is_some_and(is_document_property) {
                continue;
            }
            let Some(representation) = link.follow(Attribute::used_representation, Entity::representation) else {
                continue;
            };
            for item in representation.targets(Attribute::items) {
                if let Some(property) = item_property(model, item) {
                    self.add(target, PropertyKind::Property, &property, item);
                }
            }
            if let Some(language) =
                languages.get(&representation.key).and_then(|&group| model.view(group, Entity::group))
                && let Some(name) = language.text(Attribute::name)
            {
                self.add(target, PropertyKind::Property, &("language".into(), name), representation.key);
            }
        }
    }
}

/// For each item of a language assignment, the group that names the language.
fn languages(model: &Model) -> HashMap<Key, Key> {
    let mut languages = HashMap::default();
    for assignment in model.all(Entity::language_assignment) {
        let Some(language) = assignment.target(Attribute::assigned_class) else { continue };
        languages.extend(assignment.targets(Attribute::items).map(|item| (item, language)));
    }
    languages
}

fn scalar(value: Value<'_>) -> Option<Text> {
    value.untyped().text().or_else(|| Some(value.untyped().real()?.to_string().into()))
}

fn item_property(model: &Model, key: Key) -> Option<Named> {
    let item = model.view(key, Entity::representation_item)?;
    let name = item.text(Attribute::name)?;
    if model.is(key, Entity::planar_extent) {
        let width = scalar(item.value(Attribute::size_in_x)?)?;
        let height = scalar(item.value(Attribute::size_in_y)?)?;
        return Some((name, format!("{width} × {height}").into()));
    }
    let Some(amount) = item.value(Attribute::value_component).and_then(scalar) else {
        return Some((name, item.text(Attribute::description)?));
    };
    match item.follow(Attribute::unit_component, Entity::named_unit).and_then(|unit| unit_name(&unit)) {
        Some(unit) => Some((name, format!("{amount} {unit}").into())),
        None => Some((name, amount)),
    }
}

fn unit_name(unit: &View<'_>) -> Option<Text> {
    non_blank(unit.text(Attribute::name)).or_else(|| {
        let prefix = unit.item(Attribute::prefix).unwrap_or_default();
        Some(format!("{prefix}{}", unit.item(Attribute::name)?).to_lowercase().into())
    })
}
