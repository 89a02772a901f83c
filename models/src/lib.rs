//! Compiles a spec to timed automata, searches them and follows logs through them.
