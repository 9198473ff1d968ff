"""An audit as a file that can be checked again with no engine. docs/traces.md is the format."""
