# Unless `args` says otherwise, both hooks run what rewrite.toml lists, or std:idioms without one.
- id: rewrite
  name: rewrite
  description: Apply a rewrite strategy to the staged files.
  entry: rewrite --write
  args: [--default-strategy, "std:idioms"]
  language: rust
  types_or: [rust, python, pyi, go, ts, tsx, javascript, jsx]
  require_serial: true

- id: rewrite-check
  name: rewrite (check only)
  description: Fail, and show the diff, if a rewrite strategy would change a staged file.
  entry: rewrite --exit-code
  args: [--default-strategy, "std:idioms"]
  language: rust
  types_or: [rust, python, pyi, go, ts, tsx, javascript, jsx]
  require_serial: true
