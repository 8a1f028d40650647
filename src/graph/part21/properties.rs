//! What else a file says of its documents: format, size, aliases, approvals, people, dates, security.

use foldhash::HashMap;

use super::nodes::Nodes;
use super::people::{approval_details, when, who};
use crate::graph::telling;
use crate::graph::{NodeKind, Property, PropertyKind};
use crate::part21::{Key, Value};
use crate::schema::{Model, View};

fn is_document_data(kind: NodeKind) -> bool {
    use NodeKind::*;
    matches!(kind, Document | DocumentVersion | Representation | File | PlainDocument)
}

struct Attacher<'a, 'm> {
    model: &'m Model,
    nodes: &'a mut Nodes<'m>,
}

#[inline(never)]
pub fn attach<'m>(model: &'m Model, nodes: &mut Nodes<'m>) {
    use PropertyKind::*;
    if !nodes.iter_mut().any(|node| is_document_data(node.kind)) {
        return;
    }
    let mut attacher = Attacher { model, nodes };
    attacher.document_properties();

    let scopes: HashMap<Key, Key> = (model.all("organization_assignment"))
        .filter_map(|assignment| Some((assignment.targets("items"), assignment.target("assigned_organization")?)))
        .flat_map(|(items, organization)| items.into_iter().map(move |item| (item, organization)))
        .collect();
    attacher.assignments("identification_assignment", "items", Identifier, |assignment| {
        let role = assignment
            .follow("role", "identification_role")
            .filter(|_| !model.is(assignment.key, "external_identification_assignment"))?;
        let scope = telling(role.text("description")).or_else(|| who(model, *scopes.get(&assignment.key)?));
        Some((role.text("name")?, with_remark(assignment.text("assigned_id")?, scope)))
    });
    attacher.assignments("product_related_product_category", "products", Category, |category| {
        Some(("category".into(), category.text("name").filter(|name| name != "document")?))
    });
    let details = approval_details(model);
    attacher.assignments("approval_assignment", "items", Approval, |assignment| {
        let approval = assignment.follow("assigned_approval", "approval")?;
        let status =
            with_remark(approval.follow("status", "approval_status")?.text("name")?, telling(approval.text("level")));
        let parts: Vec<&str> =
            [&status].into_iter().chain(details.get(&approval.key).into_iter().flatten()).map(String::as_str).collect();
        Some(("approval".into(), parts.join("; ")))
    });
    type Wording = fn(&Model, Key) -> Option<String>;
    let with_roles: [(&'static str, &str, PropertyKind, Wording); 4] = [
        ("person_and_organization_assignment", "person_and_organization", Person, who),
        ("organization_assignment", "organization", Organization, who),
        ("date_assignment", "date", Date, when),
        ("date_and_time_assignment", "date_and_time", Date, when),
    ];
    for (entity, assigned, kind, wording) in with_roles {
        let role_entity = format!("{}_role", assigned.replace("date_and_time", "date_time"));
        attacher.assignments(entity, "items", kind, |assignment| {
            let role = telling(assignment.follow("role", &role_entity).and_then(|role| role.text("name")));
            Some((
                role.unwrap_or_else(|| assigned.replace('_', " ")),
                wording(model, assignment.target(&format!("assigned_{assigned}"))?)?,
            ))
        });
    }
    attacher.assignments("security_classification_assignment", "items", Security, |assignment| {
        let classification = assignment.follow("assigned_security_classification", "security_classification")?;
        let level = classification.follow("security_level", "security_classification_level")?.text("name")?;
        Some(("security classification".into(), with_remark(level, telling(classification.text("purpose")))))
    });
}

fn with_remark(text: String, remark: Option<String>) -> String {
    remark.map_or(text.clone(), |remark| format!("{text} ({remark})"))
}

impl Attacher<'_, '_> {
    fn takes_properties(&self, key: Key) -> bool {
        self.nodes.kind(key).is_some_and(is_document_data)
    }

    fn add(&mut self, target: Key, kind: PropertyKind, (name, value): (String, String), statement: Key) {
        let instance = self.model.name(statement);
        self.nodes.get_mut(target).into_iter().for_each(|node| {
            node.properties.push(Property { kind, name: name.clone(), value: value.clone(), instance })
        });
    }

    /// `read` gives the name and value that an instance of `entity` assigns to each of its `items`.
    fn assignments(
        &mut self,
        entity: &'static str,
        items: &str,
        kind: PropertyKind,
        read: impl Fn(&View<'_>) -> Option<(String, String)>,
    ) {
        for assignment in self.model.all(entity) {
            let mut targets = assignment.targets(items);
            targets.retain(|&target| self.takes_properties(target));
            if let Some(property) = targets.first().and_then(|_| read(&assignment)) {
                targets.into_iter().for_each(|target| self.add(target, kind, property.clone(), assignment.key));
            }
        }
    }

    /// A file may have several 'document property' definitions. They are merged.
    fn document_properties(&mut self) {
        let model = self.model;
        let languages: HashMap<Key, String> = (model.all("language_assignment"))
            .filter_map(|assignment| {
                Some((assignment.targets("items"), assignment.follow("assigned_class", "group")?.text("name")?))
            })
            .flat_map(|(items, language)| items.into_iter().map(move |item| (item, language.clone())))
            .collect();
        for link in model.all("property_definition_representation") {
            let Some(definition) = link.follow("definition", "property_definition") else { continue };
            let Some(target) = definition.target("definition").filter(|&target| self.takes_properties(target)) else {
                continue;
            };
            let is_document_property =
                definition.text("name").is_some_and(|name| name.trim().eq_ignore_ascii_case("document property"));
            let Some(representation) =
                link.follow("used_representation", "representation").filter(|_| is_document_property)
            else {
                continue;
            };
            for item in representation.targets("items") {
                if let Some(property) = model
                    .view(item, "representation_item")
                    .and_then(|item| Some((item.text("name")?, item_value(model, item.key)?)))
                {
                    self.add(target, PropertyKind::Property, property, item);
                }
            }
            if let Some(language) = languages.get(&representation.key) {
                self.add(target, PropertyKind::Property, ("language".into(), language.clone()), representation.key);
            }
        }
    }
}

fn scalar(value: Value<'_>) -> Option<String> {
    value.untyped().string().or_else(|| Some(value.untyped().real()?.to_string()))
}

fn item_value(model: &Model, key: Key) -> Option<String> {
    let item = model.view(key, "representation_item")?;
    if let Some(extent) = model.view(key, "planar_extent") {
        return Some(format!("{} × {}", scalar(extent.value("size_in_x")?)?, scalar(extent.value("size_in_y")?)?));
    }
    let Some(amount) = item.value("value_component").and_then(scalar) else { return item.text("description") };
    let unit = item.follow("unit_component", "named_unit").and_then(|unit| {
        let word = |attribute| {
            unit.value(attribute).filter(|value| value.kind() == crate::part21::Kind::Enumeration).map(Value::name)
        };
        telling(unit.text("name"))
            .or_else(|| Some((word("prefix").unwrap_or_default() + &word("name")?).to_lowercase()))
    });
    Some(unit.map_or(amount.clone(), |unit| format!("{amount} {unit}")))
}
