//! People, organizations, dates and approvals as one line of text each.

use crate::graph::non_blank;
use crate::part21::Key;
use crate::schema::{Attribute, Entity, Model, View};
use crate::text::Text;

fn joined(parts: impl IntoIterator<Item = Option<Text>>, separator: &str) -> Option<Text> {
    non_blank(Some(parts.into_iter().filter_map(non_blank).collect::<Vec<_>>().join(separator).into()))
}

/// A person, an organization, or a person in an organization.
pub fn who(model: &Model, key: Key) -> Option<Text> {
    let person = |person: View<'_>| {
        joined([person.text(Attribute::first_name), person.text(Attribute::last_name)], " ")
            .or(person.text(Attribute::id))
    };
    let organization =
        |organization: View<'_>| non_blank(organization.text(Attribute::name)).or(organization.text(Attribute::id));
    match model.view(key, Entity::person_and_organization) {
        Some(both) => {
            let parts = [
                both.follow(Attribute::the_person, Entity::person).and_then(person),
                both.follow(Attribute::the_organization, Entity::organization).and_then(organization),
            ];
            joined(parts, ", ")
        }
        None => model
            .view(key, Entity::person)
            .and_then(person)
            .or_else(|| organization(model.view(key, Entity::organization)?)),
    }
}

/// A date, a time or both, in ISO 8601.
pub fn when(model: &Model, key: Key) -> Option<Text> {
    match model.view(key, Entity::date_and_time) {
        Some(both) => {
            let parts = [
                both.target(Attribute::date_component).and_then(|day| date(model, day)),
                both.follow(Attribute::time_component, Entity::local_time).and_then(time),
            ];
            joined(parts, " ")
        }
        None => date(model, key).or_else(|| time(model.view(key, Entity::local_time)?)),
    }
}

fn number(view: &View<'_>, attribute: Attribute) -> Option<i64> {
    view.number(attribute).map(|real| real as i64)
}

fn date(model: &Model, key: Key) -> Option<Text> {
    let date = model.view(key, Entity::date)?;
    let year = number(&date, Attribute::year_component)?;
    let month = number(&date, Attribute::month_component);
    let week = number(&date, Attribute::week_component);
    let day = number(&date, Attribute::day_component);
    let rest = match (month, week, day) {
        (Some(month), _, Some(day)) => format!("-{month:02}-{day:02}"),
        (Some(month), _, None) => format!("-{month:02}"),
        (None, Some(week), Some(day)) => format!("-W{week:02}-{day}"),
        (None, Some(week), None) => format!("-W{week:02}"),
        (None, None, Some(day)) => format!("-{day:03}"),
        (None, None, None) => String::new(),
    };
    Some(format!("{year:04}{rest}").into())
}

fn time(time: View<'_>) -> Option<Text> {
    let seconds = number(&time, Attribute::second_component).map_or(String::new(), |second| format!(":{second:02}"));
    let zone = time.follow(Attribute::zone, Entity::coordinated_universal_time_offset).and_then(|zone| {
        let sign = if zone.item(Attribute::sense)? == "BEHIND" { '-' } else { '+' };
        Some(format!(
            "{sign}{:02}:{:02}",
            number(&zone, Attribute::hour_offset)?,
            number(&zone, Attribute::minute_offset).unwrap_or(0)
        ))
    });
    let hour = number(&time, Attribute::hour_component)?;
    let minute = number(&time, Attribute::minute_component).unwrap_or(0);
    Some(format!("{hour:02}:{minute:02}{seconds}{}", zone.unwrap_or_default()).into())
}

/// For each approval, who gave it and when.
pub fn approval_details(model: &Model) -> foldhash::HashMap<Key, Vec<String>> {
    let by = model.all(Entity::approval_person_organization).filter_map(|approver| {
        let role = non_blank(
            approver.follow(Attribute::role, Entity::approval_role).and_then(|role| role.text(Attribute::role)),
        );
        let role = role.map_or(String::new(), |role| format!(" ({role})"));
        Some((
            approver.target(Attribute::authorized_approval)?,
            format!("by {}{role}", who(model, approver.target(Attribute::person_organization)?)?),
        ))
    });
    let on = model.all(Entity::approval_date_time).filter_map(|dated| {
        Some((
            dated.target(Attribute::dated_approval)?,
            format!("on {}", when(model, dated.target(Attribute::date_time)?)?),
        ))
    });
    let mut details: foldhash::HashMap<Key, Vec<String>> = Default::default();
    for (approval, detail) in by.chain(on) {
        details.entry(approval).or_default().push(detail);
    }
    details
}
