//! The codes of the schema layer: instances that do not fit their entity.

codes! {
    SCHEMA_NOT_CHECKED "schema-not-checked" Schema Note
        "There is no dictionary for the schema of the file or of one of its sections, or an entity is user-defined."
    SCHEMA_SUBSTITUTED "schema-substituted" Schema Note
        "The file was checked against a schema other than the one it names. For a draft, every schema error becomes a warning."
    UNKNOWN_ENTITY "unknown-entity" Schema Error
        "The schema has no such entity. A warning when FILE_SCHEMA names a second schema, which may have it."
    ABSTRACT_ENTITY "abstract-entity" Schema Error
        "An abstract entity is instantiated without a subtype."
    ATTRIBUTE_COUNT "attribute-count" Schema Error
        "A record has more or fewer values than its entity has attributes. Its values are not checked further."
    MISSING_VALUE "missing-value" Schema Error
        "`$` stands for an attribute that is not optional, or in an aggregate."
    NOT_DERIVED "not-derived" Schema Error
        "`*` stands for an attribute that is not derived."
    DERIVED_UNSET "derived-unset" Schema Error
        "`$` stands for a derived attribute, where `*` is due."
    DERIVED_VALUE "derived-value" Schema Note
        "A value stands for a derived attribute. Earlier editions of some schemas wanted one there."
    WRONG_TYPE "wrong-type" Schema Error
        "A value is not of its attribute's type. A warning for an integer where NUMBER is due."
    VALUE_WIDTH "value-width" Schema Error
        "A string or binary is longer than its type allows, or not of its fixed width."
    ENUMERATION_ITEM "enumeration-item" Schema Error
        "The enumeration has no such item."
    SELECT_VALUE "select-value" Schema Error
        "A value of a select lacks the name of its type, or names a type that the select does not have."
    REFERENCE_TYPE "reference-type" Schema Error
        "A reference points at an instance that the attribute does not admit."
    AGGREGATE_SIZE "aggregate-size" Schema Error
        "A list, set, bag or array has too few or too many elements."
    AGGREGATE_REPEAT "aggregate-repeat" Schema Error
        "A set, or a list or array of unique elements, holds one twice."
    COMPLEX_INCOMPLETE "complex-incomplete" Schema Error
        "A complex instance lacks a supertype of one of its entities."
    COMPLEX_COMBINATION "complex-combination" Schema Error
        "A complex instance repeats an entity, joins unrelated ones, or breaks a supertype's ONEOF, AND or TOTAL_OVER."
}
