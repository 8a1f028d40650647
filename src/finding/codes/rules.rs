//! The codes of the rules layer: the rules of a supplied schema file.

codes! {
    WHERE_RULE "where-rule" Rules Error
        "A WHERE rule of an entity or a defined type is FALSE, or a bound or width given by an expression is broken."
    UNIQUE_RULE "unique-rule" Rules Error
        "Instances share values that a UNIQUE rule wants to differ."
    INVERSE_CARDINALITY "inverse-cardinality" Rules Error
        "Too few or too many instances refer to one that has an INVERSE attribute."
    GLOBAL_RULE "global-rule" Rules Error
        "A global RULE is FALSE."
    RULE_NOT_EVALUATED "rule-not-evaluated" Rules Note
        "A rule ran out of its budget or could not be evaluated. It neither passed nor failed, and the layer is partial."
}
