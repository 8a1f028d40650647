//! What a reference must lead to, and whether a receiver needs it. The table holds for every edition, so it has
//! only the references that the graph is read from. Any other reference may lead to any element.

use super::Element;
use super::references::ReferenceAttribute;

#[derive(Clone, Copy)]
pub struct Target {
    /// Names of elements or of their subtypes. Empty if any will do.
    pub kinds: &'static [&'static str],
    /// Without it, a usage, a placement or the way from a part to a file is lost.
    pub is_needed: bool,
}

const CLASSES: &[&str] = &["Class", "ExternalClass", "ExternalOwlClass"];
/// The first edition has the second as an element of its own.
const MODELS: &[&str] = &["Representation", "GeometricRepresentation"];
const RELATIONSHIPS: &[&str] = &["RepresentationRelationship", "GeometricRepresentationRelationship"];

impl Target {
    pub fn of(reference: Element<'_>, attribute: ReferenceAttribute) -> Self {
        let needed = |kinds| Self { kinds, is_needed: true };
        let other = |kinds| Self { kinds, is_needed: false };
        match attribute {
            ReferenceAttribute::Role => return other(CLASSES),
            ReferenceAttribute::Context => return other(&["Organization", "Identifier"]),
            ReferenceAttribute::Uid => {}
        }
        let Some(owner) = reference.parent() else { return other(&[]) };
        match (owner.name(), reference.name()) {
            (_, "AssignedDocument") => needed(&["Document", "DocumentVersion", "DocumentDefinition", "File"]),
            (_, "ExternalFile") | ("Files", "DigitalFile") => needed(&["DigitalFile"]),
            ("Components", "Hardcopy") => needed(&["Hardcopy"]),
            ("PartView" | "Occurrence", "DefiningGeometry") | ("AuxiliaryGeometry", "GeometricModel") => needed(MODELS),
            ("ViewOccurrenceRelationship", "Related") => needed(&["Occurrence", "SpecifiedOccurrence"]),
            ("PartViewRelationship", "Related") => Self { kinds: &["PartView"], is_needed: owner.is_usage() },
            ("Placement", "GeometricRepresentationRelationship") => needed(RELATIONSHIPS),
            ("PartVersionRelationship", "Related") => other(&["PartVersion"]),
            ("PartRelationship", "Related") => other(&["Part"]),
            ("DocumentRelationship", "Related") => other(&["Document"]),
            ("DocumentVersionRelationship", "Related") => other(&["DocumentVersion"]),
            ("DocumentDefinitionRelationship", "Related") => other(&["DocumentDefinition"]),
            ("FileRelationship", "Related") => other(&["File"]),
            ("PartView", "InitialContext") | (_, "ViewContext") => other(&["ViewContext"]),
            (_, "Class" | "ExternalClass" | "ExternalOwlClass") => other(CLASSES),
            (_, "Classification") => other(&["Classification"]),
            (_, "Unit" | "DefaultUnit") => other(&["Unit"]),
            (_, "FileFormat" | "FormatProperty") => other(&["FormatProperty"]),
            (_, "FileCreation" | "DocumentCreation") => other(&["CreationProperty"]),
            (_, "PropertyDefinition") => other(&["PropertyDefinition"]),
            (_, "AssignedApproval") => other(&["Approval"]),
            (_, "AssignedSecurityClassification") => other(&["SecurityClassification"]),
            (_, "AssignedPersonOrOrganization") => other(&["Organization", "PersonInOrganization"]),
            (_, "AssociatedOrganization") => other(&["Organization"]),
            (_, "AssociatedPerson") => other(&["Person"]),
            _ => other(&[]),
        }
    }

    pub fn fits(self, element: Element<'_>) -> bool {
        // A file that does not say whether it is digital has a finding of its own.
        let is_file_of_any_medium = element.name() == "File" && element.subtype().is_none();
        let fits =
            |kind: &&str| element.is(kind) || is_file_of_any_medium && matches!(*kind, "DigitalFile" | "Hardcopy");
        self.kinds.is_empty() || self.kinds.iter().any(fits)
    }
}

impl Element<'_> {
    /// Whether it makes one part a component of another.
    pub fn is_usage(self) -> bool {
        match (self.name(), self.subtype()) {
            _ if self.is_reference() => false,
            ("ViewOccurrenceRelationship", None | Some("ViewOccurrenceRelationship")) => {
                let relation = self.child("RelationType").and_then(Self::class);
                relation.is_some_and(|name| name.to_lowercase().contains("assembly"))
            }
            ("ViewOccurrenceRelationship", Some(subtype)) => subtype != "CollectedPartRelationship",
            ("PartViewRelationship", Some(subtype)) => {
                matches!(subtype, "AssemblyViewRelationship" | "NextAssemblyViewUsage" | "PromissoryAssemblyViewUsage")
            }
            _ => false,
        }
    }
}
