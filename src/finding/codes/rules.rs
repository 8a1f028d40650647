//! The codes of the rules layer: the rules of a supplied schema file.

codes! {
    WHERE_RULE "where-rule" Rules Error [Review Harmless]
        "A WHERE rule of an entity or a defined type is FALSE, or a value does not fit a bound or width that the schema gives as an expression. It is a note if the rule has a known mistake."
    UNIQUE_RULE "unique-rule" Rules Error [Review Harmless]
        "Two instances have the same values, and a UNIQUE rule requires them to differ."
    INVERSE_CARDINALITY "inverse-cardinality" Rules Error [Review Harmless]
        "Too few or too many instances refer to one that has an INVERSE attribute."
    GLOBAL_RULE "global-rule" Rules Error [Review Harmless]
        "A global RULE is FALSE. It is a note if the rule has a known mistake."
    RULE_NOT_EVALUATED "rule-not-evaluated" Rules Note [Review]
        "A rule reached a limit, or has a mistake and could not be evaluated. It neither passed nor failed, and the layer is partial."
}
