//! What is stated about a document, a version, a representation or a file, under the names that Part 21 uses.

use super::units::written_name;
use crate::graph::{Property, PropertyKind};
use crate::sorting::Order;
use crate::text::Text;
use crate::xml::Element;

struct Properties<'l> {
    language: Option<&'l str>,
    all: Vec<Property>,
}

pub fn of(owner: Element<'_>, language: Option<&str>) -> Vec<Property> {
    let mut properties = Properties { language, all: Vec::new() };
    for child in owner.children() {
        properties.read(child);
    }
    properties.all.order_by_key(|property| property.kind);
    properties.all.shrink_to_fit();
    properties.all
}

impl Properties<'_> {
    fn add(&mut self, kind: PropertyKind, name: &str, value: Option<Text>, stated_by: Element<'_>) {
        let Some(value) = value else { return };
        self.all.push(Property { kind, name: name.into(), value, instance: stated_by.id() });
    }

    fn read(&mut self, child: Element<'_>) {
        let role = |fallback: &str| child.child("Role").and_then(Element::class).unwrap_or_else(|| fallback.into());
        match child.name() {
            "Id" => {
                let mut identifiers = child.identifiers();
                let first = identifiers.next();
                for alias in identifiers.filter(|alias| Some(alias) != first.as_ref()) {
                    self.add(PropertyKind::Identifier, "alias", Some(alias), child);
                }
            }
            "VersionId" => self.add(PropertyKind::Identifier, "version", child.identifiers().next(), child),
            "DocumentTypes" => {
                for class in child.children() {
                    self.add(PropertyKind::Category, "category", class.class_name(), class);
                }
            }
            "DocumentFormat" => child.children().for_each(|format| self.read_group(format)),
            "FileFormat" | "FileCreation" | "FileContent" | "FileSize" | "DocumentCreation" | "DocumentContent"
            | "DocumentSize" => self.read_group(child),
            "ApprovalAssignment" => {
                let status = child.follow("AssignedApproval").and_then(|approval| approval.child("Status")?.class());
                self.add(PropertyKind::Approval, "approval", status, child);
            }
            "DateTimeAssignment" => {
                let date = child.child("AssignedDate").and_then(Element::plain_text);
                self.add(PropertyKind::Date, &role("date"), date, child);
            }
            "SecurityClassificationAssignment" => {
                let level = child.follow("AssignedSecurityClassification").and_then(|it| it.child("Level")?.class());
                self.add(PropertyKind::Security, "security classification", level, child);
            }
            "OrganizationOrPersonInOrganizationAssignment" => match child.follow("AssignedPersonOrOrganization") {
                Some(organization) if organization.is("Organization") => {
                    self.add(PropertyKind::Organization, &role("organization"), self.organization(organization), child);
                }
                Some(person) => self.add(PropertyKind::Person, &role("person"), self.person(person), child),
                None => {}
            },
            _ => {}
        }
    }

    /// A format, creation, content or size property, or a reference to one.
    fn read_group(&mut self, group: Element<'_>) {
        let Some(group) = group.resolved() else { return };
        let language = self.language;
        let words = |name| group.child(name)?.words(language);
        let class = |name| group.child(name)?.class();
        let measure = |name| measure(group.child(name)?);
        for (name, value) in [
            ("data format", class("DataFormat")),
            ("character code", class("CharacterCode")),
            ("creating system", words("CreatingSystem")),
            ("creating interface", words("CreatingInterface")),
            ("operating system", words("OperatingSystem")),
            ("detail level", words("DetailLevel")),
            ("language", class("Languages")),
            ("real world scale", measure("RealWorldScale")),
            ("file size", measure("FileSize")),
            ("page count", measure("PageCount")),
        ] {
            self.add(PropertyKind::Property, name, value, group);
        }
    }

    fn organization(&self, organization: Element<'_>) -> Option<Text> {
        organization.child("Name").and_then(|name| name.words(self.language)).or_else(|| organization.identifier())
    }

    fn person(&self, member: Element<'_>) -> Option<Text> {
        // A person may also hold its memberships.
        let person = member.follow("AssociatedPerson").or_else(|| member.lineage().find(|it| it.is("Person")))?;
        let names: Vec<Text> =
            ["FirstName", "LastName"].into_iter().filter_map(|name| person.child(name)?.plain_text()).collect();
        let name = if names.is_empty() { person.identifier()? } else { names.join(" ").into() };
        match member.follow("AssociatedOrganization").and_then(|it| self.organization(it)) {
            Some(organization) => Some(format!("{name} ({organization})").into()),
            None => Some(name),
        }
    }
}

fn measure(value: Element<'_>) -> Option<Text> {
    let amount = value.child("ValueComponent")?.words(None)?;
    match value.follow("Unit").and_then(written_name) {
        Some(unit) => Some(format!("{amount} {unit}").into()),
        None => Some(amount),
    }
}
