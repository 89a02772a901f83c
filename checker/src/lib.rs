//! Model checking and log conformance for Power over Ethernet.
