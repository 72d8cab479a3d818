// Removes `dbg!` and other leftovers.
//
// It assumes that the macros are the standard ones.

// A `dbg!` statement that only shows values goes. Assumes that it was not there to drop them.
let dbg_statement = rule `dbg!($values...);` -> `` where pure $values...
example dbg_statement: `dbg!(x, &y.z); go();` => `go();`
example dbg_statement: `dbg!(launch());` => unchanged

// Elsewhere `dbg!` gives back what it is given.
let dbg_value = rule `dbg!($x)` -> `$x` <+ rule `dbg!($x, $more...)` -> `($x, $more...)`
example dbg_value: `2 * dbg!(a + b)` => `2 * (a + b)`
example dbg_value: `dbg!(f(), g());` => `(f(), g());`
example dbg_value: `debug!(x);` => unchanged

// An empty line needs no format string.
let empty_line =
    rule `println!("")` -> `println!()` <+ rule `eprintln!("")` -> `eprintln!()`
    <+ rule `writeln!($out, "")` -> `writeln!($out)`
example empty_line: `writeln!(f, "")?;` => `writeln!(f)?;`
example empty_line: `print!("");` => unchanged

// Formatting one value alone is `to_string`. Assumes that `ToString` is in scope.
let format_one = rule `format!("{}", $x)` -> `$x.to_string()` where not (is assignment_expression) $x
example format_one: `format!("{}", a + b)` => `(a + b).to_string()`
example format_one: `format!("{:?}", a)` => unchanged

// An empty `else` does nothing. One with a comment in it stays.
let empty_else = rule `if $c $then else $otherwise` -> `if $c $then` where text "^\{\s*\}$" $otherwise
example empty_else: `if a { b(); } else {}` => `if a { b(); }`
example empty_else: `if a { b(); } else { /* on purpose */ }` => unchanged

// Braces round one import add nothing.
let single_import = rule `use $path::{$name};` -> `use $path::$name;` where is identifier $name
example single_import: `use std::io::{Read};` => `use std::io::Read;`
example single_import: `use std::io::{self};` => unchanged

// The statements go first, while their `dbg!` is still there to be seen.
let cleanup =
    everywhere dbg_statement ; everywhere (dbg_value <+ empty_line <+ format_one <+ empty_else <+ single_import)
let main = cleanup

example main: `dbg!(n); let m = dbg!(n) + 1; dbg!(save(m));` => `let m = n + 1; save(m);`
