// Generated from src/limits.rs by src/generated.rs.

export const SCHEMA_BYTES = 50000000;
export const PROFILE_BYTES = 1000000;
