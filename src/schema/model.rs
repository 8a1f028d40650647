//! A file that has been read: its text, its index, and its instances by entity and attribute name.

use std::cell::{OnceCell, RefCell};

use foldhash::{HashMap, HashSet};

use super::back_references::BackReferences;
use super::shape::Shape;
use super::stored::StoredRecords;
use super::view::Parameters;
use super::{Attribute, Budget, Choice, Entity, View};
use crate::finding::{Coverage, Id, Spot};
use crate::part21::{self, Exchange, FormId, Index, Key, Record, RecordMemory, Status, Value};
use crate::text::position::Lines;

/// How many records are loaded into the processor's cache at a time.
const LOADED_AHEAD: usize = 32;
const CACHE_LINE: usize = 64;
/// What a look at a stored record costs from the budget. It is the length of a usual record.
const STORED_RECORD_COST: usize = 64;

/// What the schema layer found that later layers must not build on.
#[derive(Default)]
pub(super) struct Damage {
    /// Instances with too few or too many values, whose positions cannot be trusted.
    pub miscounted: Vec<Key>,
    /// The slots, by form and number, where some instance has a link to nothing, or to the wrong kind of instance.
    pub stray_links: HashSet<(FormId, usize)>,
    pub has_unchecked_constant: bool,
}

pub struct Model {
    pub text: Vec<u8>,
    pub exchange: Exchange,
    pub choice: Option<Choice>,
    /// One for each form.
    pub shapes: Vec<Shape>,
    pub lines: Lines,
    /// Once it is spent, no instance has a view.
    pub budget: Budget,
    /// The vectors that earlier views have given back. A view lives for only a moment, so the next one uses them.
    spare_memory: RefCell<Vec<RecordMemory>>,
    /// Every instance has its record here, as in most files. Then none has to be looked at to know that.
    are_all_kept: bool,
    damage: Damage,
    by_form: Vec<OnceCell<Vec<Key>>>,
    back_references: OnceCell<BackReferences>,
    damaged_users: OnceCell<HashMap<Key, Vec<FormId>>>,
}

impl Model {
    pub(super) fn new(
        text: Vec<u8>,
        lines: Lines,
        exchange: Exchange,
        choice: Option<Choice>,
        shapes: Vec<Shape>,
        mut damage: Damage,
    ) -> Self {
        damage.miscounted.sort_unstable();
        Self {
            budget: Budget::for_file(text.len()),
            spare_memory: RefCell::default(),
            are_all_kept: exchange.kept_count() == exchange.index.len(),
            by_form: vec![OnceCell::new(); shapes.len()],
            back_references: OnceCell::new(),
            damaged_users: OnceCell::new(),
            text,
            exchange,
            choice,
            shapes,
            lines,
            damage,
        }
    }

    pub fn index(&self) -> &Index {
        &self.exchange.index
    }

    pub fn schema_coverage(&self) -> Coverage {
        let is_unchecked = |form: &part21::Form| {
            form.count > 0 && form.status == Status::Foreign
                || form.keywords.iter().any(|keyword| keyword.starts_with('!'))
        };
        match self.choice {
            None => Coverage::Skipped,
            Some(_) if self.damage.has_unchecked_constant => Coverage::Partial,
            Some(_) => Coverage::whole_if(self.exchange.is_whole() && !self.index().forms.iter().any(is_unchecked)),
        }
    }

    pub fn shape(&self, key: Key) -> &Shape {
        &self.shapes[self.index().form_id(key).0 as usize]
    }

    pub fn name(&self, key: Key) -> Id {
        self.index().name(&self.text, key)
    }

    pub fn spot(&self, key: Key) -> Spot {
        Spot::within(self.index().offset(key), self.name(key))
    }

    pub fn entity_name(&self, key: Key) -> String {
        self.shape(key).entity_name(self.index().form(key))
    }

    /// The instance with this name, if its record was kept.
    pub fn kept(&self, name: Id) -> Option<Key> {
        self.index().find(name).filter(|&key| self.is_kept(key))
    }

    fn is_kept(&self, key: Key) -> bool {
        self.are_all_kept || self.index().form(key).is_kept()
    }

    pub fn is(&self, key: Key, entity: Entity) -> bool {
        self.shape(key).is(entity) && self.is_kept(key)
    }

    /// Where an instance of the REFERENCE section is.
    pub fn external_uri(&self, key: Key) -> Option<&str> {
        let externals = &self.exchange.externals;
        let position = externals.binary_search_by_key(&self.index().offset(key), |external| external.offset).ok()?;
        Some(&externals[position].uri)
    }

    /// Whether every instance has its record here, with the right number of values.
    pub fn are_all_well_counted(&self) -> bool {
        self.are_all_kept && self.damage.miscounted.is_empty()
    }

    pub fn is_miscounted(&self, key: Key) -> bool {
        self.damage.miscounted.binary_search(&key).is_ok()
    }

    pub fn record(&self, key: Key) -> Record<'_> {
        let mut record = Record::new(&self.text);
        self.index().read(key, &mut record);
        record
    }

    /// How many kept instances have a shape that fits.
    pub fn count(&self, fits: impl Fn(&Shape) -> bool) -> usize {
        let forms = self.index().forms.iter().zip(&self.shapes);
        forms.filter(|(form, shape)| form.is_kept() && fits(shape)).map(|(form, _)| form.count).sum()
    }

    /// The kept instances whose shape fits, in file order.
    pub fn matching(&self, fits: impl Fn(&Shape) -> bool) -> Vec<Key> {
        let index = self.index();
        let forms = (0..self.shapes.len()).filter(|&form| index.forms[form].is_kept() && fits(&self.shapes[form]));
        let mut keys: Vec<Key> = Vec::new();
        for form in forms {
            if self.by_form[form].get().is_none() {
                self.list_forms_like(form);
            }
            keys.extend(self.by_form[form].get().into_iter().flatten());
        }
        keys.sort();
        keys
    }

    /// One pass lists every form that is not geometry, which is most of a file and only rules ask for.
    fn list_forms_like(&self, form: usize) {
        let is_geometry = |shape: &Shape| shape.is(Entity::representation_item);
        let with_geometry = is_geometry(&self.shapes[form]);
        let wanted = |(form, shape): (usize, &Shape)| {
            (is_geometry(shape) == with_geometry).then(|| Vec::with_capacity(self.index().forms[form].count))
        };
        let mut lists: Vec<Option<Vec<Key>>> = self.shapes.iter().enumerate().map(wanted).collect();
        self.index().sort_into(&mut lists, 0..self.index().len());
        for (cell, list) in self.by_form.iter().zip(lists) {
            if let Some(list) = list {
                cell.get_or_init(|| list);
            }
        }
    }

    /// Every instance of an entity, its subtypes and complex instances included, in file order.
    pub fn keys_of(&self, entity: Entity) -> Vec<Key> {
        self.matching(|shape| shape.is(entity))
    }

    /// The same instances, each with its values.
    pub fn all(&self, entity: Entity) -> impl Iterator<Item = View<'_>> {
        self.views(self.keys_of(entity), entity)
    }

    /// Like `all`, without the instances of one subtype.
    pub fn all_but(&self, entity: Entity, subtype: Entity) -> impl Iterator<Item = View<'_>> {
        self.views(self.matching(|shape| shape.is(entity) && !shape.is(subtype)), entity)
    }

    pub fn views(&self, keys: Vec<Key>, entity: Entity) -> impl Iterator<Item = View<'_>> {
        self.loading_ahead(keys).filter_map(move |key| self.view(key, entity))
    }

    /// The same keys, for a caller that will look at each record. The instances of one entity lie far apart. Asked for
    /// together, their texts arrive from memory together, which saves 4% of the time for a file of documents.
    pub fn loading_ahead(&self, keys: Vec<Key>) -> impl Iterator<Item = Key> {
        (0..keys.len()).map(move |number| {
            if number % LOADED_AHEAD == 0 {
                keys[number..].iter().take(LOADED_AHEAD).for_each(|&key| self.load_into_cache(key));
            }
            keys[number]
        })
    }

    fn load_into_cache(&self, key: Key) {
        let offset = self.index().offset(key);
        // One byte of each of its first two cache lines. `black_box` keeps the compiler from leaving the reads out.
        std::hint::black_box(self.text[offset] ^ self.text.get(offset + CACHE_LINE).unwrap_or(&0));
    }

    /// An instance as one of its entities sees it.
    pub fn view(&self, key: Key, entity: Entity) -> Option<View<'_>> {
        self.view_from(None, key, entity)
    }

    /// Like `view`. This view, and those that are followed from it, use the stored records where they can.
    #[inline(always)]
    pub fn view_from<'m>(&'m self, stored: Option<&'m StoredRecords>, key: Key, entity: Entity) -> Option<View<'m>> {
        if !self.is(key, entity) {
            return None;
        }
        let parameters = match stored.and_then(|stored| stored.get(key)) {
            Some(tokens) => self.budget.spend(STORED_RECORD_COST).then_some(Parameters::Stored(tokens))?,
            None => Parameters::Parsed(self.parse_again(key)?),
        };
        Some(View { key, model: self, stored, shape: self.shape(key), seen_as: Some(entity), parameters })
    }

    /// An instance as its most specific entity sees it, if any dictionary knows one of its entities.
    pub fn view_any(&self, key: Key) -> Option<View<'_>> {
        let shape = Some(self.shape(key)).filter(|shape| !shape.layout.entities.is_empty())?;
        let parameters = Parameters::Parsed(self.parse_again(key)?);
        Some(View { key, model: self, stored: None, shape, seen_as: None, parameters })
    }

    fn parse_again(&self, key: Key) -> Option<Box<Record<'_>>> {
        if self.budget.is_spent() {
            return None;
        }
        let memory = self.spare_memory.borrow_mut().pop().unwrap_or_default();
        let mut record = Box::new(Record::with_memory(&self.text, memory));
        let end = self.index().read(key, &mut record)?;
        self.budget.spend(end - self.index().offset(key));
        Some(record)
    }

    /// Keeps the memory of a view's record for the next view.
    pub(super) fn take_back(&self, record: &mut Record<'_>) {
        self.spare_memory.borrow_mut().push(record.take_memory());
    }

    pub fn back_references(&self) -> &BackReferences {
        self.back_references.get_or_init(|| BackReferences::new(&self.text, self.index(), &self.shapes))
    }

    /// Whether a faulty `entity` may have been meant to point at the instance with its attribute `link`.
    /// If so, nothing can be concluded from finding no such statement.
    pub fn may_be_linked(&self, key: Key, entity: Entity, link: Attribute) -> bool {
        let shape = |form: FormId| &self.shapes[form.0 as usize];
        self.damaged_users(key).iter().any(|&form| !shape(form).is_readable() || shape(form).is(entity))
            || self.has_faulty_link(entity, link)
    }

    /// Whether any `entity` has an attribute `link` that leads to nothing, or to the wrong kind of instance.
    pub fn has_faulty_link(&self, entity: Entity, link: Attribute) -> bool {
        self.damage.stray_links.iter().any(|&(form, slot)| {
            let shape = &self.shapes[form.0 as usize];
            shape.is(entity) && shape.attribute_in(slot) == Some(link)
        })
    }

    /// The forms of the lost, unknown and miscounted records that name an instance.
    pub fn damaged_users(&self, key: Key) -> &[FormId] {
        self.damaged_users.get_or_init(|| self.find_damaged_users()).get(&key).map_or(&[], Vec::as_slice)
    }

    fn find_damaged_users(&self) -> HashMap<Key, Vec<FormId>> {
        let mut users: HashMap<Key, Vec<FormId>> = HashMap::default();
        let mut note = |name: Id, form: FormId| {
            let Some(key) = self.index().find(name) else { return };
            let forms = users.entry(key).or_default();
            if !forms.contains(&form) {
                forms.push(form);
            }
        };
        for lost in &self.exchange.lost {
            let text = &self.text[lost.span.start as usize..lost.span.end as usize];
            part21::names_in(text).for_each(|name| note(name, lost.form));
        }
        let has_schema = self.choice.is_some();
        let unknown = self.matching(|shape| if has_schema { !shape.is_known } else { !shape.is_readable() });
        for &key in unknown.iter().chain(&self.damage.miscounted) {
            self.record(key)
                .values()
                .filter_map(Value::reference)
                .for_each(|name| note(name, self.index().form_id(key)));
        }
        users
    }
}
