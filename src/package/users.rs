//! Who needs a file, and in which role.

use fixedbitset::FixedBitSet;
use foldhash::{HashMap, HashSet};

use super::LinkRole;
use crate::finding::{Severity, Wording, say};
use crate::graph::{Edge, EdgeKind, Graph, Node, NodeKind, NodeNumber};
use crate::text::wording::{clipped, counted, listed, quoted};

const NAMED_USERS: usize = 3;

#[derive(Default)]
pub struct Users {
    /// The first few, each with its role.
    named: Vec<String>,
    count: usize,
    mandatory: usize,
    informative: usize,
}

impl Users {
    /// One user that states no role.
    pub fn one(title: String) -> Self {
        Self { named: vec![title], count: 1, ..Self::default() }
    }

    fn add(&mut self, other: &Self) {
        self.named.extend(other.named.iter().take(NAMED_USERS - self.named.len()).cloned());
        self.count = self.count.saturating_add(other.count);
        self.mandatory = self.mandatory.saturating_add(other.mandatory);
        self.informative = self.informative.saturating_add(other.informative);
    }

    pub fn role(&self) -> Option<LinkRole> {
        if self.mandatory > 0 {
            Some(LinkRole::Mandatory)
        } else if self.count > 0 && self.informative == self.count {
            Some(LinkRole::Informative)
        } else {
            None
        }
    }

    /// How bad it is if the file is missing or cannot be used.
    pub fn severity(&self) -> Severity {
        if self.role() == Some(LinkRole::Informative) { Severity::Warning } else { Severity::Error }
    }

    /// For a mandatory file that is kept at a web address or on paper.
    pub fn outside(&self, address: &str) -> Wording {
        say(
            format!("The mandatory file {} is kept outside the delivery. {}", quoted(address), self.sentence()),
            "steplens does not open web addresses. Check that you can get it, or ask the sender to deliver it.",
        )
    }

    pub fn sentence(&self) -> String {
        if self.count == 0 {
            return "No part refers to it.".into();
        }
        let mut named = self.named.clone();
        if self.count > named.len() {
            named.push(counted(self.count - named.len(), "other"));
        }
        format!("It is needed by {}.", listed(&named, "and", NAMED_USERS + 1))
    }
}

/// For each node of a graph, the references that end at it.
pub struct References<'g> {
    graph: &'g Graph,
    by_target: HashMap<NodeNumber, Referrers<'g>>,
}

/// The references that end at one node. They are put into words only if a file's users are asked for.
#[derive(Default)]
struct Referrers<'g> {
    first: [Option<&'g Edge>; NAMED_USERS],
    count: usize,
    mandatory: usize,
    informative: usize,
}

impl<'g> References<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let mut by_target: HashMap<NodeNumber, Referrers<'g>> = HashMap::default();
        for edge in graph.edges_of([EdgeKind::Reference]) {
            let referrers = by_target.entry(edge.to).or_default();
            if let Some(slot) = referrers.first.get_mut(referrers.count) {
                *slot = Some(edge);
            }
            referrers.count += 1;
            referrers.mandatory += usize::from(edge.is_mandatory());
            referrers.informative += usize::from(edge.is_informative());
        }
        Self { graph, by_target }
    }

    fn users(&self, &Referrers { first, count, mandatory, informative }: &Referrers<'_>) -> Users {
        let name = |edge: &Edge| {
            format!("{} ({})", title(edge.from, self.graph), edge.role_name().map_or("no role".into(), clipped))
        };
        Users { named: first.into_iter().flatten().map(name).collect(), count, mandatory, informative }
    }

    /// Those who refer to the file, or to a representation, version or document that holds it.
    pub fn users_of(&self, file: &'g Node) -> Users {
        let mut users = Users::default();
        let mut seen = HashSet::default();
        for target in targets_of(file, self.graph) {
            if let Some(referrers) = self.by_target.get(&target.number)
                && seen.insert(target.number)
            {
                users.add(&self.users(referrers));
            }
        }
        for holder in self.graph.holders(file.number) {
            if holder.kind == NodeKind::PartView || users.count == 0 {
                users.add(&Users::one(title(holder.number, self.graph)));
            }
        }
        users
    }
}

/// The nodes at which a mandatory reference ends. Unlike [`References`], it needs no hash table.
pub struct MandatoryTargets<'g> {
    graph: &'g Graph,
    targets: FixedBitSet,
}

impl<'g> MandatoryTargets<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let mut targets = FixedBitSet::with_capacity(graph.nodes.len());
        let mandatory = graph.edges_of([EdgeKind::Reference]).filter(|edge| edge.is_mandatory());
        targets.extend(mandatory.map(|edge| edge.to.index()));
        Self { graph, targets }
    }

    /// Whether the role of the file's users is mandatory.
    pub fn is_mandatory(&self, file: &Node) -> bool {
        targets_of(file, self.graph).any(|target| self.targets.contains(target.number.index()))
    }
}

/// The file, and each representation, version and document that holds it. One may be given several times.
fn targets_of<'g>(file: &'g Node, graph: &'g Graph) -> impl Iterator<Item = &'g Node> {
    let containers = graph.holders(file.number).flat_map(|holder| graph.lineage(holder.number));
    std::iter::once(file).chain(containers)
}

/// Such as "part 'axle'".
fn title(number: NodeNumber, graph: &Graph) -> String {
    let top = graph.top(number);
    let noun = match top.kind {
        NodeKind::Part | NodeKind::PartVersion | NodeKind::PartView => "part".into(),
        NodeKind::Item => graph.entity_name(top).replace('_', " "),
        _ => "document".into(),
    };
    format!("{noun} {}", quoted(&top.label))
}
