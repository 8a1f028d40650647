//! The several forms in which the model writes an identifier, a text, a class or numbers. Each gives `None` for
//! a blank value, which exporters write as `/NULL`, as nothing or as a space.

use super::Element;
use crate::text::{Text, is_blank};

fn trimmed(text: &str) -> Option<Text> {
    (!is_blank(text)).then(|| text.trim().into())
}

impl<'t> Element<'t> {
    pub fn plain_text(self) -> Option<Text> {
        trimmed(&self.text()?)
    }

    /// Of an `Id`, a `VersionId` or a `Source`. The first is the identifier, and any others are aliases.
    pub fn identifiers(self) -> impl Iterator<Item = Text> + 't {
        let listed = self.all("Identifier").chain(self.members("IdentifierSet")).filter_map(Self::resolved);
        let attributes = std::iter::once(self).chain(listed).filter_map(|element| trimmed(&element.attribute("id")?));
        attributes.chain(self.all("IdentifierString").chain([self]).filter_map(Self::plain_text))
    }

    /// The value of its `Id`.
    pub fn identifier(self) -> Option<Text> {
        self.child("Id")?.identifiers().next()
    }

    /// Of a `Name`, a `Description` and the like. Of several translations, the one in `language` is preferred.
    pub fn words(self, language: Option<&str>) -> Option<Text> {
        let holder = self.child("Descriptor").and_then(|descriptor| descriptor.child("Text")).unwrap_or(self);
        let translation = |fits: &dyn Fn(&str, &str) -> bool| {
            let mut translations = holder.all("LocalizedString");
            translations.find(|it| it.attribute("lang").zip(language).is_some_and(|(own, wanted)| fits(&own, wanted)))
        };
        let is_same_language = |one: &str, other: &str| one.split('-').next() == other.split('-').next();
        let preferred = translation(&str::eq_ignore_ascii_case).or_else(|| translation(&is_same_language));
        let others = holder.all("CharacterString").chain(holder.all("LocalizedString"));
        preferred.into_iter().chain(others).chain([holder]).find_map(Self::plain_text)
    }

    /// Of a `Role`, a `RelationType` and the like: the name of the first class in it.
    pub fn class(self) -> Option<Text> {
        self.children().next().unwrap_or(self).class_name()
    }

    /// Of a string, or a reference to a class or a proxy.
    pub fn class_name(self) -> Option<Text> {
        if !self.is_reference() {
            return self.plain_text();
        }
        let class = self.resolved()?;
        class.identifier().or_else(|| {
            // An OWL class has only a URI, which ends in its name.
            let uri = class.child("Class")?.plain_text()?;
            trimmed(&uri.rsplit(['#', '/']).next()?.replace('_', " ").to_lowercase())
        })
    }

    /// Its text as exactly `N` finite numbers, which spaces or commas separate.
    pub fn numbers<const N: usize>(self) -> Option<[f64; N]> {
        let text = self.words(None)?;
        let words = text.split(|it: char| it.is_whitespace() || it == ',').filter(|word| !word.is_empty());
        let number = |word: &str| word.parse().ok().filter(|number: &f64| number.is_finite());
        words.take(N + 1).map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
    }

    pub fn number(self) -> Option<f64> {
        self.numbers().map(|[number]| number)
    }
}
