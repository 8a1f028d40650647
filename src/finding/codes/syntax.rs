//! The codes of the syntax layer: faults against ISO 10303-21.

codes! {
    NOT_PART21 "not-part21" Syntax Error
        "The input is no Part 21 file. The message says what it seems to be."
    READ_FAILED "read-failed" Syntax Error
        "The system could not deliver the file's bytes, or had no memory for them."
    LIMIT_EXCEEDED "limit-exceeded" Syntax Error
        "The input is past one of the [limits](limits.md). The message names it. Under the package layer for archives."
    BYTE_ORDER_MARK "byte-order-mark" Syntax Warning
        "The file starts with a UTF-8 byte order mark, for which the grammar has no place."
    NOT_UTF8 "not-utf8" Syntax Warning
        "The file is in UTF-16 or a legacy code page. The message names the encoding that was used to read it."
    UNDECODABLE_BYTES "undecodable-bytes" Syntax Error
        "Some bytes are no characters in the encoding used, and were read as U+FFFD."
    RAW_NON_ASCII "raw-non-ascii" Syntax Warning
        "A string holds characters beyond ASCII as they are, which only implementation level 4 allows."
    CONTROL_CHARACTER "control-character" Syntax Warning
        "The file holds control characters other than line ends and tabs. Readers drop them."
    FILE_STRUCTURE "file-structure" Syntax Error
        "A keyword that opens or closes the file or a section is missing or out of place, or text stands outside them."
    CUT_OFF "cut-off" Syntax Error
        "The file ends before `END-ISO-10303-21;`. References into the missing part are not reported."
    MERGE_CONFLICT "merge-conflict" Syntax Error
        "The file holds the markers of an unresolved merge in version control."
    UNEXPECTED_TOKEN "unexpected-token" Syntax Error
        "A record does not follow the grammar, and is lost."
    LONE_APOSTROPHE "lone-apostrophe" Syntax Error
        "An apostrophe inside a string is not doubled, so the string ends early. The record is lost."
    UNCLOSED_STRING "unclosed-string" Syntax Error
        "A string lacks its closing apostrophe. The record is lost."
    UNCLOSED_COMMENT "unclosed-comment" Syntax Error
        "A comment lacks its closing `*/`."
    TYPOGRAPHIC_QUOTES "typographic-quotes" Syntax Error
        "Curly quotes stand where apostrophes should delimit a string."
    EMPTY_PARAMETER "empty-parameter" Syntax Error
        "Nothing stands between two commas or a comma and a bracket. It is read as `$`."
    MISSING_SEMICOLON "missing-semicolon" Syntax Error
        "A record or keyword lacks its `;`. It is supplied."
    MALFORMED_NUMBER "malformed-number" Syntax Error
        "A real is written like `1E5`, `.5`, `1.e5` or `1.0D3`, and is read as meant; or like `NaN`, and has no value."
    LOWER_CASE "lower-case" Syntax Error
        "A keyword, enumeration item or hexadecimal digit is in lower case. It is read as upper case."
    LONE_BACKSLASH "lone-backslash" Syntax Error
        "A backslash in a string starts no escape, as in a Windows path. It is kept as written."
    MALFORMED_ESCAPE "malformed-escape" Syntax Error
        "A string escape is incomplete or names no character."
    SURROGATE_PAIR "surrogate-pair" Syntax Warning
        "`\\X2\\` holds a UTF-16 surrogate pair. It is joined, but some readers reject it."
    STRING_TOO_LONG "string-too-long" Syntax Warning
        "A string takes more than 32,769 bytes as written."
    INSTANCE_NAME "instance-name" Syntax Error
        "An instance is named `#0`."
    DUPLICATE_NAME "duplicate-name" Syntax Error
        "Two records or two anchors have one name. The first is kept."
    UNDEFINED_NAME "undefined-name" Syntax Error
        "An instance name or a local anchor is used and never defined."
    COMPLEX_ORDER "complex-order" Syntax Warning
        "The entities of a complex instance are not in ascending order. They are matched by name."
    HEADER_ENTITY "header-entity" Syntax Error
        "A header entity is missing, repeated or unknown. A warning when only the order is wrong."
    HEADER_ATTRIBUTE "header-attribute" Syntax Warning
        "An attribute of a header entity or a DATA section has the wrong count, type, size or form."
    IMPLEMENTATION_LEVEL "implementation-level" Syntax Warning
        "The file uses a feature that its implementation level does not have. An error for a constant, which may be a mistyped name."
    SIGNATURE_FORM "signature-form" Syntax Warning
        "A SIGNATURE section holds more than Base64."
    SIGNATURE_UNVERIFIED "signature-unverified" Syntax Note
        "The file is signed. Signatures are not verified."
}
