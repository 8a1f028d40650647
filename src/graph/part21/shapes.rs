//! Which representations make the shape of each part. Of the geometry itself only the entities are looked at,
//! which the index has, so none of it is parsed a second time.

use std::cell::LazyCell;

use foldhash::{HashMap, HashSet};

use super::units::LengthUnit;
use crate::part21::Key;
use crate::schema::{Attribute, Entity, Model, Shape, View};
use crate::text::Text;

pub struct Representation {
    pub key: Key,
    /// It has an item that is more than a placement, or one that could not be read.
    pub has_geometry: bool,
    /// An index into [`Shapes::units`].
    unit: usize,
    /// Representations that are joined by relationships show one shape. This is the index of the first of them.
    pub group: usize,
}

pub struct Shapes {
    /// Every shape representation, in file order.
    pub representations: Vec<Representation>,
    /// For each product definition, the groups of representations that are linked to it.
    pub groups_of_view: HashMap<Key, Vec<usize>>,
    /// For each usage, the representation relationships that place its component.
    pub placements: HashMap<Key, Vec<Key>>,
    /// The first relationship with a transformation that places no usage.
    pub loose_placement: Option<Key>,
    groups_with_geometry: HashSet<usize>,
    /// The groups that are linked to a view only through one of its shape aspects.
    groups_of_aspects: HashSet<usize>,
    units: Vec<LengthUnit>,
}

impl Shapes {
    pub fn read(model: &Model) -> Self {
        let mut shapes = Self {
            representations: Vec::new(),
            groups_of_view: HashMap::default(),
            placements: HashMap::default(),
            loose_placement: None,
            groups_with_geometry: HashSet::default(),
            groups_of_aspects: HashSet::default(),
            units: Vec::new(),
        };
        shapes.read_representations(model);
        let placing = shapes.read_placements(model);
        shapes.make_groups(model, &placing);
        shapes.link_to_views(model);
        shapes
    }

    fn read_representations(&mut self, model: &Model) {
        let mut unit_of_context: HashMap<Option<Key>, usize> = HashMap::default();
        let mut keys = model.keys_of(Entity::shape_representation);
        // Some exporters link a part to a plain REPRESENTATION, or to one that the schema does not have.
        keys.extend(
            model
                .all(Entity::shape_definition_representation)
                .filter_map(|link| link.target(Attribute::used_representation)),
        );
        keys.sort_unstable();
        keys.dedup();
        for key in keys {
            let view = model.view(key, Entity::representation).and_then(View::if_well_counted);
            let context = view.as_ref().and_then(|view| view.target(Attribute::context_of_items));
            let unit = *unit_of_context.entry(context).or_insert_with(|| {
                self.units
                    .push(context.map_or(LengthUnit::Unreadable, |context| LengthUnit::of_context(model, context)));
                self.units.len() - 1
            });
            let may_be_geometry = |name| model.kept(name).is_none_or(|item| is_geometry(model.shape(item)));
            let has_geometry = view.is_none_or(|view| view.names(Attribute::items).any(may_be_geometry));
            self.representations.push(Representation { key, has_geometry, unit, group: self.representations.len() });
        }
    }

    /// Gives the relationships that place a component. They join two parts, not two views of one shape.
    fn read_placements(&mut self, model: &Model) -> HashSet<Key> {
        let mut placing = HashSet::default();
        for link in model.all(Entity::context_dependent_shape_representation) {
            let Some(relationship) = link.target(Attribute::representation_relation) else { continue };
            placing.insert(relationship);
            let shape = link.follow(Attribute::represented_product_relation, Entity::property_definition);
            if let Some(usage) = shape.and_then(|shape| shape.target(Attribute::definition)) {
                self.placements.entry(usage).or_default().push(relationship);
            }
        }
        placing
    }

    fn make_groups(&mut self, model: &Model, placing: &HashSet<Key>) {
        let mut neighbours: HashMap<usize, Vec<usize>> = HashMap::default();
        for key in model.keys_of(Entity::representation_relationship).into_iter().filter(|key| !placing.contains(key)) {
            let Some(relationship) = model.view(key, Entity::representation_relationship) else { continue };
            if model.is(key, Entity::representation_relationship_with_transformation)
                && model.is(key, Entity::shape_representation_relationship)
            {
                self.loose_placement.get_or_insert(key);
            }
            let end = |attribute| self.position(relationship.target(attribute)?);
            if let (Some(one), Some(other)) = (end(Attribute::rep_1), end(Attribute::rep_2)) {
                neighbours.entry(one).or_default().push(other);
                neighbours.entry(other).or_default().push(one);
            }
        }
        for first in 0..self.representations.len() {
            let mut open = neighbours.remove(&first).unwrap_or_default();
            while let Some(next) = open.pop() {
                self.representations[next].group = first;
                open.extend(neighbours.remove(&next).unwrap_or_default());
            }
        }
        self.groups_with_geometry =
            self.representations.iter().filter(|it| it.has_geometry).map(|it| it.group).collect();
    }

    fn link_to_views(&mut self, model: &Model) {
        let mut linked_directly = HashSet::default();
        for link in model.all(Entity::shape_definition_representation) {
            let representation = link.target(Attribute::used_representation).and_then(|key| self.representation(key));
            let Some(group) = representation.map(|representation| representation.group) else { continue };
            let Some(property) = link.follow(Attribute::definition, Entity::property_definition) else { continue };
            let Some(view) = shape_owner(model, &property) else { continue };
            self.groups_of_view.entry(view).or_default().push(group);
            if property.target(Attribute::definition) == Some(view) {
                linked_directly.insert(group);
            } else {
                self.groups_of_aspects.insert(group);
            }
        }
        self.groups_of_aspects.retain(|group| !linked_directly.contains(group));
        for groups in self.groups_of_view.values_mut() {
            groups.sort_unstable();
            groups.dedup();
        }
    }

    fn position(&self, key: Key) -> Option<usize> {
        self.representations.binary_search_by_key(&key, |representation| representation.key).ok()
    }

    pub fn representation(&self, key: Key) -> Option<&Representation> {
        self.position(key).map(|position| &self.representations[position])
    }

    pub fn unit(&self, representation: &Representation) -> &LengthUnit {
        &self.units[representation.unit]
    }

    pub fn belongs_to(&self, representation: &Representation, view: Key) -> bool {
        self.groups_of_view.get(&view).is_some_and(|groups| groups.binary_search(&representation.group).is_ok())
    }

    /// The product definitions that lead to geometry.
    pub fn views_with_geometry(&self) -> impl Iterator<Item = Key> {
        let has_geometry = |groups: &[usize]| groups.iter().any(|group| self.groups_with_geometry.contains(group));
        self.groups_of_view.iter().filter(move |(_, groups)| has_geometry(groups)).map(|(&view, _)| view)
    }

    /// The representations that parts lead to. If none has geometry, importers fall back on the others that have.
    pub fn in_use(&self) -> impl Iterator<Item = &Representation> {
        let linked: HashSet<usize> = self.groups_of_view.values().flatten().copied().collect();
        let falls_back = linked.is_disjoint(&self.groups_with_geometry);
        self.representations.iter().filter(move |it| linked.contains(&it.group) || falls_back && it.has_geometry)
    }

    /// A representation that no part leads to, not even through a mapped item, with an item of one of the entities
    /// that no part's own shape has.
    pub fn loose(&self, model: &Model, entities: &[Entity]) -> Option<Key> {
        let mut linked: HashSet<usize> = self.groups_of_view.values().flatten().copied().collect();
        let mapped =
            model.all(Entity::representation_map).filter_map(|map| map.target(Attribute::mapped_representation));
        linked.extend(mapped.filter_map(|key| self.representation(key)).map(|representation| representation.group));
        let items = |it: &Representation| {
            let items = model
                .view(it.key, Entity::representation)
                .map(|view| view.targets(Attribute::items).collect::<Vec<_>>());
            items.into_iter().flatten().filter(|&item| entities.iter().any(|&entity| model.is(item, entity)))
        };
        let with_geometry = || self.representations.iter().filter(|it| it.has_geometry);
        let shown = LazyCell::new(|| {
            let own =
                with_geometry().filter(|it| linked.contains(&it.group) && !self.groups_of_aspects.contains(&it.group));
            own.flat_map(items).collect::<HashSet<Key>>()
        });
        let mut loose = with_geometry().filter(|it| !linked.contains(&it.group));
        loose.find(|it| items(it).any(|item| !shown.contains(&item))).map(|it| it.key)
    }

    /// The names of the length units of the representations in use, sorted.
    pub fn length_units(&self) -> Vec<String> {
        let used: HashSet<usize> = self.in_use().map(|representation| representation.unit).collect();
        let mut names: Vec<String> = used
            .into_iter()
            .filter_map(|unit| match &self.units[unit] {
                LengthUnit::Stated { name, .. } => Some(name.clone()),
                _ => None,
            })
            .collect();
        names.sort();
        names.dedup();
        names
    }
}

/// An entity that no dictionary knows may be geometry too.
pub fn is_geometry(item: &Shape) -> bool {
    let is_item = item.is(Entity::geometric_representation_item)
        || item.is(Entity::topological_representation_item)
        || item.is(Entity::mapped_item);
    let only_places =
        item.is(Entity::placement) || item.is(Entity::direction) || item.is(Entity::cartesian_transformation_operator);
    !item.is_readable() || is_item && !only_places && !item.is(Entity::styled_item)
}

/// The product definition whose shape a property is. A model of several bodies may give each as a shape aspect.
fn shape_owner(model: &Model, property: &View<'_>) -> Option<Key> {
    // A centroid is a point in a shape representation, but it is not the shape.
    let is_validation = |name: Text| name.to_lowercase().contains("validation");
    if !model.is(property.key, Entity::product_definition_shape)
        && property.text(Attribute::name).is_some_and(is_validation)
    {
        return None;
    }
    let owner = property.target(Attribute::definition)?;
    let owner = match model.view(owner, Entity::shape_aspect) {
        Some(aspect) => {
            aspect.follow(Attribute::of_shape, Entity::property_definition)?.target(Attribute::definition)?
        }
        None => owner,
    };
    model.is(owner, Entity::product_definition).then_some(owner)
}
