//! People, organizations, dates and approvals as one line of text each.

use crate::graph::telling;
use crate::part21::{Key, Value};
use crate::schema::{Model, View};

fn joined(parts: impl IntoIterator<Item = Option<String>>, separator: &str) -> Option<String> {
    telling(Some(parts.into_iter().filter_map(telling).collect::<Vec<_>>().join(separator)))
}

/// A person, an organization, or a person in an organization.
pub fn who(model: &Model, key: Key) -> Option<String> {
    let person =
        |person: View<'_>| joined([person.text("first_name"), person.text("last_name")], " ").or(person.text("id"));
    let organization = |organization: View<'_>| telling(organization.text("name")).or(organization.text("id"));
    match model.view(key, "person_and_organization") {
        Some(both) => {
            let parts = [
                both.follow("the_person", "person").and_then(person),
                both.follow("the_organization", "organization").and_then(organization),
            ];
            joined(parts, ", ")
        }
        None => model.view(key, "person").and_then(person).or_else(|| organization(model.view(key, "organization")?)),
    }
}

/// A date, a time or both, in ISO 8601.
pub fn when(model: &Model, key: Key) -> Option<String> {
    match model.view(key, "date_and_time") {
        Some(both) => {
            let parts = [
                both.target("date_component").and_then(|day| date(model, day)),
                both.follow("time_component", "local_time").and_then(time),
            ];
            joined(parts, " ")
        }
        None => date(model, key).or_else(|| time(model.view(key, "local_time")?)),
    }
}

fn number(view: &View<'_>, attribute: &str) -> Option<i64> {
    view.value(attribute)?.real().map(|real| real as i64)
}

fn date(model: &Model, key: Key) -> Option<String> {
    let date = model.view(key, "date")?;
    let [year, month, week, day] =
        ["year", "month", "week", "day"].map(|unit| number(&date, &format!("{unit}_component")));
    let rest = match (month, week, day) {
        (Some(month), _, Some(day)) => format!("-{month:02}-{day:02}"),
        (Some(month), _, None) => format!("-{month:02}"),
        (None, Some(week), Some(day)) => format!("-W{week:02}-{day}"),
        (None, Some(week), None) => format!("-W{week:02}"),
        (None, None, Some(day)) => format!("-{day:03}"),
        (None, None, None) => String::new(),
    };
    Some(format!("{:04}{rest}", year?))
}

fn time(time: View<'_>) -> Option<String> {
    let seconds = number(&time, "second_component").map_or(String::new(), |second| format!(":{second:02}"));
    let zone = time.follow("zone", "coordinated_universal_time_offset").and_then(|zone| {
        let sign = if zone.value("sense").map(Value::name)? == "BEHIND" { '-' } else { '+' };
        Some(format!("{sign}{:02}:{:02}", number(&zone, "hour_offset")?, number(&zone, "minute_offset").unwrap_or(0)))
    });
    let (hour, minute) = (number(&time, "hour_component")?, number(&time, "minute_component").unwrap_or(0));
    Some(format!("{hour:02}:{minute:02}{seconds}{}", zone.unwrap_or_default()))
}

/// For each approval, who gave it and when.
pub fn approval_details(model: &Model) -> foldhash::HashMap<Key, Vec<String>> {
    let by = model.all("approval_person_organization").filter_map(|approver| {
        let role = telling(approver.follow("role", "approval_role").and_then(|role| role.text("role")));
        let role = role.map_or(String::new(), |role| format!(" ({role})"));
        Some((
            approver.target("authorized_approval")?,
            format!("by {}{role}", who(model, approver.target("person_organization")?)?),
        ))
    });
    let on = model.all("approval_date_time").filter_map(|dated| {
        Some((dated.target("dated_approval")?, format!("on {}", when(model, dated.target("date_time")?)?)))
    });
    let mut details: foldhash::HashMap<Key, Vec<String>> = Default::default();
    by.chain(on).for_each(|(approval, detail)| details.entry(approval).or_default().push(detail));
    details
}
