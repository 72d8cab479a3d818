# Both hooks run std:idioms unless `args` names another strategy.
- id: rewrite
  name: rewrite
  description: Apply a rewrite strategy to the staged Rust files.
  entry: rewrite --write
  args: [--strategy, "std:idioms"]
  language: rust
  types: [rust]
  require_serial: true

- id: rewrite-check
  name: rewrite (check only)
  description: Fail, and show the diff, if a rewrite strategy would change a staged Rust file.
  entry: rewrite --exit-code
  args: [--strategy, "std:idioms"]
  language: rust
  types: [rust]
  require_serial: true
