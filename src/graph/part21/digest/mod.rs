//! Reads what a comparison needs: a digest of each part's shape, and where each usage puts its component.

mod gaps;
mod instances;

use foldhash::{HashMap, HashSet};

use super::placements::{self, End};
use super::shapes::{Representation, Shapes, is_geometry};
use crate::finding::Id;
use crate::graph::geometry::{Digest, Geometry, Placement, ShapeDigest};
use crate::graph::{Graph, NodeKind, Usage};
use crate::part21::Key;
use crate::schema::{Attribute, Entity, Model, View};
use instances::{Digests, hash_pair};

pub fn read(model: &Model, shapes: &Shapes, graph: &Graph) -> Geometry {
    let usages: Vec<Usage> = graph.direct_usages().collect();
    let mut reader = Reader::new(model, shapes, &usages);
    let groups = reader.groups();
    let placements: Vec<Option<Placement>> = usages.iter().map(|usage| reader.placement(usage)).collect();
    // Last, since the reading above may use up the budget.
    let gaps = gaps::find(model);

    let shape_of = |view: Id| match model.kept(view) {
        Some(view) if !gaps.shapes => shapes
            .groups_of_view
            .get(&view)
            .into_iter()
            .flatten()
            .map(|&group| groups[group])
            .fold(ShapeDigest::Empty, sum),
        _ => ShapeDigest::Unreadable,
    };
    let views = graph.nodes_of([NodeKind::PartView]);
    let all_groups = || groups.iter().copied().fold(ShapeDigest::Empty, sum);
    let placements = usages.iter().zip(placements).filter_map(|(usage, placement)| match placement? {
        Placement::Unstated if gaps.shapes => None,
        placement => Some((usage.instance, placement)),
    });
    Geometry {
        shapes: views.map(|view| (view.id, shape_of(view.id))).collect(),
        loose_shape: shapes.views_with_geometry().next().is_none().then(all_groups),
        placements: placements.collect(),
        gaps,
    }
}

/// A sum does not depend on the order of the items, nor on how they are spread over representations.
fn sum(one: ShapeDigest, other: ShapeDigest) -> ShapeDigest {
    match (one, other) {
        (ShapeDigest::Of(one), ShapeDigest::Of(other)) => ShapeDigest::Of(one.wrapping_add(other)),
        (ShapeDigest::Empty, only) | (only, ShapeDigest::Empty) => only,
        _ => ShapeDigest::Unreadable,
    }
}

fn shape(digest: Option<Digest>) -> ShapeDigest {
    digest.map_or(ShapeDigest::Unreadable, ShapeDigest::Of)
}

/// The groups of representations of an assembly and of one of its components.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Nesting {
    assembly: usize,
    component: usize,
}

struct Reader<'m> {
    model: &'m Model,
    shapes: &'m Shapes,
    digests: Digests<'m>,
    /// Some exporters place a component with a MAPPED_ITEM in the assembly's shape. That is a placement, not geometry
    /// of the assembly. These are the placements that no usage has taken yet.
    mapped: HashMap<Nesting, Vec<Option<Placement>>>,
}

impl<'m> Reader<'m> {
    fn new(model: &'m Model, shapes: &'m Shapes, usages: &[Usage]) -> Self {
        let mut reader =
            Self { model, shapes, digests: Digests::new(model, rings(shapes)), mapped: HashMap::default() };
        reader.mapped = usages.iter().flat_map(|usage| reader.nestings(usage)).map(|it| (it, Vec::new())).collect();
        reader
    }

    fn nestings(&self, usage: &Usage) -> Vec<Nesting> {
        /// A part has one group, and more only for its shape aspects. The limit keeps the work linear.
        const GROUPS_TRIED: usize = 4;
        let groups = |view: Id| {
            let groups = self.model.kept(view).and_then(|view| self.shapes.groups_of_view.get(&view));
            groups.into_iter().flatten().copied().take(GROUPS_TRIED)
        };
        let with_components = |assembly| groups(usage.component).map(move |component| Nesting { assembly, component });
        groups(usage.assembly).flat_map(with_components).collect()
    }

    /// The shape of each group of representations, by the group's number.
    fn groups(&mut self) -> Vec<ShapeDigest> {
        let shapes = self.shapes;
        let mut groups = vec![ShapeDigest::Empty; shapes.representations.len()];
        let mut seen = HashSet::default();
        for representation in shapes.in_use().filter(|representation| representation.has_geometry) {
            let own = self.representation(representation, &mut seen);
            groups[representation.group] = sum(groups[representation.group], own);
        }
        // A transformation between two representations of one shape moves a body.
        let links = self.model.all(Entity::context_dependent_shape_representation);
        let placing: HashSet<Key> = links.filter_map(|link| link.target(Attribute::representation_relation)).collect();
        let entity = Entity::representation_relationship_with_transformation;
        for key in self.model.keys_of(entity).into_iter().filter(|key| !placing.contains(key)) {
            let Some(relationship) = self.model.view(key, entity) else { continue };
            let first = relationship.target(Attribute::rep_1).and_then(|key| shapes.representation(key));
            if let Some(group) = first.map(|first| first.group).filter(|&group| groups[group] != ShapeDigest::Empty) {
                let moved = self.digest(&relationship, Attribute::transformation_operator);
                groups[group] = sum(groups[group], shape(moved));
            }
        }
        groups
    }

    fn digest(&mut self, view: &View<'_>, attribute: Attribute) -> Option<Digest> {
        self.digests.of(view.target(attribute)?)
    }

    /// `seen` has the items that are counted already, each with its group.
    fn representation(&mut self, representation: &Representation, seen: &mut HashSet<(usize, Key)>) -> ShapeDigest {
        let model = self.model;
        let Some(view) = model.view(representation.key, Entity::representation).and_then(View::if_well_counted) else {
            return ShapeDigest::Unreadable;
        };
        // The context has the units and the tolerance.
        let context = self.digest(&view, Attribute::context_of_items);
        let mut total = ShapeDigest::Empty;
        for name in view.names(Attribute::items) {
            let Some(item) = model.kept(name) else {
                total = ShapeDigest::Unreadable;
                continue;
            };
            if is_geometry(model.shape(item))
                && seen.insert((representation.group, item))
                && self.note_mapped_component(item, representation).is_none()
            {
                let digest = self.digests.of(item).zip(context).map(|(item, context)| hash_pair(item, context));
                total = sum(total, shape(digest));
            }
        }
        total
    }

    /// `None` if the item does not place a component.
    fn note_mapped_component(&mut self, item: Key, assembly: &Representation) -> Option<()> {
        let item = self.model.view(item, Entity::mapped_item)?;
        let map = item.follow(Attribute::mapping_source, Entity::representation_map)?;
        let component = self.shapes.representation(map.target(Attribute::mapped_representation)?)?;
        let nesting = Nesting { assembly: assembly.group, component: component.group };
        self.mapped.get(&nesting)?;
        let end = |view: &View<'_>, attribute, representation| {
            let frame = placements::frame(&view.follow(attribute, Entity::axis2_placement_3d)?)?;
            Some(End { frame, millimetres: self.shapes.unit(representation).millimetres() })
        };
        let ends = end(&map, Attribute::mapping_origin, component).zip(end(&item, Attribute::mapping_target, assembly));
        let placement = match ends {
            Some((component, assembly)) => Some(between(component, assembly)),
            None => self
                .digest(&map, Attribute::mapping_origin)
                .zip(self.digest(&item, Attribute::mapping_target))
                .map(|(origin, target)| Placement::Written(hash_pair(origin, target))),
        };
        self.mapped.get_mut(&nesting).map(|placements| placements.push(placement))
    }

    /// `None` if it cannot be read.
    fn placement(&mut self, usage: &Usage) -> Option<Placement> {
        let Self { model, shapes, .. } = *self;
        if let Ok(placement) = placements::placement(model, shapes, usage) {
            return Some(between(placement.component, placement.assembly));
        }
        let Some(relationships) = shapes.placements.get(&model.kept(usage.instance)?) else {
            let mapped = self.nestings(usage).iter().find_map(|nesting| self.mapped.get_mut(nesting)?.pop());
            return mapped.unwrap_or(Some(Placement::Unstated));
        };
        let mut total: Digest = 0;
        for &key in relationships {
            if let Some(relationship) = model.view(key, Entity::representation_relationship_with_transformation) {
                total = total.wrapping_add(self.digest(&relationship, Attribute::transformation_operator)?);
            }
        }
        Some(Placement::Written(total))
    }
}

fn between(component: End, assembly: End) -> Placement {
    let in_millimetres = |end: End| end.frame.with_origin_scaled(end.millimetres.unwrap_or(1.0));
    Placement::between(in_millimetres(component), in_millimetres(assembly))
}

/// Joins the representations of each group in a ring. A mapped item that leads to one of them shows all.
fn rings(shapes: &Shapes) -> HashMap<Key, Key> {
    let mut next: HashMap<Key, Key> = HashMap::default();
    for representation in &shapes.representations {
        let first = shapes.representations[representation.group].key;
        if first != representation.key {
            let after_first = next.insert(first, representation.key).unwrap_or(first);
            next.insert(representation.key, after_first);
        }
    }
    next
}
