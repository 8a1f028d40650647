//! One of the two deliveries: its parts, with all that is compared of them.

use foldhash::{HashMap, HashSet};

use super::Delivery;
use crate::finding::Id;
use crate::graph::geometry::{Gaps, Geometry, Placement, ShapeDigest};
use crate::graph::{Node, NodeKind, Usage};
use crate::report::{FileReport, Verdict};
use crate::structure::{Arrival, Part, PartUse, states_version};
use crate::text::wording::quoted;

pub struct StepFile<'d> {
    pub report: &'d FileReport,
    pub geometry: Option<&'d Geometry>,
    pub gaps: Gaps,
    /// The part that each view is, as an index into the structure's parts.
    pub part_of: HashMap<Id, usize>,
}

pub struct Component {
    pub part: usize,
    pub count: f64,
    pub closes_cycle: bool,
    /// One for each usage. `None` if any is not known.
    pub placements: Option<Vec<Placement>>,
}

pub struct PartFacts<'d> {
    pub part: &'d Part,
    /// The id, or nothing where it does not name the part.
    pub key: &'d str,
    pub components: Vec<Component>,
    pub parents: Vec<usize>,
    /// `None` where the format holds no shapes.
    pub shape: Option<ShapeDigest>,
    /// Why its shape and its components are not in hand, if they are in a file that was not read.
    pub absent_model: Option<String>,
    /// Those of the file that defines it. For documents, also those of the files that name it.
    pub gaps: Gaps,
}

pub struct Side<'d> {
    /// 'earlier' or 'newer'
    pub name: &'static str,
    pub delivery: &'d Delivery,
    pub files: Vec<StepFile<'d>>,
    pub parts: Vec<PartFacts<'d>>,
    /// Why the delivery may have references that it does not show.
    pub hidden_documents: Option<String>,
}

impl<'d> Side<'d> {
    pub fn new(name: &'static str, delivery: &'d Delivery) -> Self {
        let files = delivery.report.files.iter().map(|report| {
            let geometry = delivery.geometries.get(&report.path);
            let is_damaged = report.is_cut_off_or_unreadable() || geometry.is_none() && report.lost > 0;
            let gaps = if is_damaged { Gaps::ALL } else { geometry.map(|it| it.gaps).unwrap_or_default() };
            StepFile { report, geometry, gaps, part_of: HashMap::default() }
        });
        let mut side = Self { name, delivery, files: files.collect(), parts: Vec::new(), hidden_documents: None };
        for part in &delivery.report.structure.parts {
            side.add_part(part);
        }
        for part_use in &delivery.report.structure.uses {
            let &PartUse { parent, child, count, closes_cycle } = part_use;
            side.parts[parent].components.push(Component { part: child, count, closes_cycle, placements: None });
            side.parts[child].parents.push(parent);
        }
        side.add_stubs_and_placements();
        let damaged = side.files.iter().find(|file| file.gaps.documents);
        side.hidden_documents = damaged.map(|file| side.fault_in(&file.report.path));
        side
    }

    pub fn is_readable(&self) -> bool {
        self.files.iter().any(|file| file.report.verdict != Verdict::Unreadable)
    }

    pub fn file_number(&self, path: &str) -> Option<usize> {
        self.files.binary_search_by(|file| file.report.path.as_str().cmp(path)).ok()
    }

    fn add_part(&mut self, part: &'d Part) {
        let number = self.file_number(&part.file).unwrap_or_default();
        let file = &mut self.files[number];
        file.part_of.insert(part.node, self.parts.len());
        let model = part.model.as_ref().filter(|model| model.path != part.file);
        self.parts.push(PartFacts {
            part,
            key: if is_placeholder(&part.id) { "" } else { &part.id },
            components: Vec::new(),
            parents: Vec::new(),
            shape: file.geometry.and_then(|geometry| geometry.shapes.get(&part.node)).copied(),
            absent_model: model.map(|model| absence(&model.path, model.arrival, self.name)),
            gaps: file.gaps,
        });
    }

    /// The structure names only the view that defines each part. Its stubs are found from the usages, or by their ids.
    fn add_stubs_and_placements(&mut self) {
        let by_id: HashMap<&str, usize> =
            self.parts.iter().enumerate().rev().map(|(number, facts)| (facts.part.id.as_str(), number)).collect();
        for file in &mut self.files {
            let mut usages: HashMap<usize, Vec<Usage>> = HashMap::default();
            for usage in file.report.graph.direct_usages() {
                if let Some(&parent) = file.part_of.get(&usage.assembly) {
                    usages.entry(parent).or_default().push(usage);
                }
            }
            for (&parent, usages) in &usages {
                // The structure lists a parent's components in the order in which its usages first name them.
                let mut seen = HashSet::default();
                let views: Vec<Id> =
                    usages.iter().map(|usage| usage.component).filter(|&view| seen.insert(view)).collect();
                let components = &self.parts[parent].components;
                if views.len() == components.len() {
                    file.part_of.extend(views.into_iter().zip(components.iter().map(|component| component.part)));
                }
            }
            for view in file.report.graph.nodes_of([NodeKind::PartView]) {
                if let Some(&part) =
                    file.part_of.get(&view.id).or(by_id.get(file.report.graph.top(view.number).label.as_str()))
                {
                    file.part_of.insert(view.id, part);
                    self.parts[part].gaps.documents |= file.gaps.documents;
                }
            }
            for (parent, usages) in usages {
                file.add_placements(&usages, &mut self.parts[parent].components);
            }
        }
    }

    /// Why the list of a part's components may be short.
    pub fn hidden_components(&self, part: usize) -> Option<String> {
        let facts = &self.parts[part];
        facts.absent_model.clone().or_else(|| facts.gaps.parts.then(|| self.fault_in(&facts.part.file)))
    }

    pub fn fault_in(&self, path: &str) -> String {
        format!("{} in the {} delivery could not be read whole", quoted(path), self.name)
    }
}

impl StepFile<'_> {
    fn add_placements(&self, usages: &[Usage], components: &mut [Component]) {
        let mut by_part: HashMap<Option<usize>, Vec<Option<Placement>>> = HashMap::default();
        for usage in usages {
            let placement = self.geometry.and_then(|geometry| geometry.placements.get(&usage.instance));
            by_part.entry(self.part_of.get(&usage.component).copied()).or_default().push(placement.copied());
        }
        if by_part.len() == components.len() {
            for component in components {
                component.placements = by_part.remove(&Some(component.part)).and_then(|all| all.into_iter().collect());
            }
        }
    }
}

impl PartFacts<'_> {
    /// The version that its assembly asks for, where one is stated.
    pub fn version(&self) -> Option<&str> {
        Some(self.part.version.as_str()).filter(|version| states_version(version))
    }

    /// The version in the file that defines it.
    pub fn own_version(&self) -> Option<&str> {
        self.part.found_version.as_deref().or(self.version())
    }
}

/// Why the content of a file is not in hand, as the end of a sentence.
pub fn absence(path: &str, arrival: Arrival, side: &str) -> String {
    let path = quoted(path);
    match arrival {
        Arrival::Arrived => format!("it could not be read from {path} in the {side} delivery"),
        Arrival::Outside => format!("{path} is kept outside the {side} delivery"),
        Arrival::NotChecked => format!("the {side} STEP file was given without {path}"),
        Arrival::Ambiguous => format!("several files of the {side} delivery fit {path}"),
        Arrival::Damaged => format!("{path} is damaged in the {side} delivery"),
        Arrival::Missing => format!("{path} is missing from the {side} delivery"),
    }
}

/// A label falls back on the instance name, which the next export changes.
fn is_instance_name(label: &str) -> bool {
    label.strip_prefix('#').is_some_and(|digits| digits.parse::<u64>().is_ok())
}

/// Open CASCADE gives a part with no name its own name and version, and a serial number.
fn is_placeholder(id: &str) -> bool {
    is_instance_name(id) || id.starts_with("Open CASCADE STEP translator")
}

/// A node's label, unless the next export would change it.
pub fn lasting_label(node: &Node) -> &str {
    if node.stated_id().is_none() && is_instance_name(&node.label) { "" } else { &node.label }
}
