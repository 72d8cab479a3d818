// Removes `dbg!` and other leftovers.
//
// A rule for a macro stays out of packages that define one of that name.

import "std:guards"

let unwanted_dbg = not (defines "dbg!") ; not (allowed "clippy::dbg_macro clippy::restriction")

// `dbg!(x);` drops `x` there and then. That cannot show if `x` is plain data, or is used again and so is `Copy`.
let plain_data =
    declared_as (is primitive_type <+ is reference_type <+ text "^(String|Vec<(String|\w\d+)>)$")
    <+ initialized (not (is call_expression <+ is try_expression <+ is await_expression <+ is struct_expression <+ is identifier)
                    <+ call_of (text "^(len|count|to_string|to_owned)$"))
let used_again =
    match `$x` where nearest (is block) (match `{ $...; dbg!($..., $x, $...); $rest... }` where not (unused $x) $rest...) $x
let may_own_something =
    guard_variable <+ described (text "Sender|channel|File") <+ declared (is tuple_pattern) <+ watches_drops
    <+ package_text "\bDrop for\b"
let needs_no_drop = not (binder id) <+ plain_data <+ not may_own_something <+ used_again

// A `dbg!` statement that only shows values goes.
let dbg_statement =
    rule `dbg!($values...);` -> `` where pure $values..., not (has (is index_expression)) $values..., needs_no_drop $values...
    ; unwanted_dbg
example dbg_statement: `dbg!(x, &y.z); go();` => `go();`
example dbg_statement: `dbg!(launch());` => unchanged
example dbg_statement: `dbg!(v[i]);` => unchanged
example dbg_statement: `let g = m.lock(); dbg!(g); go();` => unchanged
example dbg_statement: `let (tx, rx) = channel(); dbg!(tx); wait(rx);` => unchanged
example dbg_statement: `let (a, b) = size(); dbg!(a); go(a, b);` => `let (a, b) = size(); go(a, b);`
example dbg_statement: `#[allow(clippy::dbg_macro)] fn f() { dbg!(x); }` => unchanged

// One that released a lock goes on doing so. What one computed is still computed, and may still panic.
let dbg_effect =
    (rule `dbg!($x);` -> `drop($x);` where initialized (match `$g.unwrap()` where call_of (text "lock$") $g) $x
     <+ rule `dbg!($x);` -> `let _ = $x;` where (is index_expression <+ is binary_expression) $x
     <+ rule `dbg!($x, $y, $more...);` -> `let _ = ($x, $y, $more...);`)
    ; unwanted_dbg
example dbg_effect: `let g = m.lock().unwrap(); dbg!(g);` => `let g = m.lock().unwrap(); drop(g);`
example dbg_effect: `dbg!(v[i]); dbg!(f(), g());` => `let _ = v[i]; let _ = (f(), g());`
example dbg_effect: `dbg!(launch());` => unchanged

// Elsewhere `dbg!` gives back what it is given.
let dbg_value =
    (rule `dbg!($x)` -> `$x` <+ rule `dbg!($x, $y, $more...)` -> `($x, $y, $more...)`)
    ; unwanted_dbg ; stays_a_copy ; not (pure ; parent (is expression_statement <+ match `let _ = $_;`))
example dbg_value: `2 * dbg!(a + b)` => `2 * (a + b)`
example dbg_value: `let pair = dbg!(f(), g());` => `let pair = (f(), g());`
example dbg_value: `debug!(x);` => unchanged
example dbg_value: `bump(&mut dbg!(n));` => unchanged
example dbg_value: `let _ = dbg!(guard);` => unchanged

// An empty line needs no format string.
let empty_line =
    (rule `println!("")` -> `println!()` <+ rule `eprintln!("")` -> `eprintln!()`)
    ; not (defines "println! eprintln!") ; not (allowed "clippy::println_empty_string clippy::style")
    <+ rule `writeln!($out, "")` -> `writeln!($out)`
    ; not (defines "writeln!") ; not (allowed "clippy::writeln_empty_string clippy::style")
example empty_line: `writeln!(f, "")?;` => `writeln!(f)?;`
example empty_line: `print!("");` => unchanged
example empty_line: `macro_rules! println { ($s:expr) => {} } fn f() { println!(""); }` => unchanged

// Formatting one value alone is `to_string`, unless the package has a method of its own by that name.
// As an argument of a macro, it is mostly a test of the formatting, or needs no string at all.
let format_one =
    rule `format!("{}", $x)` -> `$x.to_string()` where not (is assignment_expression <+ is reference_expression <+ open_ended) $x
    ; has_std ; not (defines "format! to_string") ; not (allowed "clippy::useless_format clippy::complexity")
    ; not (parent (is reference_expression <+ is token_tree ; not (parent (text "^vec!"))))
example format_one: `format!("{}", a + b)` => `(a + b).to_string()`
example format_one: `format!("{:?}", a)` => unchanged
example format_one: `impl Id { fn to_string(&self) -> String { format!("{}", self) } }` => unchanged
example format_one: `#![no_std] fn f(n: u8) -> String { format!("{}", n) }` => unchanged
example format_one: `let show = |x| format!("{}", x);` => unchanged
example format_one: `assert_eq!(format!("{}", id), "#1");` => unchanged
example format_one: `open(&format!("{}", name))` => unchanged

// An empty `else` does nothing. One with a comment in it stays, and so does one that keeps two `if`s apart.
let empty_else =
    rule `if $c $then else $otherwise` -> `if $c $then`
        where text "^\{\s*\}$" $otherwise, not (match `{}` <+ match `{ if $_ $_ }`) $then
    ; not in_macro_syntax ; not (allowed "clippy::needless_else clippy::style")
    ; not (parent (match `{ $_ }` ; parent (match `if $_ $_`)))
example empty_else: `if a { b(); } else {}` => `if a { b(); }`
example empty_else: `if a { b(); } else { /* on purpose */ }` => unchanged
example empty_else: `if a { if b { c(); } } else {}` => unchanged

// Braces round one import add nothing.
let single_import =
    rule `use $path::{$name};` -> `use $path::$name;` where is identifier $name
    ; not commented ; not (allowed "unused_import_braces")
example single_import: `use std::io::{Read};` => `use std::io::Read;`
example single_import: `use std::io::{self};` => unchanged

// The statements go first, while their `dbg!` is still there to be seen.
let cleanup =
    generated
    <+ everywhere (dbg_statement <+ dbg_effect)
       ; everywhere (dbg_value <+ empty_line <+ format_one <+ empty_else <+ single_import)
let main = cleanup

example main: `dbg!(n); let m = dbg!(n) + 1; dbg!(save(m));` => `let m = n + 1; save(m);`
