//! The codes of the syntax layer: faults against ISO 10303-21.

codes! {
    NOT_PART21 "not-part21" Syntax Error [Blocks]
        "The input is not a STEP file in Part 21 or AP242 XML form. The message says what it seems to be."
    READ_FAILED "read-failed" Syntax Error [Blocks]
        "The system could not read the file, or did not have enough memory for it."
    LIMIT_EXCEEDED "limit-exceeded" Syntax Error [BySeverity]
        "The input exceeds one of the [limits](limits.md). The message says which one. For an archive, the finding is in the package layer."
    BYTE_ORDER_MARK "byte-order-mark" Syntax Warning [Harmless]
        "The file starts with a UTF-8 byte order mark, which ISO 10303-21 does not allow."
    NOT_UTF8 "not-utf8" Syntax Warning [Harmless Review]
        "The file is in UTF-16 or a legacy code page. The message names the encoding that was used to read it."
    UNDECODABLE_BYTES "undecodable-bytes" Syntax Error [VALUE]
        "Some bytes are not valid in the encoding that was used. They are read as U+FFFD."
    RAW_NON_ASCII "raw-non-ascii" Syntax Warning [Harmless]
        "A string contains non-ASCII characters without an escape sequence. Only implementation level 4 allows that."
    CONTROL_CHARACTER "control-character" Syntax Warning [Harmless Review]
        "The file contains control characters other than line ends and tabs. They are ignored."
    NON_ASCII_SPACE "non-ascii-space" Syntax Error [Harmless]
        "A no-break space (U+00A0) or a similar character is used outside a string. It is read as a normal space."
    FILE_STRUCTURE "file-structure" Syntax Error [Review Harmless]
        "A keyword that opens or closes the file or a section is missing or in the wrong place, or there is text outside them."
    CUT_OFF "cut-off" Syntax Error [Blocks]
        "The file ends before `END-ISO-10303-21;`, or before the end of its root element. References into the missing part are not reported."
    MERGE_CONFLICT "merge-conflict" Syntax Error [Blocks]
        "The file contains the markers of an unresolved merge in version control."
    UNEXPECTED_TOKEN "unexpected-token" Syntax Error [RECORD]
        "A record does not follow the grammar, so it is not read."
    LONE_APOSTROPHE "lone-apostrophe" Syntax Error [RECORD]
        "An apostrophe inside a string is not written twice, so the string ends too early. The record is not read."
    UNCLOSED_STRING "unclosed-string" Syntax Error [RECORD]
        "A string has no closing apostrophe. The record is not read."
    UNCLOSED_COMMENT "unclosed-comment" Syntax Error [RECORD]
        "A comment has no closing `*/`."
    TYPOGRAPHIC_QUOTES "typographic-quotes" Syntax Error [RECORD Harmless]
        "A string starts or ends with a curly quote instead of an apostrophe."
    EMPTY_PARAMETER "empty-parameter" Syntax Error [VALUE]
        "There is nothing between two commas, or between a comma and a bracket. It is read as `$`."
    MISSING_SEMICOLON "missing-semicolon" Syntax Error [Harmless]
        "The `;` after a record or keyword is missing. The file is read as if it were there."
    MALFORMED_NUMBER "malformed-number" Syntax Error [Harmless VALUE]
        "A real number is written like `1E5`, `.5`, `1.e5` or `1.0D3`, and is read with its intended value. Or it is written like `NaN`, and is read as `$`."
    LOWER_CASE "lower-case" Syntax Error [Harmless]
        "A keyword, enumeration item or hexadecimal digit is in lower case. It is read as upper case."
    LONE_BACKSLASH "lone-backslash" Syntax Error [Harmless]
        "A backslash in a string does not start an escape sequence, as in a Windows path. It is kept as written."
    MALFORMED_ESCAPE "malformed-escape" Syntax Error [VALUE]
        "An escape sequence in a string is incomplete, or does not give a valid character."
    SURROGATE_PAIR "surrogate-pair" Syntax Warning [Harmless]
        "`\\X2\\` contains a UTF-16 surrogate pair. It is read as one character, but some programs reject it."
    STRING_TOO_LONG "string-too-long" Syntax Warning [Harmless]
        "A string is longer than 32,769 bytes as written."
    INSTANCE_NAME "instance-name" Syntax Error [Harmless]
        "An instance is named `#0`."
    DUPLICATE_NAME "duplicate-name" Syntax Error [Review]
        "Two records or two anchors have the same name. The first is kept."
    UNDEFINED_NAME "undefined-name" Syntax Error [TARGET VALUE Review]
        "An instance name, a value name (`@1`), a constant or a local anchor is used but never defined."
    COMPLEX_ORDER "complex-order" Syntax Warning [Harmless]
        "The entities of a complex instance are not in alphabetical order. The instance is still checked."
    HEADER_ENTITY "header-entity" Syntax Error [Harmless]
        "A header entity is missing, repeated or unknown. It is a warning if only the order is wrong."
    HEADER_ATTRIBUTE "header-attribute" Syntax Warning [Harmless]
        "An attribute of a header entity or a DATA section has the wrong count, type, size or form."
    IMPLEMENTATION_LEVEL "implementation-level" Syntax Warning [Harmless VALUE]
        "The file uses a feature that its implementation level does not allow. It is an error for a constant, because that may be a mistyped instance name."
    SIGNATURE_FORM "signature-form" Syntax Warning [Harmless]
        "A SIGNATURE section contains text that is not Base64."
    SIGNATURE_UNVERIFIED "signature-unverified" Syntax Note [Harmless]
        "The file is signed. Signatures are not verified."
}
