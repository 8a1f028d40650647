//! The codes of the schema layer: instances that do not fit their entity.

codes! {
    SCHEMA_NOT_CHECKED "schema-not-checked" Schema Note [Review]
        "steplens does not have the schema of the file or of one of its sections, an entity is user-defined, or a constant could not be checked."
    SCHEMA_SUBSTITUTED "schema-substituted" Schema Note [Harmless]
        "The file was checked against a different schema than the one it names. If it names a draft, every schema error becomes a warning."
    UNKNOWN_ENTITY "unknown-entity" Schema Error [ENTITY DRAFT_ENTITY Harmless]
        "The schema has no such entity. It is a warning if FILE_SCHEMA names a second schema, which may have the entity."
    ABSTRACT_ENTITY "abstract-entity" Schema Error [Harmless]
        "An abstract entity is used without one of its subtypes."
    ATTRIBUTE_COUNT "attribute-count" Schema Error [INSTANCE]
        "A record has more or fewer values than its entity has attributes. Its values are not checked further."
    MISSING_VALUE "missing-value" Schema Error [INSTANCE Harmless]
        "`$` (no value) is written for a mandatory attribute, or in a list."
    NOT_DERIVED "not-derived" Schema Error [INSTANCE Harmless]
        "`*` is written for an attribute that is not derived."
    DERIVED_UNSET "derived-unset" Schema Error [Harmless]
        "`$` is written for a derived attribute, which requires `*`."
    DERIVED_VALUE "derived-value" Schema Note [Harmless]
        "A value is written for a derived attribute. Earlier editions of some schemas required one there."
    WRONG_TYPE "wrong-type" Schema Error [INSTANCE Harmless]
        "A value does not have the type of its attribute. It is a warning if an integer is written for a NUMBER."
    VALUE_WIDTH "value-width" Schema Error [Harmless]
        "A string or binary value is longer than its type allows, or does not have the fixed length of its type."
    ENUMERATION_ITEM "enumeration-item" Schema Error [INSTANCE Harmless]
        "The enumeration has no such item."
    SELECT_VALUE "select-value" Schema Error [INSTANCE Harmless]
        "A value of a select (a choice between types) does not name its type, or names a type that the select does not allow."
    REFERENCE_TYPE "reference-type" Schema Error [INSTANCE Harmless]
        "A reference points to an instance of an entity that the attribute does not allow."
    AGGREGATE_SIZE "aggregate-size" Schema Error [INSTANCE Harmless]
        "A list, set, bag or array has too few or too many elements."
    AGGREGATE_REPEAT "aggregate-repeat" Schema Error [Harmless]
        "An element appears twice in a set, or in a list or array whose elements must be unique."
    COMPLEX_INCOMPLETE "complex-incomplete" Schema Error [INSTANCE Harmless]
        "A complex instance does not list a supertype of one of its entities."
    COMPLEX_COMBINATION "complex-combination" Schema Error [INSTANCE]
        "A complex instance repeats an entity or combines unrelated ones. Or an instance, simple or complex, breaks a supertype's ONEOF, AND or TOTAL_OVER constraint. It is a warning if the schema itself declares the entity in that way."
}
